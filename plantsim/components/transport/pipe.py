"""An insulated pipe or duct."""

from math import ceil, nan, pi
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from plantsim.components.support.insulation import Insulation
from plantsim.components.support.sizing import working_temperature
from plantsim.contract import (
    PUMPING,
    SEA_LEVEL,
    STORED,
    Component,
    ComponentParameters,
    Count,
    FluidPort,
    Fraction,
    HeatTransferCoefficient,
    Kind,
    Length,
    Range,
    Ratio,
    Speed,
    Steps,
    Temperature,
    Term,
    parameter,
)
from plantsim.materials.fluids import GASES, FluidName
from plantsim.materials.solids import SOLIDS
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics import pipe as physics
from plantsim.physics.convection import TUBE_REYNOLDS_LIMIT
from plantsim.physics.tables import DENSITY, VISCOSITY

WALL_TEMPERATURE = ZERO_CELSIUS + 200  # at which the wall's heat capacity is taken
BORES_PER_CELL = 40  # a gas comes most of the way to the wall's temperature over this length
FEWEST_CELLS, MOST_CELLS = 4, 24
INCOMPRESSIBLE = 10_000.0  # Pa: a tenth of the pressure of the gas tables


class PipeParameters(ComponentParameters):
    length: Length = parameter(about="Along the pipe", gt=0)
    diameter: Length = parameter(about="Inside", gt=0)
    insulation: Insulation = parameter({}, about="Around the wall")
    fluid: FluidName | None = parameter(None, about="By default that of its loop")
    wall_material: Literal["steel", "cast_iron", "copper", "aluminium"] = parameter("steel", about="Of the wall")
    wall_thickness: Length = parameter("3 mm", about="Of the wall", assumed=True, gt=0)
    roughness: Length = parameter("0.045 mm", about="Inside; the default is commercial steel's", ge=0)
    loss_coefficient: Ratio = parameter(
        2, about="Pressure drop of bends and valves, in dynamic heads", assumed=True, ge=0
    )
    emissivity: Fraction = parameter(
        "30 %", about="Of the outer surface, by default weathered cladding; 0 for no radiation", assumed=True
    )
    wind_speed: Speed | None = parameter(None, about="In place of the weather's; 0 m/s indoors", ge=0)
    outside_convection: HeatTransferCoefficient | None = parameter(
        None, about="A fixed coefficient, in place of wind and natural convection", ge=0
    )
    initial_temperature: Temperature | None = parameter(
        None, about="Of a preheated pipe; by default the air's, or the lowest that the fluid takes"
    )
    cells: Count | None = parameter(
        None, about="Along the pipe; by default one for 40 diameters, from 4 to 24", ge=1, le=1000
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.wind_speed is not None and self.outside_convection is not None:
            raise ValueError("wind_speed has no effect with outside_convection. Give only one of them")
        if self.roughness > 0.05 * self.diameter:
            raise ValueError("roughness must be at most 5 % of the diameter")
        return self


class Pipe(Component):
    """An insulated pipe for any fluid, which warms up, loses heat and cools down when the flow stops.

    Wall, insulation and a liquid's hold-up store heat along its length. Outside, wind, natural convection
    and radiation act as on a horizontal cylinder in surroundings at the air's temperature.
    Sachdeva and Chandra (2018), doi:10.1007/978-981-10-4576-9_22, with wind and radiation added.

        flow dh/dx = −h_inside π D (T_fluid − T_wall), with Gnielinski's h_inside, or Nu = 3.66 if laminar
        outside: Nu⁴ = Nu_natural⁴ + Nu_wind⁴ (Churchill and Chu; Churchill and Bernstein), and radiation
        Δp = (f L / D + K) ρ v² / 2, with Haaland's f

    Limits: no heat is conducted along it, and supports and valves lose none. Re is below 5 million.
    """

    type_name = "pipe"
    example = {"length": "20 m", "diameter": "100 mm"}
    resolution = "cells"
    Parameters = PipeParameters
    parameters: PipeParameters
    ports = (FluidPort("fluid"),)
    terms = (Term("surface", Kind.LOSS), STORED, Term("pressure_drop", Kind.MEAN, "pa"))
    derived = (PUMPING,)
    size_units = ("m",)
    follows_entropy = True
    envelope = (
        Range("wall", "°C", high="wall_limit", about="the most that its metal stands"),
        Range("insulation", "°C", high="insulation_limit", about="the most that this material stands"),
        Range("Reynolds number", "", high=TUBE_REYNOLDS_LIMIT, about="as far as Gnielinski's film holds"),
        Range("liquid's speed", "m/s", high=6.0, about="an assumed limit for erosion"),
        Range("gas's speed", "m/s", high=100.0, about="past which it is compressed"),
        Range("liquid's pressure drop", "bar", high=40e5, about="the most that common pipework is built for"),
        Range("gas's pressure drop", "kPa", high=INCOMPRESSIBLE, about="past which it is compressed"),
    )

    def sizes(self) -> dict[str, float]:
        return {"m": self.parameters.length}

    def set_points(self, port: FluidPort) -> dict[str, float]:
        initial = self.parameters.initial_temperature
        return {} if initial is None else {"initial_temperature": initial}

    def start(self) -> None:
        given, insulation = self.parameters, self.parameters.insulation
        self.stream = self.passage("fluid")
        fluid, wall = self.stream.fluid, SOLIDS[given.wall_material]
        self.is_gas = fluid.name in GASES
        initial = given.initial_temperature or max(self.site.ambient, fluid.lowest)
        working = working_temperature([self.stream]) or initial
        self.wall_limit, self.insulation_limit = wall.limit, insulation.limit if insulation.thickness else None
        by_length = ceil(given.length / given.diameter / BORES_PER_CELL)
        count = self.parts = given.cells or min(max(by_length, FEWEST_CELLS), MOST_CELLS)
        self.shape = physics.design_array(
            cell_length=given.length / count,
            bore=given.diameter,
            wall_thickness=given.wall_thickness,
            wall_capacity=wall.density * wall.heat_capacity_at(WALL_TEMPERATURE),
            insulation_thickness=insulation.thickness,
            insulation_capacity=insulation.density * insulation.heat_capacity,
            conductivity=insulation.coefficients,
            liquid_density=0.0 if self.is_gas else float(fluid.properties(DENSITY, np.array(working))),
            emissivity=given.emissivity,
            outside_film=given.outside_convection,
            roughness=given.roughness,
            fittings=given.loss_coefficient,
        )
        self.cells = physics.uniform_cells(count, initial, fluid.enthalpy(initial))
        self.table = fluid.table
        self.fixed_wind = given.wind_speed
        self.pressure = float(self.site.weather.pressure.mean())
        self.thinner = SEA_LEVEL / self.pressure  # the same flow of a thinner gas is faster
        self.prepared: tuple[float, float, int] | None = None
        self.inlet = self.planned = nan
        self.surprise = 0.0  # J/kg by which the last step's inlet differed from the planned one

    def solve(self, duration: float) -> None:
        stream, site, cells = self.stream, self.site, self.cells
        flow, duration = float(stream.flow), float(duration)
        if not flow:
            stream.leave(cells.item(-1, physics.HELD))
            return
        # The cells' answer to the fluid does not depend on the inlet, so a step's later passes reuse it.
        if (conditions := (flow, duration, site.index)) != self.prepared:
            wind = site.wind if self.fixed_wind is None else self.fixed_wind
            self.planned = stream.fluid.enthalpy(stream.expected)
            likely = self.planned + self.surprise
            physics.prepare(cells, self.shape, self.table, flow, duration, site.ambient, wind, self.pressure, likely)
            self.prepared = conditions
        self.inlet = inlet = stream.h_in
        stream.leave(physics.outlet(cells, self.shape, self.table, flow, duration, inlet))

    def commit(self, duration: float) -> tuple[float, ...]:
        self.prepared = None
        flow = float(self.stream.flow)
        if not flow:
            self.surprise, site = 0.0, self.site
            wind = site.wind if self.fixed_wind is None else self.fixed_wind
            terms = physics.stand(
                self.cells, self.shape, self.table, float(duration), site.ambient, wind, self.pressure
            )
        else:
            self.surprise = self.inlet - self.planned
            terms = physics.advance(self.cells, self.shape, self.table, flow, float(duration), self.inlet)
        self.stream.loss = terms[0]
        self.entropy = physics.held_entropy(self.cells, self.shape, self.table, self.stream.fluid.entropy_rows)
        return (terms[0], terms[1], terms[2] * self.thinner) if self.is_gas else terms

    def stored(self) -> float:
        return physics.stored_energy(self.cells, self.shape)

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        return {"pumping": steps.pumping(self.stream, steps.term(self, "pressure_drop"))}

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        flow, inlet = steps.flow(self.stream), steps.inlet(self.stream)
        reynolds = 4 * flow / (pi * self.parameters.diameter * self.stream.fluid.properties(VISCOSITY, inlet))
        speed = flow / (steps.density(self.stream, inlet) * pi / 4 * self.parameters.diameter**2)
        return dict.fromkeys(("wall", "insulation"), np.where(flow > 0, inlet, nan)) | {
            "Reynolds number": reynolds,
            "gas's speed" if self.is_gas else "liquid's speed": speed,
            "gas's pressure drop" if self.is_gas else "liquid's pressure drop": steps.term(self, "pressure_drop"),
        }
