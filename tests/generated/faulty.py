"""A plugin whose energy books close, with a fault for each law to find."""

from typing import Literal

from plantsim.contract import (
    Area,
    Component,
    ComponentParameters,
    FluidPort,
    Kind,
    Length,
    Power,
    Term,
    parameter,
)


class PanelParameters(ComponentParameters):
    area: Area = parameter("10 m^2", about="Of its face", gt=0)
    rating: Power = parameter("5 kW", about="The most that it gives", gt=0)
    fault: Literal["none", "shrinks", "deaf", "squared", "drains", "overloads"] = parameter("none", about="")


class Panel(Component):
    """Makes 100 W of electricity on each square metre, day and night."""

    type_name = "panel"
    Parameters = PanelParameters
    terms = (Term("sunlight", Kind.SUN), Term("generated", Kind.GENERATED), Term("heat", Kind.LOSS))
    product = "electricity"

    def rating(self):
        return self.parameters.rating

    def commit(self, duration):
        area, fault = self.parameters.area, self.parameters.fault
        faulty = {"shrinks": 1e4 / area, "deaf": 1e3, "squared": 10 * area**2, "overloads": 1e3 * area}
        power = faulty.get(fault, 100 * area) * (self.available or 2 * (fault == "drains"))
        return 5 * power, power, 4 * power


class Excused(Panel):
    type_name = "excused_panel"
    excused = {7: "Its rating is a label."}


class SleeveParameters(ComponentParameters):
    length: Length = parameter("1 m", about="Along the flow", gt=0)
    fault: Literal["none", "ghost", "freezes"] = parameter("none", about="")


class Sleeve(Component):
    """Loses 100 J/kg in each metre."""

    type_name = "sleeve"
    Parameters = SleeveParameters
    ports = (FluidPort("fluid"),)
    terms = (Term("surface", Kind.LOSS),)
    size_units = ("m",)

    def solve(self, duration):
        stream, given = self.passage("fluid"), self.parameters
        self.drop = {"none": 100 * given.length, "ghost": 2e4, "freezes": 3.5e5}[given.fault]
        stream.leave(stream.h_in - self.drop)

    def commit(self, duration):
        return (self.passage("fluid").flow * self.drop,)
