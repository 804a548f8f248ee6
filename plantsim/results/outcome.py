"""What a run leaves behind before any price is applied: plain data, which can be kept and priced again."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd

from plantsim.engine.component import Component
from plantsim.engine.ports import LinkPort
from plantsim.engine.terms import Kind
from plantsim.physics import ZERO_CELSIUS
from plantsim.results.faults import faults_of
from plantsim.runs.books import Period
from plantsim.runs.journal import Journal
from plantsim.runs.parties import Party
from plantsim.runs.run import Run
from plantsim.weather import Weather


@dataclass(frozen=True)
class Outcome:
    hourly: pd.DataFrame  # the weather's and the components' columns
    journal: Journal
    settled_hourly: pd.DataFrame | None  # None where the first year stands for the plant's life
    settled: Journal | None
    settling: dict[str, Any]  # the rest of the run's `Settling`
    parties: dict[str, Party]
    start: datetime
    hours: float
    weather: dict[str, Any]
    sizes: dict[str, dict[str, float]]
    parts: dict[str, int]  # how finely each divided component was
    solar_heat_kwh: float
    exergy_kwh: dict[str, float]  # destroyed, by component
    loops: list[list[tuple[str, float]]]  # as in `Run`
    links: list[tuple[str, str, float]]
    numerics: dict[str, float]
    warnings: tuple[str, ...]
    idle: list[dict[str, str]]  # as in `Run`
    short: dict[str, str]
    details: dict[str, dict[str, dict[str, list[float]]]]  # by component, table and column
    baseline: "Outcome | None" = None
    dispatch: dict[str, Any] | None = None
    fault_current: dict[str, Any] | None = None


def outcome_of(run: Run, weather: Weather) -> Outcome:
    def table(period: Period) -> pd.DataFrame:
        hours = pd.date_range(run.first_hour, periods=period.hours, freq="h", name="time")
        return pd.DataFrame(period.table.T, hours, list(period.names), copy=False)

    settling = run.settling
    faults, fault_warnings = faults_of(run)
    return Outcome(
        hourly=table(run.first),
        journal=run.first.journal,
        settled_hourly=table(settling.period) if settling else None,
        settled=settling.period.journal if settling else None,
        settling={key: value for key, value in vars(settling).items() if key != "period"} if settling else {},
        parties=run.parties,
        start=weather.start,
        hours=int(weather.hours) if weather.hours.is_integer() else weather.hours,
        weather={
            "name": weather.name,
            "latitude": weather.latitude,
            "longitude": weather.longitude,
            "dni_kwh_m2": float(weather.dni.sum()) * weather.step / 3.6e6,
            "ghi_kwh_m2": float(weather.ghi.sum()) * weather.step / 3.6e6,
            "mean_temperature_c": float(weather.temperature.mean()) - ZERO_CELSIUS,
            "synthetic": weather.synthetic,
            **{key: weather.description.get(key) for key in ("format", "time_offset_minutes", "quality")},
        },
        sizes={name: component.sizes() for name, component in run.components.items()},
        parts={name: component.parts for name, component in run.components.items() if component.resolution},
        solar_heat_kwh=sum(_solar_heat(run, component) for component in run.components.values()),
        exergy_kwh={name: exergy / 3.6e6 for name, exergy in run.destroyed.items()},
        loops=run.loops,
        links=run.links,
        idle=run.idle,
        short=run.short,
        details={
            name: {
                kind: {key: values.round(4).tolist() for key, values in table.items()} for kind, table in own.items()
            }
            for name, component in run.components.items()
            if (own := component.details())
        },
        numerics={"worst_residual": run.worst_residual, "steps": run.steps, "passes": run.passes},
        warnings=(*weather.warnings, *run.warnings, *fault_warnings),
        fault_current=faults,
    )


def _solar_heat(run: Run, component: Component) -> float:
    """kWh that it gives to its fluid, less a compressor's; or that it absorbs, if it makes its own product."""
    lit = any(isinstance(p, LinkPort) and p.kind == "light" and not p.sends for p in component.ports)
    if not (lit or component.reports(Kind.SUN)) or component.product == "electricity":
        return 0.0

    def kwh(column: str) -> float:
        return float(np.sum(run.first.hourly.get(f"{component.name}.{column}", 0.0)))

    if component.product:
        return kwh("sunlight_kw") - kwh("optical_loss_kw")
    return run.heat_given[component.name] / 3.6e6 - kwh("compressor_kw") + kwh("shell_loss_kw")
