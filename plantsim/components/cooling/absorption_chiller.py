"""The vapour absorption machine."""

from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from plantsim.components.support.absorber import Absorber, AbsorberParameters
from plantsim.components.support.rows import FileOrRows, Row
from plantsim.contract import (
    Parameters,
    Power,
    Range,
    Ratio,
    Steps,
    Temperature,
    TemperatureDifference,
    parameter,
)
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics.absorption import BEST_COP, MACHINES, RISES, Machine, Tabulated, tabulate


class Duty(Row):
    described_as = "a list of rows with cooling_inlet, drive_inlet, cold and drive"
    columns = {"cooling_inlet_c": (0, 60), "drive_inlet_c": (40, 250), "cold_kw": (0, np.inf), "drive_kw": (0, np.inf)}

    cooling_inlet: Temperature = parameter(about="Of the cooling water", ge=ZERO_CELSIUS, le=ZERO_CELSIUS + 60)
    drive_inlet: Temperature = parameter(about="Of the hot water", ge=ZERO_CELSIUS + 40, le=ZERO_CELSIUS + 250)
    cold: Power = parameter(about="That it gives", ge=0)
    drive: Power = parameter(about="The heat that it takes", ge=0)


class TableConditions(Parameters):
    rating: Power | None = parameter(None, about="Of the machine in the table; by default its most cold", gt=0)
    chilled_outlet: Temperature = parameter(
        "7 degC", about="In all its rows", assumed=True, ge=ZERO_CELSIUS, le=ZERO_CELSIUS + 25
    )
    drive_drop: TemperatureDifference = parameter(
        f"{RISES[0]} K", about="At that rating, which sets the flow", assumed=True, ge=1, le=40
    )
    cooling_rise: TemperatureDifference = parameter(f"{RISES[1]} K", about="Likewise", assumed=True, ge=1, le=20)
    chilled_drop: TemperatureDifference = parameter(f"{RISES[2]} K", about="Likewise", assumed=True, ge=1, le=20)


class AbsorptionChillerParameters(AbsorberParameters):
    preset: Literal["yazaki_wfc_sc5", "voltas_5tr", "kuehn", "rotartica", "safarik", "broad_double_effect"] | None = (
        parameter(
            None,
            about="Whose machine it follows; with no `table`, by default the first. The first two are calibrations",
        )
    )
    table: FileOrRows[Duty] | None = parameter(
        None,
        about="A maker's figures, in place of a preset. A file has `cooling_inlet_c`, `drive_inlet_c`, `cold_kw` and "
        "`drive_kw`. It needs two cooling temperatures or more, each with two drive temperatures or more",
    )
    table_conditions: TableConditions | None = parameter(None, about="At which `table` holds")
    rating: Power | None = parameter(
        None, about="Of cooling, to which the preset or table is scaled; by default its own", gt=0
    )
    maximum_load: Ratio | None = parameter(
        None,
        about="The most cooling, of the rating; by default a table's most, 170 % for kuehn, and else 130 %",
        assumed=True,
        ge=1,
        le=2,
    )
    chilled_temperature: Temperature = parameter(
        "6 degC", about="It throttles rather than go below this", assumed=True, ge=ZERO_CELSIUS + 3
    )
    cut_out_temperature: Temperature | None = parameter(
        None, about="Of the drive; by default the preset's, or 3 K under a table's coolest", assumed=True
    )

    @model_validator(mode="after")
    def _table_is_usable(self) -> Self:
        if self.table is None:
            if self.table_conditions:
                raise ValueError("table_conditions is for a table, and none is given")
            return self
        if self.preset:
            raise ValueError("give either preset or table")
        rows = self.rows()
        for cooling, drive, cold, heat in rows:
            where = f"at {drive:g} °C of drive and {cooling:g} °C of cooling water"
            if not 0 < cold <= BEST_COP * heat or drive <= cooling:
                raise ValueError(
                    f"table: no machine makes {cold:g} kW of cold from {heat:g} kW {where}. Correct or drop it"
                )
            if (rows[:, :2] == (cooling, drive)).all(axis=1).sum() > 1:
                raise ValueError(f"table: there are several rows {where}. Keep one")
        counts = np.unique(rows[:, 0], return_counts=True)[1]
        if len(counts) < 2 or counts.min() < 2:
            raise ValueError("table: give two cooling temperatures or more, each with two drive temperatures or more")
        return self

    def rows(self) -> FloatArray:
        """Of its table, in °C and kW."""
        return np.round((Duty.read(self.table or ()) - [ZERO_CELSIUS, ZERO_CELSIUS, 0, 0]) / [1, 1, 1e3, 1e3], 9)

    def machine(self) -> Machine | Tabulated:
        if self.table is None:
            return MACHINES[self.preset or "yazaki_wfc_sc5"]
        at = self.table_conditions or TableConditions()
        rises = at.drive_drop, at.cooling_rise, at.chilled_drop
        return tabulate(self.rows(), at.chilled_outlet - ZERO_CELSIUS, at.rating and at.rating / 1e3, rises)


class AbsorptionChiller(Absorber):
    """A lithium bromide chiller, whose capacity and COP follow its drive, cooling and chilled water.

    It follows a maker's table or a characteristic equation, and never passes its maximum load or the reversible COP.
    The default is a calibration: it interpolates in Yazaki's table for the WFC-SC5, which has drives of 70 to 95 °C and
    cooling water of 27 to 32 °C. At part load it cycles, and its three flows are the means over that. From cold, it
    warms up before it cools.

        ΔΔt = t_drive − a t_cooling + e t_chilled, in mean °C (Kühn and Ziegler)
        cold = s ΔΔt + r, and drive heat = s' ΔΔt + r'
        in a table, 1 K warmer chilled water counts as 0.72 K cooler cooling water (assumed)

    Limits: the lines are fits, and hold near the temperatures at which each machine was tested. Past a table's edges it
    keeps the edge's COP, never passes the table's most cold, and gains nothing from a hotter drive. It does not
    crystallise. While it runs it needs the cooler of its whole rating, however small the load. With no chilled tank, a
    machine that cannot reach its load's temperature in one pass gives nothing, and one under 0.5 % of its load
    is not kept warm, so it falls about a tenth short.
    """

    type_name = "absorption_chiller"
    example = {"rating": "5 TR"}
    Parameters = AbsorptionChillerParameters
    parameters: AbsorptionChillerParameters
    envelope = (
        Range("cooling", "kW", high="most_cooling", rating=True),
        Range("drive", "°C", high="hottest_drive", about="past which its solution may crystallise (assumed)"),
        Range("leaving cooling water", "°C", high=ZERO_CELSIUS + 55, about="the assumed reach of that equation"),
        Range(
            "cooling water",
            "°C",
            ZERO_CELSIUS + 15,
            ZERO_CELSIUS + 45,
            "the assumed reach of its characteristic equation",
        ),
        Range("drive inlet", "°C", high="table_hottest", about="where the given table ends"),
        Range("cooling inlet", "°C", "table_coolest", "table_warmest", "where the given table ends"),
    )

    def start(self) -> None:
        super().start()
        given = self.parameters
        self.table_coolest = self.table_warmest = self.table_hottest = None
        if given.table:
            inlets = Duty.read(given.table)[:, :2]
            self.table_coolest, (self.table_warmest, self.table_hottest) = inlets[:, 0].min(), inlets.max(axis=0)

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        own = super().exposure(steps)
        return own | {"drive inlet": own["drive"], "cooling inlet": own["cooling water"]}
