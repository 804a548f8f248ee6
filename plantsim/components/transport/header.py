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

    def commit(self, duration: float) -> tuple[float, ...]:
        for end in (HOT, COLD):
            if self.inflow[end]:
                self.ends[end] = self.fluid.temperature(self.entering(end))
        return ()
