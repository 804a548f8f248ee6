"""Carry the vapour that some components put into air through the loops and hubs that they share."""

from collections.abc import Sequence

import numpy as np

from plantsim.compiled import Slotted
from plantsim.engine.ports import Circuit, Role
from plantsim.engine.site import Site
from plantsim.materials.fluids import GASES

MOISTURE_ROUNDING = 1e-11  # kg/kg
LEAK = 1e-12  # gives a ring in which nothing sets the humidity that of the open air


class Moisture(Slotted):
    """A `moist` port sets its own outlet. Every other passes the vapour on, and a hub mixes all that enters it."""

    def __init__(self, loops: Sequence[Circuit], site: Site) -> None:
        self.site = site
        self.passages = [p for loop in loops if loop.fluid.name in GASES for p in loop.passages]
        self.place = {passage: place for place, passage in enumerate(self.passages)}
        self.setters = [p for p in self.passages if p.port.moist and p.port.role is not Role.OPEN]
        self.excess = self.dry = [0.0] * len(self.passages)  # over the open air's, at each inlet
        for passage in self.passages:
            passage.loop.moist = bool(self.setters)

    def begin(self) -> None:
        ambient = self.site.humidity = self.site.humidities[self.site.index]
        for passage, excess in zip(self.passages, self.excess, strict=True):
            passage.humidity_in = ambient + excess

    def carry(self) -> bool:
        """Set each inlet from the outlets just solved. True if that changes what a moist port was given."""
        ambient, before = self.site.humidity, self.excess
        wet = any(p.flow and p.humidity_out != ambient for p in self.setters)
        if not wet and before is self.dry:
            return False
        self.excess = self._mixed(ambient) if wet else self.dry
        self.begin()
        return any(
            p.flow and abs(self.excess[self.place[p]] - before[self.place[p]]) > MOISTURE_ROUNDING for p in self.setters
        )

    def _mixed(self, ambient: float) -> list[float]:
        matrix, given = np.eye(len(self.passages)) * (1.0 + LEAK), np.zeros(len(self.passages))
        for own, passage in enumerate(self.passages):
            if not passage.loop.flow or passage.port.role is Role.OPEN:
                continue
            row, through = self.place[passage.next], 1.0 - passage.bypass
            matrix[row, own] -= passage.bypass
            if passage.port.moist:
                given[row] = through * (passage.humidity_out - ambient)
            elif passage.flow:
                taps = passage.component.passages[passage.port.name]
                total = sum(tap.flow for tap in taps)
                for tap in taps:
                    matrix[row, self.place[tap]] -= through * tap.flow / total
        return np.linalg.solve(matrix, given).tolist()
