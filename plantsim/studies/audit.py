"""What `plantsim check --deep` does: test a plant's numerics and its physics, and look over its design."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from plantsim.engine.hub import Hub
from plantsim.engine.layout import Part
from plantsim.errors import InputError, SimulationError
from plantsim.plant.plant import Plant
from plantsim.results.result import Result, result_of
from plantsim.results.simulation import run_plant, weather_of
from plantsim.studies.laws import LAWS, Bench, findings
from plantsim.weather import Weather

TOLERANCE = 0.01
FEW_CYCLES = 30  # a year
MUCH_DUMPED = 0.15
LAW_DAYS = 3
DUMPED = ("defocus_loss_kwh", "stagnation_loss_kwh", "flare_loss_kwh", "curtailed_loss_kwh")


def audit(plant: Plant, progress: Callable[[float], None]) -> tuple[list[list[str]], list[str]]:
    """A row for each test, with the change in output and in solar heat and a verdict; and the warnings."""
    weather = weather_of(plant)
    outcome = run_plant(plant, weather, None)
    base = result_of(plant, outcome)
    step = max(min(300, int(outcome.hours * 3600 / outcome.numerics["steps"] / 4)), 1)
    trials: dict[str, tuple[Plant, str | None]] = {f"steps of at most {step} s": (plant, f"{step} s")}
    trials |= {
        f"{name} in {2 * count} parts": (_divided(plant, name, 2 * count), None)
        for name, count in outcome.parts.items()
    }
    rows, warnings = [], []
    for done, (label, (other, cap)) in enumerate(trials.items(), 1):
        summary = result_of(other, run_plant(other, weather, cap)).summary
        changes = [
            _change(base.summary["output"]["energy_kwh"], summary["output"]["energy_kwh"]),
            _change(base.summary["solar_heat_kwh"], summary["solar_heat_kwh"]),
        ]
        sound = max(map(abs, changes)) <= TOLERANCE
        rows.append([label, *(f"{change:+.2%}" for change in changes), "ok" if sound else "over 1 %"])
        if not sound:
            advice = f"Run it with --step {step}s." if cap else "Raise that count."
            warnings.append(f"The result moves by over 1 % with {label}. {advice}")
        progress(done / len(trials))
    rows.append([f"books close to {outcome.numerics['worst_residual']:.0e}", "", "", "ok"])
    return rows, [*base.summary["warnings"], *warnings, *design_warnings(base)]


def audit_laws(plant: Plant, progress: Callable[[float], None]) -> tuple[list[list[str]], list[str]]:
    """A row for each law, with the number of trials and a verdict; and a warning for each breach."""
    bench = Bench(plant, _sunniest_days(weather_of(plant)))
    rows, warnings = [], []
    for number, law in LAWS.items():
        found, stopped = [], False
        try:
            for finding in findings(bench, number):
                found.append(finding)
        except (InputError, SimulationError) as error:
            stopped = True
            warnings.append(f"Law {number} was not tried in full, because a variant of the plant does not run: {error}")
        broken = [str(finding) for finding in found if not finding.kept]
        verdict = f"{len(broken)} broken" if broken else "stopped" if stopped else "ok" if found else "does not apply"
        rows.append([f"{number}. {law.title}", str(len(found)), verdict])
        warnings += broken
        progress(number / len(LAWS))
    return rows, warnings


def _sunniest_days(weather: Weather) -> Weather:
    """On which most of a solar plant is at work."""
    per_day, days = 86400 // weather.step, int(weather.hours // 24)
    if days <= LAW_DAYS or 86400 % weather.step:
        return weather
    daily = (weather.dni + weather.ghi)[: days * per_day].reshape(days, per_day).sum(axis=1)
    return weather.part(24 * int(np.convolve(daily, np.ones(LAW_DAYS), "valid").argmax()), 24 * LAW_DAYS)


def _change(before: float, after: float) -> float:
    return (after - before) / max(abs(before), abs(after), 1e-9)


def _divided(plant: Plant, name: str, count: int) -> Plant:
    part = plant.components[name]
    finer = Part(part.type, part.parameters.model_copy(update={part.type.resolution or "": count}))
    return replace(plant, layout=replace(plant.layout, parts=plant.components | {name: finer}))


def design_warnings(result: Result) -> Iterator[str]:
    for name, totals in result.summary["components"].items():
        kind = result.plant.components[name].type
        if issubclass(kind, Hub) and kind.has_capacity:
            stored = result.hourly[f"{name}.stored_kwh"].to_numpy()
            settled = stored[len(stored) // 10 :]  # past the first filling
            cycles = np.abs(np.diff(settled)).sum() / 2 / (np.ptp(settled) or np.inf) * 8760 / len(settled)
            if cycles < FEW_CYCLES:
                yield f"{name}: it hardly cycles, {cycles:.0f} times a year. It may be too large, or never charged."
        dumped = sum(totals.get(key, 0.0) for key in DUMPED)
        if dumped > MUCH_DUMPED * (dumped + totals["out_kwh"]) > 0:
            yield f"{name}: {dumped / (dumped + totals['out_kwh']):.0%} of what it could give is dumped."
        if (
            totals["type"] != "grid"
            and kind.ports
            and max(abs(totals["in_kwh"]), abs(totals["out_kwh"])) < 1e-6
            and kind.terms
        ):
            yield f"{name}: no energy ever passes through it."
