"""The commands."""

import shlex
import sys
from itertools import product
from pathlib import Path
from typing import Annotated

import typer

from plantsim.cli import measurements, options, studies, workbench
from plantsim.cli.options import Json, PlantFile, Scenario, Settings, Step, WeatherFile, load, warn
from plantsim.errors import InputError, suggestion
from plantsim.progress import progress
from plantsim.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Simulate solar-thermal plants of any layout: hourly energy balances, CUF and LCOE."""


@app.command()
def run(
    plant_file: PlantFile,
    weather: WeatherFile = None,
    scenario: Scenario = None,
    settings: Settings = None,
    step: Step = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Default: results/PLANT[-SCENARIO].")] = None,
    xlsx: Annotated[bool, typer.Option("--xlsx", help="Also write the tables as a workbook.")] = False,
    latitude: options.Latitude = None,
    longitude: options.Longitude = None,
    timezone: options.Timezone = None,
    time_shift: options.TimeShift = None,
    date_order: options.DateOrder = None,
    dni_from_ghi: options.DniFromGhi = False,
    plugins: options.AllowPlugins = False,
    measured: Annotated[Path | None, typer.Option(metavar="FILE", help="A log to compare the run with.")] = None,
    columns: measurements.Columns = None,
    where: measurements.Where = None,
    stamps: measurements.Stamps = None,
) -> None:
    """Simulate a plant, print a summary and write the result folder."""
    from plantsim.cli.screens import run_screen
    from plantsim.compiled import WHY_INTERPRETED
    from plantsim.results.folder import folder_name
    from plantsim.results.result import check_folder
    from plantsim.results.simulation import simulate

    site = options.weather_settings(latitude=latitude, longitude=longitude, timezone=timezone)
    site |= options.weather_settings(time_shift=time_shift, date_order=date_order, dni_from_ghi=dni_from_ghi)
    settings = [*(settings or ()), *(f"weather.{key}={value}" for key, value in site.items())]
    plant = load(plant_file, scenario, settings, weather, plugins)
    out = out or Path("results", folder_name(plant_file.stem, scenario))
    check_folder(out, xlsx)
    if (columns or where or stamps) and not measured:
        raise InputError("--column, --where and --stamps say how to read a log. Give one with --measured FILE.")
    if WHY_INTERPRETED:
        print(f"The step is not compiled, so this is slower: {WHY_INTERPRETED}.", file=sys.stderr)
    with progress(f"Simulating {plant.name}") as advance:
        result = simulate(plant, step=step, progress=advance)
    result.save(out, xlsx=xlsx)
    print(run_screen(result), flush=True)
    warn(result.summary["warnings"])
    print(f"Results are in {out}. Open {out / 'report.html'} in a browser.", file=sys.stderr)
    if measured:
        from plantsim.replay.whole_plant import compare_hours

        reading = measurements.reading_of(columns, where, stamps, date_order)
        comparison, notes = compare_hours(plant, result.hourly, measured, reading)
        measurements.report_comparison(f"{plant.name} against {measured.name}", comparison, notes, out / "measured")
        warn(notes)


@app.command()
def check(
    plant_file: PlantFile,
    weather: WeatherFile = None,
    scenario: Scenario = None,
    settings: Settings = None,
    plugins: options.AllowPlugins = False,
    deep: Annotated[bool, typer.Option("--deep", help="Also simulate, to test the numerics and the design.")] = False,
) -> None:
    """Validate a plant, its scenarios and its weather."""
    from plantsim.cli.screens import check_screen, table
    from plantsim.plant.loading import load_plant
    from plantsim.results.simulation import prepare

    plant = load(plant_file, scenario, settings, weather, plugins)
    problems: list[str] = []
    for name in () if scenario else plant.scenario_names:
        try:
            load(plant_file, name, None, weather, plugins)
        except InputError as error:
            problems += error.problems
    if plant.uncertainty:
        from plantsim.studies.exceedance import value_at

        for (path, uncertain), share in product(plant.uncertainty.items(), (0.1, 0.9)):
            try:
                changes = options.overrides_of(settings, weather) | {path: value_at(uncertain, share)}
                load_plant(plant_file, scenario, changes, allow_plugins=plugins)
            except InputError as error:
                problems += [f"uncertainty: {problem.removeprefix('--set: ')}" for problem in error.problems]
    if problems:
        raise InputError(*dict.fromkeys(problems))
    warnings = prepare(plant)
    print(check_screen(plant))
    if deep:
        from plantsim.studies.audit import audit, audit_laws

        with progress("Testing the numerics") as advance:
            rows, warnings = audit(plant, advance)
        print(f"\n{table([['test', 'output', 'solar heat', ''], *rows], '<>><')}")
        with progress("Testing the laws") as advance:
            rows, breaches = audit_laws(plant, advance)
        print(f"\n{table([['law', 'trials', ''], *rows], '<><')}")
        warnings += breaches
    warn(warnings)


@app.command()
def export(
    plant_file: PlantFile,
    fmu: Annotated[Path, typer.Option("--fmu", metavar="FILE", help="The FMU to write.", show_default=False)],
    inputs: Annotated[
        list[str] | None, typer.Option("--input", metavar="NAME", help="A setting, such as boiler.enabled. Repeat it.")
    ] = None,
    outputs: Annotated[
        list[str] | None, typer.Option("--output", metavar="NAME", help="A column, such as tank.top_c. Repeat it.")
    ] = None,
    weather: WeatherFile = None,
    scenario: Scenario = None,
    settings: Settings = None,
    step: Step = None,
    plugins: options.AllowPlugins = False,
) -> None:
    """Make a plant a co-simulation FMU, for another tool to run."""
    from plantsim.export.packing import export_fmu

    export_fmu(load(plant_file, scenario, settings, weather, plugins), fmu, inputs or (), outputs or (), step)
    print(f"Wrote {fmu}. Whatever runs it needs Python with plantsim[fmi] {__version__}.", file=sys.stderr)


app.command("app")(workbench.workbench)
app.command()(measurements.rig)
app.command()(measurements.fit)


@app.command("weather")
def describe_weather(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="In any format that plantsim reads.")],
    as_json: Json = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a report with quality plots there.")] = None,
    latitude: options.Latitude = None,
    longitude: options.Longitude = None,
    altitude: Annotated[str | None, typer.Option(metavar="HEIGHT", help="Such as 217m.")] = None,
    timezone: options.Timezone = None,
    stamps: Annotated[str | None, typer.Option(metavar="start|middle|end", help="Of each row's interval.")] = None,
    time_shift: options.TimeShift = None,
    date_order: options.DateOrder = None,
    column: Annotated[list[str] | None, typer.Option(metavar="QUANTITY=NAME", help="Such as dni=Beam.")] = None,
    dni_from_ghi: options.DniFromGhi = False,
    horizon: Annotated[Path | None, typer.Option(metavar="FILE", help="Of azimuth and elevation.")] = None,
    longest_gap: Annotated[str | None, typer.Option(metavar="TIME", help="That is filled; by default 6h.")] = None,
) -> None:
    """Read a weather file, describe it and check its quality."""
    from plantsim.cli.screens import weather_screen
    from plantsim.results.folder import json_text, write
    from plantsim.weather import read_weather

    columns = {key: name or None for key, _, name in (entry.partition("=") for entry in column or ())}
    settings = options.weather_settings(latitude=latitude, longitude=longitude, altitude=altitude, timezone=timezone)
    settings |= options.weather_settings(stamps=stamps, time_shift=time_shift, date_order=date_order)
    settings |= options.weather_settings(columns=columns or None, dni_from_ghi=dni_from_ghi, longest_gap=longest_gap)
    weather = read_weather(file, **settings | options.weather_settings(horizon=horizon and str(horizon)))
    print(json_text(dict(weather.description)).rstrip() if as_json else weather_screen(weather.description))
    warn(weather.warnings)
    if out:
        from plantsim.report.weather_page import weather_page

        write(out / "weather.json", weather.description, {"report.html": weather_page(weather)})
        print(f"Open {out / 'report.html'} in a browser.", file=sys.stderr)


@app.command()
def init(
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="It is made if need be.")],
    example: Annotated[str | None, typer.Option("--from", metavar="NAME", help="Only this one, such as dairy.")] = None,
    weather: Annotated[
        Path | None, typer.Option(metavar="FILE", help="With --from: your site's. It is named, not copied.")
    ] = None,
) -> None:
    """Copy the examples to a folder, or start from one."""
    from plantsim.shipped import copy_examples, start_from

    if weather:
        from plantsim.weather import read_weather

        if not example:
            raise InputError("--weather needs the example to start from, such as --from hotel.")
        warn(read_weather(weather).warnings)
    if example:
        path = start_from(example, directory, weather)
    else:
        copy_examples(directory)
        path = directory / "plants" / "solar_furnace.yaml"
    print(f"Try: plantsim run {shlex.quote(path.as_posix())}")


for study in (studies.compare, studies.sweep, studies.risk, studies.optimize):
    app.command()(study)


@app.command()
def components(
    type_name: Annotated[str | None, typer.Argument(metavar="[TYPE]", help="Describe this one.")] = None,
    as_json: Json = False,
) -> None:
    """List the component types, or one type's parameters and ports."""
    from plantsim.cli.screens import catalogue_screen, type_screen
    from plantsim.plant.reference import reference
    from plantsim.results.folder import json_text

    types = reference()
    if type_name is not None and type_name not in types:
        raise InputError(f'There is no component type "{type_name}".{suggestion(type_name, types)}')
    if as_json:
        print(json_text(types[type_name] if type_name else types), end="")
    else:
        print(type_screen(types[type_name]) if type_name else catalogue_screen(types))


@app.command()
def validate(as_json: Json = False) -> None:
    """Rerun the published cases: reference, value and tolerance."""
    from dataclasses import asdict

    from plantsim.cli.screens import validation_screen
    from plantsim.results.folder import json_text
    from plantsim.validation import all_cases

    with progress("Rerunning the published cases") as advance:
        cases = all_cases(advance)
    rows = [asdict(case) | {"passed": case.passed, "basis": case.basis} for case in cases]
    print(json_text(rows).rstrip() if as_json else validation_screen(cases))
    if any(case.failed for case in cases):
        raise typer.Exit(1)
