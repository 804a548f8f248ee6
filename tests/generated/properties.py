"""What must hold for any plant."""

import re
from dataclasses import replace

import numpy as np
import pytest
import yaml

import plantsim
from plantsim.economics.pricing import price
from plantsim.economics.venture import Venture
from plantsim.engine.component import Cost
from plantsim.engine.hub import Hub
from plantsim.engine.ports import Role
from plantsim.engine.terms import Kind
from plantsim.materials.fluids import fluid
from plantsim.results.simulation import run_plant
from plantsim.results.summary import statement_of
from tests.helpers import assert_accounts_close, assert_books_close, daggett, write_plant

SLACK = 1.0  # K


def run(folder, data, first_hour, hours):
    plant = plantsim.load_plant(write_plant(folder, yaml.safe_dump(data, sort_keys=False)))
    return plantsim.simulate(plant, daggett().part(first_hour, hours))


def check(folder, data, first_hour, hours=168):
    result = run(folder, data, first_hour, hours)
    assert_books_close(result.hourly)
    assert 0 <= result.summary["solar_fraction"] <= 1
    assert_accounts_close(result)
    check_grid_and_carbon(result)
    check_money(folder, data, first_hour)
    check_second_law(result)
    check_ranges(result)
    renamed = yaml.safe_load(re.sub(r"\b([a-z_]+)_(\d+)\b", r"x\2\1", yaml.safe_dump(data, sort_keys=False)))
    batteries = {name: entry for name, entry in renamed["components"].items() if entry["type"] == "battery"}
    others = {name: entry for name, entry in reversed(renamed["components"].items()) if name not in batteries}
    renamed["components"] = others | batteries  # whose order is their priority
    first, other = (run(folder, each, first_hour, 24).hourly for each in (data, renamed))
    for column in other:
        same = first[re.sub(r"^x(\d+)([a-z_]+)", r"\2_\1", column)]
        assert np.allclose(other[column], same, rtol=1e-9, atol=1e-9), column
    return result


def check_grid_and_carbon(result):
    hourly, summary = result.hourly, result.summary
    name, grid = next((n, p.parameters) for n, p in result.plant.components.items() if p.type.type_name == "grid")
    for column, limit in (("import_kw", grid.import_limit), ("export_kw", grid.export_limit)):
        assert limit is None or hourly[f"{name}.{column}"].max() <= limit / 1e3 * (1 + 1e-9)
    assert hourly[f"{name}.unmet_kw"].max() <= 1e-6
    if summary["co2"]:
        emitted = 0.7 * hourly[f"{name}.import_kw"].sum() + 0.2 * summary["fuel_kwh"].get("natural_gas", 0)
        assert summary["co2"]["emitted_t"] == pytest.approx(0.95e-3 * emitted)
        assert sum(summary["fuel_kwh"].values()) == pytest.approx(hourly.filter(regex=r"\.fuel_kw$").sum().sum())


def check_money(folder, data, first_hour):
    """Two days stand for a year here. Every choice of output must give the same payments, and shares that add up."""
    plant = plantsim.load_plant(write_plant(folder, yaml.safe_dump(data, sort_keys=False)))
    outcome, paid = run_plant(plant, daggett().part(first_hour, 48), None), []
    costs = dict.fromkeys(data["components"], Cost(capital=1000))
    for name in [name for name, party in outcome.parties.items() if party.product and plant.economics]:
        statement = replace(statement_of(plant, outcome, outcome.journal), outputs=(name,), hours=8760)
        priced = price(statement, Venture(statement, plant.economics, costs, outcome.sizes))
        paid += [priced.cash_flow["net_cash_usd"].to_numpy()] if priced.lcoe["value"] is not None else []
        assert all(share["value"] >= 0 for share in priced.lcoe.get("products", {}).values() if "value" in share)
    assert all(each == pytest.approx(paid[0]) for each in paid)


def streams(result):
    """Each loop's fluid and sign, and each of its components with the prefix of that port's columns."""
    for loop in result.plant.layout.loops:
        for stop in loop.stops:
            kind = result.plant.components[stop.component].type
            port = next(port for port in kind.ports if port.name == stop.port)
            named = f"{stop.component}.{stop.port}_"
            yield loop, kind, port, named if f"{named}outlet_c" in result.hourly else f"{stop.component}."


def check_second_law(result):
    """Exchangers stay between their inlets, loads do not warm their stream, and what is passive makes no extremes."""
    hourly = result.hourly
    air = hourly["plant.ambient_c"]
    for loop, kind, port, prefix in streams(result):
        flowing = hourly[f"{prefix}flow_kg_s"] > 0
        inlet, outlet = hourly[f"{prefix}inlet_c"][flowing], hourly[f"{prefix}outlet_c"][flowing]
        if not flowing.any():
            continue
        if port.role is Role.LOAD and not kind.reports(Kind.STORED):
            assert (loop.sign * (outlet - inlet) <= SLACK).all(), prefix
        if kind.type_name == "heat_exchanger" and port.name == "secondary":
            supply = hourly[prefix.replace("secondary_", "inlet_c")][flowing]
            assert (loop.sign * outlet).max() <= max((loop.sign * supply).max(), (loop.sign * inlet).max()) + 30, prefix
        if kind.type_name == "pipe" or (issubclass(kind, Hub) and "hot_temperature" not in kind.example):
            known = [hourly.filter(regex="(outlet|inlet)_c$").drop(columns=f"{prefix}outlet_c").to_numpy().ravel(), air]
            assert np.hstack(known).min() - 10 <= outlet.min() <= outlet.max() <= np.hstack(known).max() + 30, prefix


def check_ranges(result):
    for loop, kind, _, prefix in streams(result):
        outlet, medium = result.hourly[f"{prefix}outlet_c"] + 273.15, fluid(loop.fluid)
        if not kind.reports(Kind.STORED):  # it holds no fluid of its own
            outlet = outlet[result.hourly[f"{prefix}flow_kg_s"] > 0]
        if not outlet.between(medium.lowest - SLACK, medium.highest + SLACK).all():
            name = prefix.partition(".")[0]
            assert any(
                warning.startswith(f"{name}: its {medium.name} reached") for warning in result.summary["warnings"]
            ), name
