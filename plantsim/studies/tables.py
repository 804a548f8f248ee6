"""The studies that run a fixed list of cases: compare and sweep."""

import math
import os
from collections.abc import Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from plantsim.errors import InputError
from plantsim.studies.study import BASE, MAX_CASES, Case, Options, PlantPath, Study, changes_of, frame
from plantsim.studies.values import label, values_of
from plantsim.weather import Weather


def listed(given: Any) -> list[Any]:
    return [] if given is None else list(given) if isinstance(given, list | tuple) else [given]


def compare(
    plants: PlantPath | Sequence[PlantPath],
    scenarios: str | Sequence[str] | None = None,
    weather: PlantPath | Weather | Sequence[PlantPath | Weather] | None = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """A row for each plant, scenario and weather file, with its differences from the first.

    One plant alone is compared with all of its scenarios. The scenario "base" is the plant as it stands.
    """
    paths, names, files = listed(plants), listed(scenarios), listed(weather)
    with Study("compare", options) as study:
        own = {path: study.plant(Case({}, path, None, _weather(files[:1]))).scenario_names for path in paths}
        if len(paths) == 1 and not files and len(names) < 2:  # one case would have nothing to differ from
            names = [None, *(names or own[paths[0]])]
        cases = []
        for path, name, file in product(paths, names or [None], files or [None]):
            scenario = None if name == BASE and name not in own[path] else name
            changes = _weather([file] if file is not None else [])
            if scenario is not None and scenario not in own[path]:
                study.plant(Case({}, path, scenario, changes))  # raises, with the nearest name
            words = {"plant": _short(path, paths), "scenario": name or BASE, "weather": _short(file, files)}
            told = [words[key] for key, many in zip(words, (paths, names, files), strict=True) if len(many) > 1]
            cases.append(Case({"case": ", ".join(told) or words["plant"], **words}, path, scenario, changes))
        study.require_one(cases)
        table = frame(study.run(cases))
        return study.finish({"cases": _with_differences(table)})


def _weather(files: list[Any]) -> dict[str, object]:
    if files and not isinstance(files[0], Weather) and not Path(files[0]).is_file():
        raise InputError(f"weather {files[0]}: there is no such file.")
    return changes_of({"weather": files[0]} if files else {})


def _short(path: object, among: Sequence[object]) -> str:
    """A file's name, or all that was given where names are shared."""
    if path is None or isinstance(path, Weather):
        return path.name if path else ""
    stems = [Path(other).stem for other in among if isinstance(other, str | os.PathLike)]
    return Path(str(path)).stem if stems.count(Path(str(path)).stem) == 1 else str(path)


def _with_differences(table: pd.DataFrame) -> pd.DataFrame:
    """Output and LCOE change by a share, and only between like with like; CUF and solar fraction by a difference."""
    first = table.iloc[0]
    alike = table["kind"] == first["kind"]
    energy = "energy_kwh" if table["hours"].nunique() == 1 else "annual_kwh"
    changes = {
        "energy_change": (table[energy] / (first[energy] or math.nan) - 1).where(alike),
        "cuf_change": table["cuf"] - first["cuf"],
        "solar_fraction_change": table["solar_fraction"] - first["solar_fraction"],
        "lcoe_change": (table["lcoe"] / (first["lcoe"] or math.nan) - 1).where(
            alike & (table["currency"] == first["currency"])
        ),
    }
    at = list(table.columns).index("error")
    return pd.concat([table.iloc[:, :at], pd.DataFrame(changes), table.iloc[:, at:]], axis=1)


def sweep(
    plant: PlantPath, vary: Mapping[str, object], scenario: str | None = None, **options: Unpack[Options]
) -> pd.DataFrame:
    """A row for each combination of the values in `vary`, whose last path changes fastest.

    `vary` maps dotted paths, "weather" or "scenario" to a list, or to text such as "2m..6m:5".
    """
    if not isinstance(vary, Mapping) or not vary:
        raise InputError('A sweep needs something to vary, such as "components.store.height=2m..6m:5".')
    axes = {path: values_of(path, given) for path, given in vary.items()}
    if (count := math.prod(map(len, axes.values()))) > MAX_CASES:
        raise InputError(f"{count:,} cases are more than the limit of {MAX_CASES:,}.")
    if scenario and "scenario" in axes:
        raise InputError("Give a scenario or vary it, not both.")
    cases = []
    for values in product(*axes.values()):
        changes = dict(zip(axes, values, strict=True))
        labels = {path: label(value) for path, value in changes.items()}
        name = changes.pop("scenario", scenario)
        cases.append(Case(labels, plant, None if name is None else str(name), changes_of(changes)))
    with Study("sweep", options) as study:
        study.require_one(cases)
        return study.finish({"cases": frame(study.run(cases))})
