"""The commands that work with a logger's file."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from plantsim.cli import options
from plantsim.cli.options import Json, PlantFile, Scenario, Settings, WeatherFile, warn
from plantsim.errors import InputError
from plantsim.progress import progress

if TYPE_CHECKING:
    from plantsim.plant.plant import Plant
    from plantsim.replay.bench import Reading
    from plantsim.report.comparison_page import Comparison

Component = Annotated[str, typer.Argument(metavar="COMPONENT", help="Its name in the plant file.")]
Conditions = Annotated[Path, typer.Argument(metavar="CONDITIONS.csv", help="time, inlet_c, flow_kg_s, ...")]
Steady = Annotated[bool, typer.Option("--steady", help="Each row is an independent steady instant.")]
Columns = Annotated[list[str] | None, typer.Option("--column", metavar="OURS=THEIRS", help="Such as inlet_c=T_in.")]
Fluids = Annotated[list[str] | None, typer.Option("--fluid", metavar="PORT=NAME", help="Where nothing names it.")]
Where = Annotated[list[str] | None, typer.Option("--where", metavar="TEST", help='Rows to compare: "shadowed == 0".')]
Stamps = Annotated[str | None, typer.Option("--stamps", metavar="start|middle|end", help="Of each logged interval.")]


def _pairs(option: str, entries: list[str] | None, example: str) -> dict[str, str]:
    pairs = [entry.partition("=") for entry in entries or ()]
    if wrong := next((pair for pair in pairs if not all(pair)), None):
        raise InputError(f'{option} {"".join(wrong)}: expected two names, such as "{example}".')
    return {one.strip(): other.strip() for one, _, other in pairs}


def reading_of(
    columns: list[str] | None, where: list[str] | None, stamps: str | None, order: str | None, fluids: Fluids = None
) -> Reading:
    from plantsim.replay.bench import Reading

    named = _pairs("--fluid", fluids, "primary=glycol")
    return Reading(_pairs("--column", columns, "inlet_c=T_in"), where or (), stamps, order, named)


def _load(
    path: Path, scenario: str | None, settings: Settings, weather: Path | None, plugins: bool, **site: Any
) -> Plant:
    from plantsim.plant.loading import load_bench

    settings = [
        *(settings or ()),
        *(f"weather.{key}={value}" for key, value in options.weather_settings(**site).items()),
    ]
    return load_bench(path, scenario, options.overrides_of(settings, weather), plugins)


def _check_out(out: Path | None, inputs: Sequence[Path | None], example: str) -> None:
    if out and out.resolve() in [path.resolve() for path in inputs if path]:
        raise InputError(f"--out {out}: this is an input, and would be lost. Choose another name.")
    if out and out.is_dir():
        raise InputError(f"--out {out}: this is a folder. Name a file, such as {out / example}.")


def report_comparison(title: str, comparison: Comparison, warnings: list[str], folder: Path | None) -> dict[str, Any]:
    """Show it on standard error, and write its page."""
    from plantsim.cli.screens import table
    from plantsim.replay.comparison import figures_of
    from plantsim.report.comparison_page import comparison_page, comparison_rows
    from plantsim.results.folder import write

    data = {"columns": (figures := figures_of(comparison)), "warnings": warnings}
    print(table(comparison_rows(figures), "<>>>>>>"), file=sys.stderr)
    if folder:
        write(folder / "comparison.json", data, {"report.html": comparison_page(title, comparison, figures, warnings)})
        print(f"Open {folder / 'report.html'} in a browser for the comparison.", file=sys.stderr)
    return data


def rig(
    plant_file: PlantFile,
    component: Component,
    conditions: Conditions,
    out: Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Default: standard output.")] = None,
    steady: Steady = False,
    report: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the comparison's plots there.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the comparison, in place of the table.")] = False,
    columns: Columns = None,
    fluids: Fluids = None,
    where: Where = None,
    stamps: Stamps = None,
    date_order: options.DateOrder = None,
    latitude: options.Latitude = None,
    longitude: options.Longitude = None,
    timezone: options.Timezone = None,
    weather: WeatherFile = None,
    scenario: Scenario = None,
    settings: Settings = None,
    plugins: options.AllowPlugins = False,
) -> None:
    """Run one component alone on measured conditions."""
    from plantsim.replay.bench import Bench
    from plantsim.results.folder import csv_text, json_text
    from plantsim.writing import write_recorded

    plant = _load(
        plant_file, scenario, settings, weather, plugins, latitude=latitude, longitude=longitude, timezone=timezone
    )
    _check_out(out, (conditions, plant_file, plant.weather), "rig.csv")
    bench = Bench(plant, component, conditions, steady, reading_of(columns, where, stamps, date_order, fluids))
    if (report or as_json) and not bench.compares:
        raise InputError(f'{conditions.name}: no column is named like "measured.outlet_c". Map one with --column.')
    if out:
        write_recorded(out.parent, {out.name: csv_text(bench.written())})
    elif not as_json:
        print(csv_text(bench.written()), end="", flush=True)
    if bench.compares:
        data = report_comparison(f"{component} against {conditions.name}", bench.comparison(), bench.warnings, report)
        print(json_text(data) * as_json, end="")
    warn(bench.warnings)


def fit(
    plant_file: PlantFile,
    component: Component,
    conditions: Conditions,
    vary: Annotated[list[str] | None, typer.Option(metavar="PARAMETER", help="To fit, such as a1.")] = None,
    as_json: Json = False,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.yaml", help='The plant, with the scenario "fitted".')
    ] = None,
    steady: Steady = False,
    columns: Columns = None,
    fluids: Fluids = None,
    where: Where = None,
    stamps: Stamps = None,
    date_order: options.DateOrder = None,
    latitude: options.Latitude = None,
    longitude: options.Longitude = None,
    timezone: options.Timezone = None,
    weather: WeatherFile = None,
    scenario: Scenario = None,
    settings: Settings = None,
    plugins: options.AllowPlugins = False,
) -> None:
    """Fit a component's parameters to measurements."""
    from plantsim.replay.bench import Bench
    from plantsim.replay.fitting import fit_on
    from plantsim.results.folder import json_text
    from plantsim.writing import write_recorded
    from plantsim.yamlfiles import to_yaml

    plant = _load(
        plant_file, scenario, settings, weather, plugins, latitude=latitude, longitude=longitude, timezone=timezone
    )
    _check_out(out, (conditions, plant_file, plant.weather), "fitted.yaml")
    with progress(f"Fitting {component}"):
        found = fit_on(
            Bench(plant, component, conditions, steady, reading_of(columns, where, stamps, date_order, fluids)),
            vary or (),
        )
    fitted = {"scenarios": {"fitted": found["scenario"]}}
    print(json_text(found) if as_json else f"{_fit_screen(found)}\n\n{to_yaml(fitted)}", end="", flush=True)
    if out:
        write_recorded(out.parent, {out.name: to_yaml(plant.to_data() | fitted)})
    warn(found["warnings"])


def _fit_screen(found: Mapping[str, Any]) -> str:
    from plantsim.cli.screens import table
    from plantsim.money import figure

    rows = [["parameter", "start", "fitted", "95 % from", "to", "unit"]]
    for name, own in found["parameters"].items():
        cells = ("any" if own[key] is None else figure(own[key]) for key in ("start", "value", "low", "high"))
        rows.append([name, *cells, own["unit"]])
    errors = [["RMSE of", "before", "fitted", "on days left out"]]
    for name, own in found["errors"].items():
        errors.append([name, *(figure(each["rmse"], 3) if each["rows"] else "" for each in own.values())])
    return f"{table(rows, '<>>>><')}\n\n{table(errors, '<>>>')}"
