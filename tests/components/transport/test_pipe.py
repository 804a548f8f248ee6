from math import exp, log, pi

import fluids
import ht
import numpy as np
import pytest
from pydantic import ValidationError
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from plantsim.components.transport.pipe import Pipe, PipeParameters
from plantsim.engine.layout import Part
from plantsim.materials.fluids import Fluid, fluid
from plantsim.physics import STEFAN_BOLTZMANN
from plantsim.physics.convection import cylinder_in_air
from plantsim.physics.tables import CONDUCTIVITY, DENSITY, HEAT_CAPACITY, VISCOSITY
from plantsim.runs.rig import Conditions, Feed, rig
from plantsim.validation import pipes
from plantsim.validation.pipes import AMBIENT, lone_pipe, warm_up

AIR = fluid("air")
RISER = {"length": "25 m", "diameter": "150 mm"}
FIXED = {
    "length": "100 m",
    "diameter": "50 mm",
    "insulation": {"thickness": "20 mm", "conductivity": "0.1 W/mK"},
    "outside_convection": "10 W/m2K",
    "emissivity": 0,
}
FIXED_RESISTANCE = log(96 / 56) / (2 * pi * 0.1) + 1 / (10 * pi * 0.096)  # of a metre, from the wall out
WALL_CAPACITY = 7850 * 534 * pi / 4 * (0.056**2 - 0.05**2)  # J/K of a metre


def oil():
    """A liquid with constant properties, for which exact solutions exist."""
    temperature = np.linspace(250, 1250, 11)
    constants = np.tile([2000.0, 800.0, 1e-3, 0.1], (11, 1))
    return Fluid("oil", np.column_stack([temperature, 2000 * temperature, constants]))


def solve(pipe, flow, inlet, seconds):
    pipe.stream.flow, pipe.stream.h_in = flow, pipe.stream.fluid.enthalpy(inlet)
    pipe.solve(seconds)
    return pipe.stream.h_out


def test_the_published_and_exact_cases_pass():
    assert [case for case in pipes.cases() if not case.passed] == []


@pytest.mark.parametrize("step", [60, 3600])
def test_steady_liquid_follows_the_exponential(step):
    reynolds = 4 * 0.2 / (pi * 0.05 * 1e-3)
    nusselt = ht.turbulent_Gnielinski(reynolds, 20, (0.79 * log(reynolds) - 1.64) ** -2)
    resistance = FIXED_RESISTANCE + 1 / (pi * nusselt * 0.1)
    exact = AMBIENT + 300 * exp(-100 / (resistance * 0.2 * 2000))
    assert warm_up(lone_pipe(FIXED, oil()), 0.2, 600, step, hours=12)[-1] == pytest.approx(exact, abs=0.5)


@pytest.mark.parametrize("thickness", [0.0, 0.1])
def test_steady_air_with_wind_radiation_and_varying_conductivity(thickness):
    """Against the radial balance solved at every point, and integrated along the pipe."""
    pipe = lone_pipe({**RISER, "insulation": {"thickness": f"{thickness} m"}}, AIR, wind=4)
    outer = 0.156 + 2 * thickness

    def loss(bulk):
        capacity, viscosity, k = (AIR.properties(c, bulk) for c in (HEAT_CAPACITY, VISCOSITY, CONDUCTIVITY))
        reynolds = 4 * 0.3 / (pi * 0.15 * viscosity)
        nusselt = ht.turbulent_Gnielinski(reynolds, capacity * viscosity / k, (0.79 * log(reynolds) - 1.64) ** -2)

        def outside(surface):
            film = cylinder_in_air(outer, surface, AMBIENT, 4.0, 101325.0)
            return pi * outer * (film * (surface - AMBIENT) + 0.3 * STEFAN_BOLTZMANN * (surface**4 - AMBIENT**4))

        def imbalance(surface):
            wall = bulk - outside(surface) / (pi * nusselt * k)
            carried = 2 * pi * quad(pipe.parameters.insulation.conductivity_at, surface, wall)[0]
            return carried - outside(surface) * log(outer / 0.156)

        return outside(brentq(imbalance, AMBIENT, bulk)) / (0.3 * capacity)

    exact = solve_ivp(lambda _, t: -loss(t[0]), (0, 25), [1000.0], rtol=1e-6).y[0, -1]
    outlets = warm_up(pipe, 0.3, 1000, 3600, hours=24)
    assert outlets[-1] == pytest.approx(exact, abs=0.5 if thickness else 2)  # a bare pipe loses 450 K
    assert outlets[-1] == pytest.approx(outlets[-2], abs=1e-3)


@pytest.mark.parametrize("medium", [AIR, oil()], ids=["air", "oil"])
@pytest.mark.parametrize("thickness", ["0 mm", "100 mm"])
def test_any_steps_conserve_energy_and_stay_between_air_and_inlet(medium, thickness):
    pipe = lone_pipe({**RISER, "insulation": {"thickness": thickness}}, medium, wind=3)
    random = np.random.default_rng(1)
    for _ in range(500):
        flow, seconds = random.choice([0, 1e-9, 1e-3, 0.3, 30]), random.choice([1, 60, 3600])
        inlet, before = random.uniform(AMBIENT, 1100), pipe.stored()
        outlet = solve(pipe, flow, inlet, seconds)
        loss, stored, _ = pipe.commit(seconds)
        taken = flow * (medium.enthalpy(inlet) - outlet)
        assert taken - loss == pytest.approx((stored - before) / seconds, rel=1e-9, abs=1e-5)
        assert stored == pipe.stored()
        assert AMBIENT - 1e-6 <= medium.temperature(outlet) <= 1100


@pytest.mark.parametrize("seconds", [1, 3600])
def test_solve_is_monotone_continuous_and_changes_nothing(seconds):
    pipe = lone_pipe(RISER, AIR)
    warm_up(pipe, 0.2, 900, 300, hours=0.25)
    stored, first = pipe.stored(), solve(pipe, 0.2, 700, seconds)
    inlets = np.linspace(150, 2000, 500)
    rises = np.diff([solve(pipe, 0.2, inlet, seconds) for inlet in inlets])
    assert np.all(rises > 0)
    assert np.all(rises < np.diff([AIR.enthalpy(inlet) for inlet in inlets]))
    solve(pipe, 0.01, 700, 7)
    assert (pipe.stored(), solve(pipe, 0.2, 700, seconds)) == (stored, first)


def test_a_standing_liquid_cools_like_one_lump():
    """Rayleigh's quotient: the insulation's capacity counts by the square of its steady profile."""
    pipe = lone_pipe({**FIXED, "initial_temperature": "600 K"}, oil())
    radius = np.linspace(0.028, 0.048, 100)
    profile = 1 - np.log(radius / 0.028) / (2 * pi * 0.1) / FIXED_RESISTANCE
    insulation = 128 * 1050 * np.trapezoid(2 * pi * radius * profile**2, radius)
    constant = (WALL_CAPACITY + 800 * 2000 * pi / 4 * 0.05**2 + insulation) * FIXED_RESISTANCE
    outlets = warm_up(pipe, 0.0, step=10, hours=4)
    excess = outlets - AMBIENT
    assert excess[-1] / excess[359] == pytest.approx(exp(-3 * 3600 / constant), rel=0.01)


def test_a_liquid_front_is_delayed_by_hold_up_and_wall():
    """With no loss, the mean delay is the heat capacity over that of the flow."""
    bare = {**FIXED, "insulation": {"thickness": "0 m"}, "outside_convection": "0 W/m2K"}
    outlets = warm_up(lone_pipe(bare, oil()), 0.5, 400, step=5, hours=1)
    capacity = 100 * (WALL_CAPACITY + 800 * 2000 * pi / 4 * 0.05**2)
    assert 5 * np.sum(400 - outlets) / 100 == pytest.approx(capacity / (0.5 * 2000), rel=1e-4)


def test_a_day_at_hourly_steps_delivers_what_it_does_at_one_minute():
    def delivered(step):
        pipe, total = lone_pipe(RISER, AIR, wind=3), 0.0
        for _ in range(2):
            total = np.mean(warm_up(pipe, 0.2, 1000, step, hours=8)) - AMBIENT
            warm_up(pipe, 0.0, step=step, hours=16)
        return total

    assert delivered(3600) == pytest.approx(delivered(60), rel=0.005)


def test_pressure_drop_agrees_with_fluids():
    pipe = lone_pipe(RISER, AIR)
    solve(pipe, 0.3, AMBIENT, 60)
    density, viscosity = (AIR.properties(column, AMBIENT) for column in (DENSITY, VISCOSITY))
    fittings = fluids.dP_from_K(2, density, 0.3 / density / (pi / 4 * 0.15**2))
    expected = fluids.one_phase_dP(0.3, density, viscosity, 0.15, 4.5e-5, 25) + fittings
    assert pipe.commit(60)[2] == pytest.approx(expected, rel=0.02)


def test_a_fixed_wind_speed_replaces_the_weather():
    def outlet(wind, **given):
        return warm_up(lone_pipe({**RISER, **given}, AIR, wind), 0.1, step=3600)[-1]

    assert outlet(8) == outlet(0, wind_speed="8 m/s") < outlet(8, wind_speed="0 m/s") == outlet(0)


def test_a_setting_that_would_be_ignored_is_refused():
    with pytest.raises(ValidationError, match="wind_speed has no effect"):
        PipeParameters(**FIXED, wind_speed="2 m/s")


def test_on_the_rig_the_books_close_and_limits_are_warned_of():
    given = {**RISER, "insulation": {"material": "glass_wool"}}
    alone = lone_pipe(given, AIR)
    feeds = {"fluid": Feed("air", np.array([900.0]), np.array([0.3]))}
    table, warnings = rig("riser", Part(Pipe, alone.parameters), Conditions(alone.site.weather, None, feeds))
    steady = warm_up(alone, 0.3, 900, 3600, hours=24)[-1]
    assert table["outlet_c"] == pytest.approx([steady - 273.15], abs=0.01)
    assert table["pumping_kw"][0] > 0
    assert warnings == ["riser: its insulation reached 627 °C, above 450 °C, the most that this material stands."]
