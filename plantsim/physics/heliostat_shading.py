"""Shading and blocking among flat rectangular mirrors, by exact polygon clipping.

Each neighbour's outline is projected onto the mirror: along the sun's central ray for shading, and from
the focus for blocking. Such a shadow is the meet of five half-planes a u + b v + c > 0 in the mirror's own
coordinates: one for each edge, and one that keeps only what lies in front. Shadows are cut out one after
another, so that ground covered twice is lost once, and only sunlit glass can be blocked.
"""

import math

import numpy as np
from numpy.typing import NDArray

from plantsim.physics import FloatArray
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.vectors import Vector, along, cross, dot, frame, row

IndexArray = NDArray[np.int64]
# Points in a square grid: each one's cell, the points by cell, each cell's start among those, and the cells a column
Grid = tuple[IndexArray, IndexArray, IndexArray, int]
SIDES = 5


def _sort_into_cells(a: FloatArray, b: FloatArray, smallest: float) -> Grid:
    """An empty border spares the caller any test for the grid's edge."""
    a, b = a - a.min(), b - b.min()
    size = max(smallest, max(a.max(), b.max()) / (3 * math.sqrt(a.size)))
    columns, lines = (a / size).astype(np.int64) + 1, (b / size).astype(np.int64) + 1
    per_column = int(lines.max()) + 2
    cells = columns * per_column + lines
    starts = np.cumsum(np.bincount(cells + 1, minlength=(columns.max() + 2) * per_column + 1))
    return cells, a.size - 1 - np.argsort(cells[::-1], kind="stable"), starts, per_column


def possible_blockers(
    centres: FloatArray, aims: FloatArray, ranges: FloatArray, diagonal: float
) -> tuple[IndexArray, IndexArray]:
    """The mirrors near each mirror's beam, whatever the sun: those of i are `found[first[i]:first[i + 1]]`.

    `aims` are unit vectors to the receiver, which stands above every mirror, `ranges` metres away.
    """
    reach = np.minimum((centres[:, 2].max() - centres[:, 2] + diagonal) / aims[:, 2], ranges).max() + diagonal
    grid = _sort_into_cells(centres[:, 0], centres[:, 1], reach)
    first, found = np.zeros(ranges.size + 1, np.int64), np.empty(16 * ranges.size, np.int64)
    while (count := _near_beams(centres, aims, ranges, diagonal, grid, first, found)) > len(found):
        found = np.empty(count, np.int64)
    return first, found[:count]


@kernel(allocates=False)
def _near_beams(
    centres: FloatArray,
    aims: FloatArray,
    ranges: FloatArray,
    diagonal: float,
    grid: Grid,
    first: IndexArray,
    found: IndexArray,
) -> int:
    """Fill `first`, and `found` as far as it has room. Returns the room that it needs."""
    cells, order, starts, per_column = grid
    count = 0
    for i in range(len(ranges)):
        for side in range(-1, 2):
            cell = cells[i] + side * per_column
            for place in range(starts[cell - 1], starts[cell + 2]):
                j = order[place]
                offset = along(row(centres, j), -1.0, row(centres, i))
                ahead = dot(offset, row(aims, i))
                if (
                    j != i
                    and -diagonal < ahead < ranges[i]
                    and dot(offset, offset) - ahead * ahead < diagonal * diagonal
                ):
                    if count < len(found):
                        found[count] = j
                    count += 1
        first[i + 1] = count
    return count


@subkernel()
def _cast(
    shadows: FloatArray,
    count: int,
    mirror: tuple[Vector, Vector],
    centre: Vector,
    obstacle: tuple[Vector, Vector],
    direction: Vector,
    convergence: float,
) -> int:
    """Append an obstacle's shadow unless it plainly misses, and return the new count.

    Rectangles are given by their two half-axes, so that the mirror spans -1 to 1 in u and v. Rays leave it
    towards the point direction / convergence.
    """
    for side in range(SIDES):
        if side < 4:
            sign = 1.0 if side < 2 else -1.0
            out, edge = obstacle if side % 2 else (obstacle[1], obstacle[0])
            point = along(centre, sign, out)
            normal = cross(edge, along(direction, -convergence, point))
            inward = -sign * dot(normal, out)
        else:
            point = centre
            normal = cross(obstacle[0], obstacle[1])
            inward = -dot(normal, direction)
        if inward == 0.0:  # seen edge-on
            return count
        a, b, c = (
            inward * dot(normal, mirror[0]),
            inward * dot(normal, mirror[1]),
            -inward * dot(normal, point),
        )
        if c + abs(a) + abs(b) <= 0.0:
            return count
        shadows[count, side, 0], shadows[count, side, 1], shadows[count, side, 2] = a, b, c
    return count + 1


@subkernel()
def _clip(points: FloatArray, start: int, size: int, to: int, a: float, b: float, c: float) -> int:
    """Write the part of a convex polygon where a u + b v + c > 0 from row `to` on; return its corners."""
    kept = 0
    u0, v0 = points[start + size - 1, 0], points[start + size - 1, 1]
    d0 = a * u0 + b * v0 + c
    for k in range(start, start + size):
        u1, v1 = points[k, 0], points[k, 1]
        d1 = a * u1 + b * v1 + c
        if (d0 > 0.0) != (d1 > 0.0):
            part = d0 / (d0 - d1)
            points[to + kept, 0], points[to + kept, 1] = u0 + part * (u1 - u0), v0 + part * (v1 - v0)
            kept += 1
        if d1 > 0.0:
            points[to + kept, 0], points[to + kept, 1] = u1, v1
            kept += 1
        u0, v0, d0 = u1, v1, d1
    return kept


@subkernel()
def _area(points: FloatArray, start: int, size: int) -> float:
    twice, last = 0.0, start + size - 1
    for k in range(start, start + size):
        twice += points[last, 0] * points[k, 1] - points[k, 0] * points[last, 1]
        last = k
    return twice / 2


@subkernel()
def _misses(points: FloatArray, start: int, size: int, shadows: FloatArray, index: int) -> bool:
    for side in range(SIDES):
        a, b, c = shadows[index, side, 0], shadows[index, side, 1], shadows[index, side, 2]
        deepest = -1.0
        for k in range(start, start + size):
            deepest = max(deepest, a * points[k, 0] + b * points[k, 1] + c)
        if deepest <= 0.0:
            return True
    return False


@subkernel()
def _uncovered(
    shadows: FloatArray, from_sun: int, count: int, points: FloatArray, pieces: IndexArray
) -> tuple[float, float]:
    """Shares of the mirror outside the first `from_sun` shadows, and outside all `count` of them.

    `pieces` is a stack of convex polygons: first row in `points`, corners, next shadow, first free row.
    """
    for k in range(4):
        points[k, 0], points[k, 1] = (1.0 if k in (1, 2) else -1.0), (1.0 if k > 1 else -1.0)
    pieces[0, 0], pieces[0, 1], pieces[0, 2], pieces[0, 3] = 0, 4, 0, 4
    depth, lit, clear = 1, 0.0, 0.0
    while depth:
        depth -= 1
        start, size, index, free = pieces[depth, 0], pieces[depth, 1], pieces[depth, 2], pieces[depth, 3]
        while True:
            if index == from_sun:
                lit += _area(points, start, size)
            if index == count or not _misses(points, start, size, shadows, index):
                break
            index += 1
        if index == count:
            clear += _area(points, start, size)
            continue
        for side in range(SIDES):
            a, b, c = shadows[index, side, 0], shadows[index, side, 1], shadows[index, side, 2]
            outside = _clip(points, start, size, free, -a, -b, -c)
            if outside < 3:
                continue
            pieces[depth, 0], pieces[depth, 1], pieces[depth, 2] = free, outside, index + 1
            free += outside
            pieces[depth, 3] = free
            depth += 1
            start, size = free, _clip(points, start, size, free, a, b, c)
            free += size
            if size < 3:
                break
    return lit / 4, clear / 4


def lit_and_clear(
    centres: FloatArray,
    normals: FloatArray,
    aims: FloatArray,
    convergence: FloatArray,
    blockers: tuple[IndexArray, IndexArray],
    width: float,
    height: float,
    tower: tuple[float, float],
    sun: Vector,
    stride: int = 1,
) -> tuple[FloatArray, FloatArray]:
    """Each `stride`th mirror's share that the sun reaches, and its share that is neither shaded nor blocked.

    `convergence` is one over the distance at which a mirror's beam meets. The `tower` (diameter, height)
    casts the shadow of an upright rectangle that faces the sun.
    """
    total = len(centres)
    across, upward = frame(sun)
    seen = np.einsum("aj,ij->ai", np.array([across, upward]), centres, order="C")
    # Only mirrors that the sun sees less than a diagonal apart can shade each other.
    grid = _sort_into_cells(seen[0], seen[1], math.hypot(width, height))
    shaft = tuple(tower[0] / 2 * part for part in across), (0.0, 0.0, tower[1] / 2)
    field = centres, normals, aims, convergence, width, height
    shadows, shares, cuts = np.empty((2 * total + 1, SIDES, 3)), np.ones((2, total)), 100
    while cuts:
        room = shadows, np.empty((8 * cuts * cuts, 2)), np.empty((2 * cuts, 4), np.int64)
        cuts = _cover(field, blockers, seen, grid, shaft, sun, stride, room, shares)
    return shares[0, ::stride], shares[1, ::stride]


@subkernel()
def _half_axes(normal: Vector, width: float, height: float) -> tuple[Vector, Vector]:
    level, rising = frame(normal)
    return along((0.0, 0.0, 0.0), width / 2, level), along((0.0, 0.0, 0.0), height / 2, rising)


@kernel(allocates=False)
def _cover(
    field: tuple[FloatArray, FloatArray, FloatArray, FloatArray, float, float],
    blockers: tuple[IndexArray, IndexArray],
    seen: FloatArray,
    grid: Grid,
    shaft: tuple[Vector, Vector],
    sun: Vector,
    stride: int,
    room: tuple[FloatArray, FloatArray, IndexArray],
    shares: FloatArray,
) -> int:
    """Write the lit and the clear `shares`. Returns 0, or a number of cuts for which there was no room."""
    centres, normals, aims, convergence, width, height = field
    first, found = blockers
    cells, order, starts, per_column = grid
    shadows, points, pieces = room
    diagonal = math.hypot(width, height)
    for i in range(0, len(centres), stride):
        here, mirror, count = row(centres, i), _half_axes(row(normals, i), width, height), 0
        for side in range(-1, 2):
            cell = cells[i] + side * per_column
            for place in range(starts[cell - 1], starts[cell + 2]):
                j = order[place]
                x, y = seen[0, j] - seen[0, i], seen[1, j] - seen[1, i]
                if j != i and x * x + y * y < diagonal * diagonal:
                    offset = along(row(centres, j), -1.0, here)
                    if dot(offset, sun) > -diagonal:
                        other = _half_axes(row(normals, j), width, height)
                        count = _cast(shadows, count, mirror, offset, other, sun, 0.0)
        if dot(shaft[0], shaft[0]) > 0.0:
            count = _cast(shadows, count, mirror, along(shaft[1], -1.0, here), shaft, sun, 0.0)
        from_sun = count
        for place in range(first[i], first[i + 1]):
            j = found[place]
            offset, other = along(row(centres, j), -1.0, here), _half_axes(row(normals, j), width, height)
            count = _cast(shadows, count, mirror, offset, other, row(aims, i), convergence[i])
        if count:
            # A cut adds at most one piece and one corner, which bounds the stack.
            cuts = SIDES * count + 5
            if cuts > len(pieces):
                return cuts
            shares[0, i], shares[1, i] = _uncovered(shadows, from_sun, count, points, pieces)
    return 0
