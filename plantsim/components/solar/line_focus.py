"""The collectors of a line-focus field, whatever flows in them: optics, heat losses and heat capacity."""

from math import pi
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from plantsim.components.solar.collector import AreaCapacity
from plantsim.components.solar.trough_parts import AMBIENTS, WINDS, Receiver, loss_curves
from plantsim.contract import (
    Angle,
    ComponentParameters,
    Conductivity,
    Count,
    Irradiance,
    Kind,
    Length,
    Power,
    Range,
    Ratio,
    Speed,
    Steps,
    Term,
    parameter,
)
from plantsim.kept import rows_of
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics import trough as physics
from plantsim.weather import Weather

DESIGN_DNI, DESIGN_AMBIENT, DESIGN_WIND = 950.0, ZERO_CELSIUS + 25.0, 3.0
TRACKING = Term("tracking", Kind.PARASITIC)
WIND = Range("wind while tracking", "m/s", high="stow_wind_speed", about="above which it stows", rating=True)


class Rows(ComponentParameters):
    """What all line-focus collectors take. A subclass adds its mirrors, and gives their size and optics."""

    optical_losses: ClassVar[tuple[str, ...]]  # "stow", those of `modifiers`, and "optical"

    receiver: Receiver = parameter(
        "schott_ptr70", about="schott_ptr70, schott_ptr80, or its keys. `name` takes one to change"
    )
    loops: Count | None = parameter(None, about="In parallel", ge=0)
    solar_multiple: Ratio | None = parameter(
        None, about="In place of `loops`: its heat at 950 W/m² over its loads' design heat", ge=0
    )
    assemblies: Count = parameter(8, about="In each loop, which runs out and back in two rows", ge=1)
    axis: Literal["north_south", "east_west"] = parameter("north_south", about="Level")
    assembly_gap: Length = parameter("1 m", about="Between those in a row", ge=0)
    stow_angle: Angle = parameter("10 deg", about="It stows this close to facing the horizon", ge=0, lt=pi / 2)
    stow_wind_speed: Speed = parameter("25 m/s", about="It stows above it", gt=0)
    heat_capacity: AreaCapacity = parameter(
        "3 Wh/m2K", about="Of fluid, steel and headers, per aperture", assumed=True, gt=0
    )
    bracket_loss: Conductivity | None = parameter(
        None, about="Of the receiver's supports, per metre of it; booked with the piping. By default Forristall's", ge=0
    )
    piping_loss: Irradiance = parameter("1 W/m^2", about="Per aperture, at the design temperatures", assumed=True, ge=0)
    tracking_power: Power = parameter("125 W", about="Of one assembly", ge=0)

    @model_validator(mode="after")
    def _sized(self) -> Self:
        if (self.loops is None) == (self.solar_multiple is None):
            raise ValueError("give either loops or solar_multiple")
        return self

    @property
    def assembly(self) -> tuple[float, float]:
        """The aperture and the length of one."""
        raise NotImplementedError

    @property
    def efficiency(self) -> float:
        """The share of the beam that is absorbed at normal incidence."""
        raise NotImplementedError

    def modifiers(self, angle: FloatArray, turn: FloatArray, loops: float) -> list[FloatArray]:
        """The share that each of `optical_losses` but the last leaves, at the angles of `tracking_angles`.

        The first is for any cause to stow besides stow_angle and stow_wind_speed.
        """
        raise NotImplementedError

    @property
    def brackets(self) -> float:
        """W/K for each metre of receiver."""
        own = self.bracket_loss
        return physics.bracket_conductance(self.receiver.absorber_diameter) if own is None else own


class Collectors:
    """A field's mirrors and receivers in a run's weather. Powers are in W for the whole field.

    `mean` is the fluid's design temperature. `curves` come from `receiver_curves`.
    """

    def __init__(self, rows: Rows, weather: Weather, loops: float, mean: float, curves: FloatArray) -> None:
        self.rows, self.weather, self.loops = rows, weather, loops
        self.area, self.length = (loops * rows.assemblies * each for each in rows.assembly)
        self.capacity = rows.heat_capacity * self.area  # J/K
        self.piping = rows.piping_loss * self.area / (mean - DESIGN_AMBIENT) + rows.brackets * self.length  # W/K
        # The same Reynolds number at the curves' pressure
        wind = weather.wind_speed * weather.pressure / float(weather.pressure.mean())
        self.curves = rows_of(self.length * curves_at(curves, weather.temperature, wind))
        axis = 0.0 if rows.axis == "north_south" else pi / 2
        angle, turn = physics.tracking_angles(weather.sun.zenith, weather.sun.azimuth, axis)
        self.tracking = (turn <= pi / 2 - rows.stow_angle) & (weather.wind_speed <= rows.stow_wind_speed)
        deployed, *shares = rows.modifiers(angle, turn, loops)
        factors = [self.area * weather.dni, self.tracking * deployed, *shares, np.full(len(weather), rows.efficiency)]
        self.chain = np.cumprod(factors, axis=0)  # the sunlight, and what is left after each optical loss
        self.absorbed: list[float] = self.chain[-1].tolist()

    def derive(self, steps: Steps, available: FloatArray) -> dict[str, FloatArray]:
        """The values of `sunlight_less(*optical_losses)` and of `TRACKING`."""
        rows, chain = self.rows, self.chain[:, steps.index]
        chain[1:] *= available
        return {
            "sunlight": chain[0],
            **dict(zip(rows.optical_losses, chain[:-1] - chain[1:], strict=True)),
            "tracking": self.tracking[steps.index] * available * self.loops * rows.assemblies * rows.tracking_power,
        }

    def wind(self, steps: Steps) -> FloatArray:
        """The exposure of `WIND`."""
        return np.where(self.chain[-1, steps.index] > 0.0, self.weather.wind_speed[steps.index], np.nan)


def receiver_curves(rows: Rows, weather: Weather, mean: float, outlet: float, drop: float = 0.0) -> FloatArray:
    """The loss curves of a metre, for these design temperatures of the fluid and an absorber `drop` K above them."""
    return loss_curves(rows.receiver, mean + drop, outlet + 30 + 1.2 * drop, float(weather.pressure.mean()))


def receiver_loss(curve: list[float], excess: float) -> float:
    """W from absorbers that are `excess` K above the air, by an interval's curve in `Collectors.curves`."""
    if excess <= 0.0:
        return excess * curve[0]
    return excess * (curve[0] + excess * (curve[1] + excess * (curve[2] + excess * curve[3])))


def curves_at(curves: FloatArray, ambient: FloatArray, wind: FloatArray) -> FloatArray:
    """The loss curve of each interval."""
    cold, warm = (np.array([np.interp(wind, WINDS, column) for column in table.T]).T for table in curves)
    return cold + ((ambient - AMBIENTS[0]) / (AMBIENTS[1] - AMBIENTS[0]))[:, None] * (warm - cold)
