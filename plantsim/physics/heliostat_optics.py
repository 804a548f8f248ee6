"""The optics of a heliostat field for one position of the sun, mirror by mirror.

Axes are east, north and up, from the tower's foot. Azimuths run clockwise from north, in radians.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from plantsim.physics import FloatArray
from plantsim.physics.heliostat_shading import lit_and_clear, possible_blockers
from plantsim.physics.heliostat_spillage import CIRCLE, CYLINDER, RECTANGLE, intercepted, unit_rays
from plantsim.physics.vectors import Vector

SUN_HALF_ANGLE = 4.65e-3
STAGES = ("cosine", "shading", "blocking", "attenuation", "spillage")
_SHAPES = {"circle": CIRCLE, "rectangle": RECTANGLE, "cylinder": CYLINDER}

Attenuation = Literal["clear_day", "none"] | tuple[float, ...]


@dataclass(frozen=True)
class Target:
    """What the mirrors aim at, centred `centre_height` above the tower's foot.

    `width` is the diameter of a circle or of an upright cylinder. A flat target looks towards `azimuth`,
    and `tilt` below the horizon.
    """

    shape: str
    centre_height: float
    width: float
    height: float
    azimuth: float = 0.0
    tilt: float = 0.0


@dataclass(frozen=True)
class FieldGeometry:
    """All that the optics depend on; hashable, so that it can key a cache.

    Without `focal_lengths` each mirror focuses at its slant range. An infinite one is a flat mirror.
    A large, regular field is known well enough from every `stride`th mirror. If it is `symmetric` about the meridian,
    its afternoons are known from its mornings.
    """

    pivots: tuple[tuple[float, ...], ...]
    width: float
    height: float
    slope_error: float
    target: Target
    focal_lengths: tuple[float, ...] | None = None
    attenuation: Attenuation = "clear_day"
    sun_half_angle: float = SUN_HALF_ANGLE
    tower_diameter: float = 0.0
    stride: int = 1
    symmetric: bool = False


def as_pivots(positions: FloatArray, height: float | FloatArray = 0.0) -> tuple[tuple[float, ...], ...]:
    """Ground positions (count, 2) and the pivots' height, in the form that `FieldGeometry` keeps."""
    return tuple(zip(*np.column_stack([positions, np.broadcast_to(height, len(positions))]).T.tolist(), strict=True))


def direction(azimuth: float, elevation: float) -> Vector:
    """The unit vector towards a point of the sky."""
    level = math.cos(elevation)
    return level * math.sin(azimuth), level * math.cos(azimuth), math.sin(elevation)


def atmospheric_transmittance(distance: FloatArray, model: Attenuation = "clear_day") -> FloatArray:
    """Share of reflected light that reaches a receiver `distance` metres away.

    On a clear day, 0.99321 - 1.176e-4 d + 1.97e-8 d^2 up to 1 km and exp(-1.106e-4 d) beyond: Raju and
    Narayanan (2018), eqs. 2 and 3, doi:10.1007/978-981-10-4576-9. A tuple holds the coefficients of the
    share lost, as a polynomial in kilometres from the constant up, which is SolarPILOT's form.
    """
    if isinstance(model, tuple):
        return 1 - np.polyval(model[::-1], distance / 1000)
    if model == "none":
        return np.ones_like(distance)
    near = 0.99321 - 1.176e-4 * distance + 1.97e-8 * distance**2
    return np.where(distance <= 1000, near, np.exp(-1.106e-4 * distance))


class FieldOptics:
    """A field with everything worked out that does not depend on the sun.

    Mirrors are on azimuth-elevation mounts and aim at the centre of a flat target, or at the nearest point
    of a cylinder's waist. The target must stand higher than every pivot.
    """

    def __init__(self, geometry: FieldGeometry) -> None:
        self.geometry = geometry
        target = geometry.target
        self.pivots = np.array(geometry.pivots, dtype=float)
        self._offsets = self.pivots - (0.0, 0.0, target.centre_height)
        beams = -self._offsets
        if target.shape == "cylinder":
            beams[:, :2] *= 1 - target.width / 2 / np.hypot(beams[:, :1], beams[:, 1:2])
            self._facing = direction(0.0, 0.0)
        else:
            self._facing = direction(target.azimuth, -target.tilt)
        self.slant_ranges = np.linalg.norm(beams, axis=1)
        self.transmittance = atmospheric_transmittance(self.slant_ranges, geometry.attenuation)
        self._aims = beams / self.slant_ranges[:, None]
        focus = self.slant_ranges if geometry.focal_lengths is None else np.array(geometry.focal_lengths)
        self._curvatures = 0.5 / focus
        # Blocking treats a beam that focuses short of the target as meeting on it.
        self._convergence = 1 / np.maximum(focus, self.slant_ranges)

    @cached_property
    def _blockers(self) -> tuple[np.ndarray, np.ndarray]:
        diagonal = math.hypot(self.geometry.width, self.geometry.height)
        return possible_blockers(self.pivots, self._aims, self.slant_ranges, diagonal)

    def behind_target(self) -> int:
        """How many mirrors cannot see the front of the target."""
        if self.geometry.target.shape == "cylinder":
            return 0
        return int(np.count_nonzero(np.einsum("ij,j", self._offsets, self._facing) <= 0))

    def nearest(self, points: FloatArray) -> np.ndarray:
        """For each point, the closest of the mirrors that `remaining` gives."""
        from scipy.spatial import KDTree

        return KDTree(self.pivots[:: self.geometry.stride]).query(points)[1]

    @cached_property
    def stand_ins(self) -> np.ndarray:
        """`nearest` to every mirror."""
        return self.nearest(self.pivots)

    def remaining(self, azimuth: float, elevation: float) -> FloatArray:
        """(stage, every `stride`th mirror): the share of DNI times mirror area that is left after each of `STAGES`.

        The mirrors reflect perfectly here. The cosine is that of half the angle between sun and target
        (Raju and Narayanan 2018, eq. 9). Spillage is that of the whole mirror, whichever part is covered.
        """
        field, target = self.geometry, self.geometry.target
        width, height = float(field.width), float(field.height)
        sun = direction(azimuth, elevation)
        normals = self._aims + sun
        cosine = np.sqrt(np.einsum("ij,ij->i", normals, normals)) / 2
        normals /= 2 * cosine[:, None]
        tower = float(field.tower_diameter), float(target.centre_height)
        lit, clear = lit_and_clear(
            self.pivots, normals, self._aims, self._convergence, self._blockers, width, height, tower, sun, field.stride
        )
        sampled = [np.ascontiguousarray(each[:: field.stride]) for each in (self._offsets, normals, self._curvatures)]
        caught = intercepted(
            sampled[0],
            sampled[1],
            sampled[2],
            (width, height, float(field.slope_error)),
            (_SHAPES[target.shape], float(target.width), float(target.height)),
            self._facing,
            sun,
            float(field.sun_half_angle),
            unit_rays(),
        )
        arriving = clear * self.transmittance[:: field.stride]
        return cosine[:: field.stride] * np.array([np.ones_like(lit), lit, clear, arriving, arriving * caught])
