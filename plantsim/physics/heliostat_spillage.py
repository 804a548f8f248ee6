"""The share of each mirror's beam that enters the receiver, by tracing a fixed set of rays.

A ray starts at a point of a paraboloidal mirror, comes from a point of a pillbox sun, and meets a surface
normal with a Gaussian error. Astigmatism and the aperture's foreshortening then need no model of their own.
The rays are a Halton sequence, so the result is repeatable; one mirror's share is good to about 0.01, and
that of a field to about 0.001, because mirrors take different stretches of the sequence.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from plantsim.physics import FloatArray
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.vectors import Vector, dot, frame, row

CIRCLE, RECTANGLE, CYLINDER = range(3)
RAYS_PER_MIRROR = 256
RAY_SETS = 64

# Single precision doubles the rays per instruction, and resolves 0.2 mm at 2 km.
Single = np.float32
Singles = tuple[Single, Single, Single]


def _halton(base: int, count: int) -> FloatArray:
    index, values, weight = np.arange(1, count + 1), np.zeros(count), 1.0
    while index.any():
        weight /= base
        index, digit = np.divmod(index, base)
        values += weight * digit
    return values


@cache
def unit_rays() -> NDArray[Single]:
    """(set, coordinate, ray): two standard normal errors, a point of the unit disc, one of a unit square."""
    a, b, c, d, e, f = (_halton(base, RAY_SETS * RAYS_PER_MIRROR) for base in (2, 3, 5, 7, 11, 13))
    error = np.sqrt(-2 * np.log(a)) * np.exp(2j * np.pi * b)
    disc = np.sqrt(c) * np.exp(2j * np.pi * d)
    rays = np.array([error.real, error.imag, disc.real, disc.imag, e - 0.5, f - 0.5])
    return np.ascontiguousarray(rays.reshape(6, RAY_SETS, -1).swapaxes(0, 1), dtype=Single)


@subkernel(fastmath=True)
def _resolve(vector: Vector, axes: tuple[Vector, Vector, Vector], scale: float) -> Singles:
    return (
        Single(scale * dot(vector, axes[0])),
        Single(scale * dot(vector, axes[1])),
        Single(scale * dot(vector, axes[2])),
    )


@subkernel(forceinline=True, fastmath=True, error_model="numpy")
def _combine(start: Singles, u: Single, first: Singles, v: Single, second: Singles) -> Singles:
    return (
        start[0] + u * first[0] + v * second[0],
        start[1] + u * first[1] + v * second[1],
        start[2] + u * first[2] + v * second[2],
    )


@subkernel(forceinline=True, fastmath=True, error_model="numpy")
def _enters(shape: int, half_width: Single, half_height: Single, p: Singles, r: Singles) -> np.bool_:
    """Whether the ray from p along r enters, in the aperture's axes: level, upward, outward normal."""
    if shape == CYLINDER:
        square = r[0] * r[0] + r[2] * r[2]
        sideways = p[0] * r[2] - p[2] * r[0]
        inside = half_width * half_width * square - sideways * sideways
        travel = -(p[0] * r[0] + p[2] * r[2]) - np.sqrt(abs(inside))
        return (inside > 0) & (travel > 0) & (abs(p[1] * square + travel * r[1]) < half_height * square)
    # Both coordinates of the crossing are scaled by r[2], which spares a division.
    x, y = p[0] * r[2] - p[2] * r[0], p[1] * r[2] - p[2] * r[1]
    in_front = (p[2] > 0) & (r[2] < 0)
    if shape == CIRCLE:
        return in_front & (x * x + y * y < half_width * half_width * r[2] * r[2])
    return in_front & (abs(x) < -half_width * r[2]) & (abs(y) < -half_height * r[2])


@kernel(fastmath=True, error_model="numpy")
def intercepted(
    offsets: FloatArray,
    normals: FloatArray,
    curvatures: FloatArray,
    mirror: tuple[float, float, float],
    aperture: tuple[int, float, float],
    facing: Vector,
    sun: Vector,
    sun_half_angle: float,
    rays: NDArray[Single],
) -> FloatArray:
    """Each mirror's share of reflected light that enters the aperture.

    `offsets` lead from the aperture's centre to the mirrors, and `curvatures` are 1 / (2 focal length).
    `mirror` is width, height and slope error per axis. `aperture` is shape, width or diameter, and height;
    `facing` is its outward normal, which for a cylinder is any level direction.
    """
    level, upward = frame(facing)
    axes = (level, upward, facing)
    shape, half_width, half_height = aperture[0], Single(aperture[1] / 2), Single(aperture[2] / 2)
    width, height, slope_error = Single(mirror[0]), Single(mirror[1]), Single(mirror[2])
    level, upward = frame(sun)
    sun_centre = _resolve(sun, axes, 1.0)
    sun_x, sun_y = _resolve(level, axes, sun_half_angle), _resolve(upward, axes, sun_half_angle)
    shares = np.empty(len(offsets))
    for i in range(len(offsets)):
        level, upward = frame(row(normals, i))
        mirror_x, mirror_y = _resolve(level, axes, 1.0), _resolve(upward, axes, 1.0)
        mirror_z = _resolve(row(normals, i), axes, 1.0)
        centre = _resolve(row(offsets, i), axes, 1.0)
        curvature, half = Single(curvatures[i]), Single(0.5)
        own = rays[i % len(rays)]
        hits = 0
        for k in range(own.shape[1]):
            u, v = width * own[4, k], height * own[5, k]
            sag = half * curvature * (u * u + v * v)
            p = _combine(centre, u, mirror_x, v, mirror_y)
            p = (p[0] + sag * mirror_z[0], p[1] + sag * mirror_z[1], p[2] + sag * mirror_z[2])
            tilt_x, tilt_y = slope_error * own[0, k] - curvature * u, slope_error * own[1, k] - curvature * v
            n = _combine(mirror_z, tilt_x, mirror_x, tilt_y, mirror_y)
            s = _combine(sun_centre, own[2, k], sun_x, own[3, k], sun_y)
            # The law of reflection, times half the square of n's length.
            onto = s[0] * n[0] + s[1] * n[1] + s[2] * n[2]
            length = half * (n[0] * n[0] + n[1] * n[1] + n[2] * n[2])
            r = (onto * n[0] - length * s[0], onto * n[1] - length * s[1], onto * n[2] - length * s[2])
            hits += int(_enters(shape, half_width, half_height, p, r))
        shares[i] = hits / own.shape[1]
    return shares
