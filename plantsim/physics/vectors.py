"""Three-dimensional vectors for compiled kernels: tuples, which cost no allocation."""

from plantsim.physics import FloatArray
from plantsim.physics.kernels import subkernel

Vector = tuple[float, float, float]


@subkernel()
def row(array: FloatArray, index: int) -> Vector:
    return array[index, 0], array[index, 1], array[index, 2]


@subkernel()
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@subkernel()
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@subkernel()
def along(start: Vector, distance: float, direction: Vector) -> Vector:
    """start + distance * direction."""
    return (
        start[0] + distance * direction[0],
        start[1] + distance * direction[1],
        start[2] + distance * direction[2],
    )


@subkernel()
def frame(normal: Vector) -> tuple[Vector, Vector]:
    """The level and the upward axis of a plane with this unit normal, as an azimuth-elevation mount has."""
    length = (normal[0] ** 2 + normal[1] ** 2) ** 0.5
    level = (-normal[1] / length, normal[0] / length, 0.0) if length > 1e-12 else (1.0, 0.0, 0.0)
    return level, cross(normal, level)
