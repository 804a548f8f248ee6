"""What a plant file says of a heliostat field."""

import math
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from plantsim.components.solar.heliostat_positions import Positions, read_positions
from plantsim.contract import (
    Angle,
    ComponentParameters,
    Count,
    Duration,
    FilePath,
    Fraction,
    Irradiance,
    Length,
    Parameters,
    Power,
    Rate,
    Ratio,
    Speed,
    parameter,
)
from plantsim.errors import InputError
from plantsim.physics.heliostat_layout import Spacing, closest_pair

MOST_MIRRORS = 200_000  # the largest real fields have about 175,000
MOST_AREA = 300  # of mirror, in squares of the tower's height; real fields stay under about 50
DESIGN_DNI = 950.0


class Mirror(Parameters):
    """Sizes and reflectivity default to those of Raju and Narayanan (2018)."""

    width: Length = parameter("2.5 m", about="Along its level edge", gt=0)
    height: Length = parameter("2.5 m", about="Along its other edge", gt=0)
    clearance: Length = parameter("1.5 m", about="From the ground to an upright mirror's lower edge", ge=0)
    reflectivity: Fraction = parameter("88 %", about="When clean", gt=0)
    reflective_share: Fraction = parameter("100 %", about="Of width times height, less the gaps", gt=0)
    slope_error: Angle = parameter(
        "1.53 mrad", about="Of the normal, per axis, tracking included; SAM's default", ge=0, le=0.05
    )
    shape: Literal["focusing", "flat"] = parameter("focusing", about="Of the surface")
    focal_length: Length | None = parameter(None, about="By default each mirror's slant range", gt=0)

    @property
    def diagonal(self) -> float:
        return math.hypot(self.width, self.height)

    @property
    def pivot_height(self) -> float:
        return self.clearance + self.height / 2

    @model_validator(mode="after")
    def _one_focus(self) -> Self:
        if self.shape == "flat" and self.focal_length is not None:
            raise InputError("a flat mirror has no focal_length. Remove it, or write shape: focusing.")
        if self.focal_length is not None and self.focal_length < self.diagonal:
            raise InputError(f"focal_length must be at least the mirror's diagonal, {self.diagonal:.3g} m.")
        return self


class Layout(Parameters):
    pattern: Literal["radial_stagger"] = parameter("radial_stagger", about="Rings, staggered in turn")
    count: Count | None = parameter(None, about="Of mirrors", ge=0, le=MOST_MIRRORS)
    design_power: Power | None = parameter(
        None,
        about="In place of `count`: light on the receiver from clean mirrors in service, at solstice noon, 950 W/m²",
        ge=0,
    )
    first_ring: Length | None = parameter(None, about="Its radius; by default the tower's height", gt=0)
    span: Angle = parameter(
        "80 deg",
        about="Of the sector, which lies poleward of the tower; 360 deg surrounds it",
        assumed=True,
        gt=0,
        le=math.tau,
    )
    spacing: Spacing | None = parameter(
        None,
        about="The paper's rule for each ring (the default with `count`) or for the first ring throughout; or as "
        "dense as blocking allows (the default with `design_power`)",
    )

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if (self.count is None) == (self.design_power is None):
            raise InputError("give either count or design_power.")
        return self


class HeliostatFieldParameters(ComponentParameters):
    tower_height: Length = parameter(about="From the tower's foot to the aperture's centre", gt=0)
    tower_diameter: Length = parameter("0 m", about="For its shadow; 0 m casts none", ge=0)
    mirror: Mirror = parameter({}, about="One heliostat")
    layout: Layout | None = parameter(None, about="A generated field, in place of `positions`")
    positions: FilePath | None = parameter(
        None, about="CSV of x (east), y (north), and optionally z (of the pivot) and focal_length"
    )
    attenuation: Literal["clear_day", "cubic", "none"] = parameter(
        "clear_day", about="Of the air between mirror and receiver"
    )
    attenuation_coefficients: tuple[Ratio, ...] | None = parameter(
        None, about="For `cubic`: the share lost is c0 + c1 d + c2 d² + c3 d³, with d in km"
    )
    sun_half_angle: Angle = parameter("4.65 mrad", about="Of an evenly bright sun", ge=0, le=0.05)
    in_service: Fraction = parameter("100 %", about="Share of the mirrors that work", gt=0)
    soiling_rate: Rate = parameter(
        "0.3 % / day", about="At which dust takes what reflectivity is left", assumed=True, ge=0
    )
    wash_interval: Duration = parameter("14 day", about="Between washes; the mirrors start clean", assumed=True, gt=0)
    stow_wind_speed: Speed = parameter("15 m/s", about="The mirrors stow above it; SAM's default", gt=0)
    minimum_elevation: Angle = parameter(
        "8 deg", about="The mirrors stow under a lower sun; SAM's default", ge=0, lt=math.pi / 2
    )
    tracking_power: Irradiance = parameter(
        "2 W/m^2", about="Electricity per mirror area while not stowed", assumed=True, ge=0
    )

    @property
    def first_ring(self) -> float:
        return (self.layout and self.layout.first_ring) or self.tower_height

    @property
    def mirror_area(self) -> float:
        """That of one which reflects."""
        return self.mirror.width * self.mirror.height * self.mirror.reflective_share

    def lossless_count(self, power: float) -> float:
        """How many mirrors would give a design power, were reflection their only loss."""
        return power / (DESIGN_DNI * self.mirror_area * self.mirror.reflectivity * self.in_service)

    @model_validator(mode="after")
    def _four_coefficients(self) -> Self:
        given = self.attenuation_coefficients
        if self.attenuation == "cubic" and len(given or ()) != 4:
            raise InputError("a cubic needs four attenuation_coefficients, as in [0.007, 0.1, -0.017, 0.003].")
        if self.attenuation != "cubic" and given is not None:
            raise InputError("attenuation_coefficients need attenuation: cubic.")
        return self

    @model_validator(mode="after")
    def _room_for_the_mirrors(self) -> Self:
        if (self.layout is None) == (self.positions is None):
            raise InputError("give either layout: {count: 50} or positions: FILE.csv, and not both.")
        highest = self.mirror.pivot_height
        if self.positions is not None:
            listed = read_positions(self.positions)
            self._check_listed(listed)
            self._check_size("positions", len(listed.ground))
            highest = highest if listed.heights is None else listed.heights.max()
        elif self.first_ring < (least := self.mirror.diagonal + self.tower_diameter / 2):
            raise InputError(f"layout.first_ring must be at least {least:.3g} m for the mirrors to turn freely.")
        if self.tower_height <= (top := highest + self.mirror.height / 2):
            raise InputError(f"tower_height must be above the mirrors' top edge, at {top:.4g} m.")
        if self.layout and self.layout.design_power:
            self._check_size("layout.design_power", self.lossless_count(self.layout.design_power))
        elif self.layout:
            self._check_size("layout.count", self.layout.count or 0)
        return self

    def _check_size(self, key: str, count: float) -> None:
        if count > MOST_MIRRORS:
            raise InputError(
                f"{key} asks for at least {count:,.0f} mirrors, and the limit is {MOST_MIRRORS:,}. "
                "Use larger mirrors, or several towers."
            )
        if (area := count * self.mirror_area) > (most := MOST_AREA * self.tower_height**2):
            raise InputError(
                f"{key} asks for at least {area:,.0f} m² of mirror, and the limit for a tower of "
                f"{self.tower_height:g} m is {most:,.0f} m². Give a smaller field, or a tower_height of at least "
                f"{math.ceil(math.sqrt(area / MOST_AREA))} m; real towers for such a field are about three times that."
            )

    def _check_listed(self, listed: Positions) -> None:
        mirror = self.mirror
        if listed.focal_lengths is not None and (mirror.focal_length or mirror.shape == "flat"):
            raise InputError(f"both mirror and {self.positions} set the focal length. Remove one.")
        if (inside := np.flatnonzero(np.hypot(*listed.ground.T) < self.tower_diameter / 2)).size:
            raise InputError(f"{self.positions}:{listed.lines[inside[0]]}: this mirror stands in the tower.")
        if len(listed.ground) > 1:
            one, other, distance = closest_pair(listed.ground)
            if distance < min(mirror.width, mirror.height):
                raise InputError(
                    f"{self.positions}:{listed.lines[other]}: this mirror overlaps that of line "
                    f"{listed.lines[one]}, {distance:.3g} m away. Check the units and the mirror's size."
                )
