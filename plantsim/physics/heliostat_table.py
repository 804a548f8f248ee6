"""A heliostat field's optics over the sky: computed at grid nodes on demand, and interpolated on arrays.

The grid covers the whole sky in azimuth and elevation, so it knows no latitude. Interpolation is bilinear
in the shares left after each loss, which keeps every loss positive and their sum exact.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from plantsim.cache import remembered
from plantsim.physics import FloatArray
from plantsim.physics.heliostat_optics import STAGES, FieldGeometry, FieldOptics

# Closer towards the horizon, where shadows lengthen fast.
ELEVATIONS = np.radians([0, 2.5, 5, 7.5, 10, 13, 16, 20, 25, 30, 36, 43, 50, 58, 66, 74, 82, 90])
AZIMUTHS = 48


class SkyTable:
    """Sun positions are arrays of azimuth (clockwise from north) and elevation (0 to pi/2), in radians."""

    def __init__(self, geometry: FieldGeometry) -> None:
        self.optics = FieldOptics(geometry)
        self._means = np.zeros((len(ELEVATIONS) * AZIMUTHS, len(STAGES)))
        self._by_mirror: dict[int, NDArray[np.float32]] = {}
        images = self.optics.pivots[:: geometry.stride] * (-1.0, 1.0, 1.0)
        self._twins = self.optics.nearest(images) if geometry.symmetric else None

    @property
    def nodes_computed(self) -> int:
        return len(self._by_mirror)

    def remaining(
        self, azimuth: FloatArray, elevation: FloatArray, progress: Callable[[float], None] | None = None
    ) -> FloatArray:
        """(stage, sun position): the field's mean of `FieldOptics.remaining`. `progress` gets the share done."""
        nodes, weights = self._corners(azimuth, elevation, progress)
        return np.einsum("cp,cps->sp", weights, self._means[nodes])

    def mirror_sums(self, azimuth: FloatArray, elevation: FloatArray, weight: FloatArray) -> FloatArray:
        """For each mirror, the sum over sun positions of `weight` times the share left after all stages."""
        nodes, weights = self._corners(azimuth, elevation)
        totals = np.bincount(nodes.ravel(), (weights * weight).ravel())
        geometry, pivots = self.optics.geometry, self.optics.pivots
        sums = np.zeros(len(pivots[:: geometry.stride]))
        for node in np.flatnonzero(totals).tolist():
            sums += totals[node] * self._by_mirror[node]
        return sums if geometry.stride == 1 else sums[self.optics.stand_ins]

    def _corners(
        self, azimuth: FloatArray, elevation: FloatArray, progress: Callable[[float], None] | None = None
    ) -> tuple[NDArray[np.int64], FloatArray]:
        """The four nodes around each sun position, computed if they are new, and their weights."""
        if not (np.isfinite(azimuth).all() and ((elevation >= 0) & (elevation <= math.pi / 2)).all()):
            raise ValueError("the sun must stand between the horizon and the zenith")
        height = np.interp(elevation, ELEVATIONS, np.arange(len(ELEVATIONS)))
        ring = np.minimum(height.astype(np.int64), len(ELEVATIONS) - 2)
        up = height - ring
        whole, right = np.divmod(azimuth * AZIMUTHS / math.tau, 1.0)
        spoke = whole.astype(np.int64)
        nodes = np.array([(ring + i) * AZIMUTHS + (spoke + j) % AZIMUTHS for i in (0, 1) for j in (0, 1)])
        nodes = np.minimum(nodes, (len(ELEVATIONS) - 1) * AZIMUTHS)  # the zenith is one node
        weights = np.array([(1 - up) * (1 - right), (1 - up) * right, up * (1 - right), up * right])
        needed = np.flatnonzero(np.bincount(nodes[weights > 0])).tolist()
        if not self._by_mirror.keys() >= set(needed):
            means, by_mirror = remembered(("sky", self.optics.geometry, needed), lambda: self._at(needed, progress))
            self._means[needed] = means
            self._by_mirror.update(zip(needed, by_mirror, strict=True))
        return nodes, weights

    def _at(self, nodes: list[int], progress: Callable[[float], None] | None) -> tuple[FloatArray, NDArray[np.float32]]:
        for done, node in enumerate(nodes, 1):
            if node not in self._by_mirror:
                self._compute(node)
                if progress:
                    progress(done / len(nodes))
        return self._means[nodes], np.array([self._by_mirror[node] for node in nodes])

    def _compute(self, node: int) -> None:
        ring, spoke = divmod(node, AZIMUTHS)
        if self._twins is not None and spoke > AZIMUTHS // 2:
            if (twin := ring * AZIMUTHS + AZIMUTHS - spoke) not in self._by_mirror:
                self._compute(twin)
            self._means[node], self._by_mirror[node] = self._means[twin], self._by_mirror[twin][self._twins]
            return
        shares = self.optics.remaining(spoke * math.tau / AZIMUTHS, float(ELEVATIONS[ring]))
        self._means[node] = shares.mean(axis=1)
        self._by_mirror[node] = shares[-1].astype(np.float32)


@lru_cache(maxsize=16)
def sky_table(geometry: FieldGeometry) -> SkyTable:
    """The table of this field, shared by every run in the process that has the same geometry."""
    return SkyTable(geometry)
