"""A field of tracking mirrors around a tower."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from plantsim.components.solar.heliostat_parameters import MOST_MIRRORS, HeliostatFieldParameters
from plantsim.components.solar.heliostat_positions import Positions, read_positions
from plantsim.contract import Aperture, Component, Kind, LinkPort, Range, Steps, Term
from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.physics.heliostat_design import Pattern, designed
from plantsim.physics.heliostat_layout import closest_pair
from plantsim.physics.heliostat_optics import FieldGeometry, Target, as_pivots
from plantsim.physics.heliostat_table import sky_table
from plantsim.progress import slow_work

OPTICAL_LOSSES = ("cosine", "shading", "blocking", "reflection", "soiling", "attenuation", "spillage")
SAMPLE = 1200  # mirrors that stand for a large generated field


class HeliostatField(Component):
    """Two-axis mirrors that send sunlight to the aperture of a receiver on a tower.

    Cosine, shading, blocking, attenuation and spillage are worked out for each mirror, tabulated over the
    sky and interpolated. Light that the receiver does not take is defocused. The layout follows Raju and
    Narayanan (2018), doi:10.1007/978-981-10-4576-9.

        light = DNI × area × cosine × unshaded × unblocked × reflectivity × transmittance × intercept
        reflectivity = clean × exp(−soiling_rate × time since the last wash)
        transmittance = 0.99321 − 1.176e-4 d + 1.97e-8 d² up to d = 1000 m, and exp(−1.106e-4 d) beyond

    Limits: every mirror aims at the aperture's centre, and the flux across the aperture is not resolved. The sun is
    an evenly bright disc. The layout is a rule, from which a design power picks the best
    mirrors. A generated field of 3,600 or more is worked out from an even sample of about 1,200 of them.
    """

    type_name = "heliostat_field"
    example = {"tower_height": "18 m", "layout": {"count": 40}}
    Parameters = HeliostatFieldParameters
    parameters: HeliostatFieldParameters
    ports = (LinkPort("light", "light", sends=True),)
    derived = (
        Term("sunlight", Kind.SUN),
        *(Term(name, Kind.LOSS) for name in ("stow", *OPTICAL_LOSSES, "defocus")),
        Term("tracking", Kind.PARASITIC),
    )
    size_units = ("m^2",)
    envelope = (
        Range("wind while tracking", "m/s", high="stow_wind_speed", about="above which it stows", rating=True),
        Range("longest slant range in km", "", high=2.5, about="to which the attenuation is assumed to hold"),
    )

    @cached_property
    def _listed(self) -> Positions | None:
        return read_positions(self.parameters.positions) if self.parameters.positions else None

    @cached_property
    def positions(self) -> FloatArray:
        """(mirror, 3): each pivot east, north and up from the tower's foot. A layout needs `site` for it."""
        layout, listed = self.parameters.layout, self._listed
        if listed:
            heights = self.parameters.mirror.pivot_height if listed.heights is None else listed.heights
            return np.column_stack([listed.ground, np.broadcast_to(heights, len(listed.ground))])
        assert layout
        if not (layout.count or layout.design_power):
            return np.empty((0, 3))
        northern = self._pattern().pivots(layout.count) if layout.count else self._designed(layout.design_power or 0.0)
        return northern * (1.0, -1.0 if self.site.weather.latitude < 0 else 1.0, 1.0)

    def _pattern(self) -> Pattern:
        given, mirror = self.parameters, self.parameters.mirror
        assert given.layout
        return Pattern(
            tower_height=given.tower_height,
            first_ring=given.first_ring,
            width=mirror.width,
            height=mirror.height,
            clearance=mirror.clearance,
            span=given.layout.span,
            spacing=given.layout.spacing or ("local" if given.layout.count else "dense"),
            pivot_height=mirror.pivot_height,
        )

    def _designed(self, power: float) -> FloatArray:
        """The best of about half as many again as it needs."""
        given, aperture = self.parameters, self._aperture()
        needed, latitude = given.lossless_count(power), math.radians(abs(self.site.weather.latitude))
        tilt = math.radians(25) if aperture.tilt is None else aperture.tilt
        facing = 0.0 if aperture.azimuth is None else self._as_northern(aperture.azimuth)
        target = Target(aperture.shape, given.tower_height, aperture.width, aperture.height, facing, tilt)
        for surplus in (2.2, 5.0):
            count = min(math.ceil(surplus * needed) + 8, MOST_MIRRORS)
            one = self._geometry(np.zeros((1, 3)), target)
            pivots, reached = designed(self.name, self._pattern(), count, one, latitude, needed)
            if reached >= needed:
                return pivots
            if count == MOST_MIRRORS:
                break
        raise InputError(
            f"{self.name}.layout.design_power: {len(pivots):,} mirrors reach only {reached / needed:.0%} of it. "
            "Give a taller tower, a larger receiver or a wider span."
        )

    def sizes(self) -> dict[str, float]:
        mirror, layout = self.parameters.mirror, self.parameters.layout
        count = (layout and layout.count) or len(self.positions)
        return {"m^2": count * mirror.width * mirror.height * mirror.reflective_share}

    def start(self) -> None:
        given, weather = self.parameters, self.site.weather
        self.light = self.link("light")
        if not len(self.positions):
            self._start_empty()
            return
        advance = slow_work(f"Working out the optics of {self.name}, {len(self.positions):,} mirrors")
        # The spillage's quadrature has a handedness, so a southern site is worked out as its northern image
        target = self._target()
        geometry = self._geometry(self.positions * (1.0, -1.0 if weather.latitude < 0 else 1.0, 1.0), target)
        if given.layout and len(self.positions) >= 3 * SAMPLE:
            straight = target.shape == "cylinder" or abs(math.sin(target.azimuth)) < 0.01
            geometry = replace(geometry, stride=len(self.positions) // SAMPLE - 1 | 1, symmetric=straight)
        self.table = sky_table(geometry)
        self.light.height, self.light.tilts = given.tower_height, [target.tilt] * len(weather)
        self._check_optics()
        area = self.sizes()["m^2"]
        elevation = math.pi / 2 - weather.sun.zenith
        tracking = (elevation >= given.minimum_elevation) & (weather.wind_speed <= given.stow_wind_speed)
        self._lit = lit = tracking & (weather.dni > 0)
        self._sun = self._as_northern(weather.sun.azimuth[lit]), elevation[lit]
        since_wash = weather.elapsed[lit] % given.wash_interval
        self._reflectivity = given.mirror.reflectivity * np.exp(-given.soiling_rate * since_wash)

        cosine, unshaded, unblocked, arriving, caught = self.table.remaining(*self._sun, advance)
        reflected = unblocked * given.mirror.reflectivity
        soiled = self._reflectivity * np.array([unblocked, arriving, caught])
        self._sunlight = area * weather.dni
        chain = np.zeros((len(OPTICAL_LOSSES) + 1, len(weather)))
        chain[:, lit] = (
            given.in_service
            * self._sunlight[lit]
            * np.array([np.ones_like(cosine), cosine, unshaded, unblocked, reflected, *soiled])
        )
        self._losses = dict(zip(OPTICAL_LOSSES, chain[:-1] - chain[1:], strict=True))
        self._focused = chain[-1].copy()
        self._offers: list[float] = self._focused.tolist()
        self._tracking = given.tracking_power * area * tracking

    def _start_empty(self) -> None:
        intervals, aperture = len(self.site.weather), self._aperture()
        others = any(len(field.positions) for field in self._fields_on_the_receiver())
        tilt = self._target().tilt if others else aperture.tilt or 0.0
        self.light.height, self.light.tilts = self.parameters.tower_height, [tilt] * intervals
        self._offers = [0.0] * intervals

    def begin(self) -> None:
        self.light.offered = self._offers[self.site.index] if self.available else 0.0

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        if not len(self.positions):
            return {term.name: steps.zeros() for term in self.derived}
        index, available = steps.index, steps.available(self)
        sunlight = self._sunlight[index]
        return {
            "sunlight": sunlight,
            "stow": sunlight * (1.0 - available * self._lit[index] * self.parameters.in_service),
            **{name: available * loss[index] for name, loss in self._losses.items()},
            "defocus": available * self._focused[index] - steps.power(self.light),
            "tracking": available * self._tracking[index],
        }

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        if not len(self.positions):
            return {}
        lit = self._lit[steps.index] * steps.available(self)
        return {
            "wind while tracking": lit * self.site.weather.wind_speed[steps.index],
            "longest slant range in km": lit * self.table.optics.slant_ranges.max() / 1e3,
        }

    def mirror_efficiencies(self) -> FloatArray:
        """Each mirror's share of the weather's DNI that can reach the aperture, outages and defocus aside."""
        dni = self.site.weather.dni
        return self.table.mirror_sums(*self._sun, dni[self._lit] * self._reflectivity * self.parameters.in_service) / (
            dni.sum() or 1.0
        )

    def details(self) -> dict[str, dict[str, FloatArray]]:
        if not len(self.positions):
            return {}
        east, north, _ = self.positions.T
        return {"mirrors": {"east_m": east, "north_m": north, "efficiency": self.mirror_efficiencies()}}

    def _as_northern(self, azimuth: Any) -> Any:
        return azimuth if self.site.weather.latitude >= 0 else math.pi - azimuth

    def _geometry(self, pivots: FloatArray, target: Target) -> FieldGeometry:
        given, mirror = self.parameters, self.parameters.mirror
        focus = math.inf if mirror.shape == "flat" else mirror.focal_length
        focal_lengths = (focus,) * len(pivots) if focus else None
        if self._listed and self._listed.focal_lengths is not None:
            focal_lengths = tuple(self._listed.focal_lengths.tolist())
        return FieldGeometry(
            as_pivots(pivots[:, :2], pivots[:, 2]),
            mirror.width,
            mirror.height,
            mirror.slope_error,
            target,
            focal_lengths,
            (given.attenuation_coefficients or ()) if given.attenuation == "cubic" else given.attenuation,
            given.sun_half_angle,
            given.tower_diameter,
        )

    def _fields_on_the_receiver(self) -> list["HeliostatField"]:
        receiver = self.light.receiver
        links = [link for port in receiver.links.values() for link in port] if receiver else [self.light]
        return [link.sender for link in links if isinstance(link.sender, HeliostatField)]

    def _aperture(self) -> Aperture:
        if (aperture := self.link("light").aperture) is None:
            raise InputError(f"{self.name}: the mirrors have nothing to aim at. Connect a receiver.")
        return aperture

    def _target(self) -> Target:
        aperture, height = self._aperture(), self.parameters.tower_height
        if aperture.shape == "cylinder":
            if np.hypot(*self.positions[:, :2].T).min(initial=math.inf) <= aperture.width / 2:
                raise InputError(f"{self.name}: a mirror stands under the receiver. Move the field outwards.")
            return Target("cylinder", height, aperture.width, aperture.height)
        fields = self._fields_on_the_receiver()
        if any(field.parameters.tower_height != height for field in fields):
            names = " and ".join(field.name for field in fields)
            raise InputError(f"{names} share a receiver, so they need the same tower_height.")
        east, north, up = np.concatenate([field.positions for field in fields]).mean(axis=0).tolist()
        azimuth = math.atan2(east, north) if aperture.azimuth is None else aperture.azimuth
        tilt = math.atan2(height - up, math.hypot(east, north)) if aperture.tilt is None else aperture.tilt
        return Target(aperture.shape, height, aperture.width, aperture.height, self._as_northern(azimuth), tilt)

    def _check_optics(self) -> None:
        optics, count = self.table.optics, len(self.positions)
        if (wrong := (optics.transmittance <= 0) | (optics.transmittance > 1)).any():
            raise InputError(
                f"{self.name}.attenuation_coefficients: the loss at {optics.slant_ranges[wrong][0]:.0f} m is "
                f"{100 * (1 - optics.transmittance[wrong][0]):.3g} %, which is not between 0 and 100 %."
            )
        behind = optics.behind_target()
        if behind == count:
            raise InputError(
                f"{self.name}: the receiver faces away from every mirror. "
                "Remove its azimuth and tilt, and it will face the field."
            )
        if behind:
            self.site.warn(self.name, f"{behind} of {count} mirrors stand behind the aperture and spill all")
        if len(self._fields_on_the_receiver()) > 1:
            self.site.warn(self.name, "shading and blocking by the receiver's other fields are left out")
        if self._listed and self._listed.unread:
            self.site.warn(self.name, f"unused columns in the positions: {', '.join(self._listed.unread)}")
        if self._listed and count > 1:
            one, other, distance = closest_pair(self.positions)
            if distance < self.parameters.mirror.diagonal:
                lines = f"lines {self._listed.lines[one]} and {self._listed.lines[other]}"
                self.site.warn(self.name, f"the mirrors of {lines} are under a diagonal apart and may collide")
