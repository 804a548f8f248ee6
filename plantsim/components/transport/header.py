"""A junction without capacity."""

from plantsim.contract import COLD, HOT, ComponentParameters, Hub, parameter
from plantsim.materials.fluids import FluidName


class HeaderParameters(ComponentParameters):
    fluid: FluidName | None = parameter(None, about="Where nothing else in its loops names it")


class Header(Hub):
    """Joins parallel loops as a store would, but holds nothing: sources give only what the loads take."""

    type_name = "header"
    Parameters = HeaderParameters
    has_capacity = False
    most_charge = most_discharge = 0.0

    def start(self) -> None:
        self.ends = [self.site.ambient, self.site.ambient]

    def temperatures(self) -> tuple[float, float]:
        return self.ends[HOT], self.ends[COLD]

    def temperature_limit(self) -> float | None:
        stores = [p.component for tap in self.taps if tap.loop.is_branch for p in tap.loop.passages if p is not tap]
        return (min if self.sign > 0 else max)(filter(None, (s.temperature_limit() for s in stores)), default=None)

    def supply(self, end: int, duration: float) -> None:
        if not self.paired:
            return super().supply(end, duration)
        for tap in self.leaving[end]:
            feeding = self.paired[tap]
            flow = sum(own.flow for own in feeding)
            mixed = sum(own.flow * own.h_in for own in feeding) / flow if flow else None
            tap.leave(mixed if mixed is not None else tap.h_in if tap.flow else feeding[0].h_in)
        return None

    def commit(self, duration: float) -> tuple[float, ...]:
        for end in (HOT, COLD):
            if self.inflow[end]:
                self.ends[end] = self.fluid.temperature(self.entering(end))
        return ()
