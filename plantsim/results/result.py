"""The result of a run, and its folder."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from plantsim.economics.drivers import drivers
from plantsim.errors import InputError
from plantsim.plant import held
from plantsim.plant.inputs import inputs_of
from plantsim.plant.loading import load_plant
from plantsim.plant.outline import wiring_of
from plantsim.plant.plant import Plant
from plantsim.plant.series import hourly_series
from plantsim.report.record import Record
from plantsim.results import folder
from plantsim.results.flows import flows_of
from plantsim.results.outcome import Outcome
from plantsim.results.summary import FORMAT, statement_of, summary_of, venture_of
from plantsim.results.tables import by_hour, by_month, totals_of
from plantsim.results.terms import terms_of
from plantsim.textfiles import read_text

if TYPE_CHECKING:
    from plantsim.report.plots import Plots

SUMMARY, MARK, WORKBOOK, SETTLED = "summary.json", "details.json", "results.xlsx", "settled.csv"
FILES = ("hourly.csv", "monthly.csv", "cashflow.csv", "plant.yaml", SUMMARY, "report.html", MARK, SETTLED)


@dataclass(frozen=True, eq=False, repr=False)
class Result(Record):
    """A run's figures and tables, and the plant that gave them."""

    _plant: Callable[[], Plant]
    _plant_files: dict[str, str | bytes] | None = field(default=None)  # of a saved result, whose plant may not load

    @cached_property
    def plant(self) -> Plant:
        return self._plant()

    @property
    def plot(self) -> Plots:
        """The report's figures, such as `result.plot.sankey()`."""
        from plantsim.report.plots import Plots

        return Plots(self)

    def save(self, directory: str | os.PathLike[str], *, xlsx: bool = False) -> None:
        """Write the result folder. Files that plantsim did not write are left alone, and edited ones set aside."""
        from plantsim.report.run_page import run_page

        texts: dict[str, str | bytes] = {
            "hourly.csv": folder.csv_text(self.hourly),
            "monthly.csv": folder.csv_text(self.monthly),
            "cashflow.csv": folder.csv_text(self.cashflow.set_index("year")),
            **(self._plant_files or self.plant._files()),
            SUMMARY: folder.json_text(self.summary),
            "report.html": run_page(self),
        }
        if self.settled is not None:
            texts[SETTLED] = folder.csv_text(self.settled)
        mark = Path(directory, MARK)
        folder.check_free(mark.parent, [*texts, MARK, *[WORKBOOK] * xlsx], folder.listed_in(mark))
        folder.write(mark, self._details, texts, keep=[WORKBOOK] * xlsx)
        if xlsx:
            self._add_workbook(mark)

    def _add_workbook(self, mark: Path) -> None:
        """It comes last and alone, so that its failure costs no other file."""
        from plantsim.report.workbook import workbook

        path = mark.with_name(WORKBOOK)
        try:
            folder.write(mark, self._details, {WORKBOOK: workbook(self)}, keep=folder.listed_in(mark))
        except (InputError, OSError) as error:  # openpyxl builds its sheets in temporary files
            fault = f"{path}: cannot be written: {error.strerror or error}." if isinstance(error, OSError) else error
            old = f" The {WORKBOOK} there is from an earlier run; close it if it is open." * path.exists()
            raise InputError(f"{fault} The other results are in {mark.parent}.{old}") from None

    def __repr__(self) -> str:
        output = self.summary["output"]
        return f"<Result of {self.summary['name']}: {output['energy_kwh']:,.0f} kWh of {output['kind']}>"

    def _repr_html_(self) -> str:
        from plantsim.report.run_page import notebook_view

        return notebook_view(self)


def check_folder(directory: Path, xlsx: bool) -> None:
    """Before a run: would its result be refused there?"""
    folder.check_free(directory, [*FILES, *[WORKBOOK] * xlsx], folder.listed_in(directory / MARK))


def _itself(plant: Plant) -> Plant:
    return plant


def _outline(hourly: pd.DataFrame) -> dict[str, Any]:
    return {"start": hourly.index[0].isoformat(), "columns": len(hourly.columns)}


def result_of(plant: Plant, outcome: Outcome) -> Result:
    first, venture = statement_of(plant, outcome, outcome.journal), venture_of(plant, outcome)
    summary, cashflow = summary_of(plant, outcome, venture)
    own, settled = by_hour(plant, first, outcome.hourly.index), None
    hourly, monthly = pd.concat([own, outcome.hourly], axis=1), by_month(own, outcome.hourly)
    if outcome.settled is not None and outcome.settled_hourly is not None:
        own = by_hour(plant, statement_of(plant, outcome, outcome.settled), outcome.settled_hourly.index)
        settled = pd.concat([own, outcome.settled_hourly], axis=1)
    summary["components"] = totals_of({name: part.type.type_name for name, part in plant.components.items()}, monthly)
    venture = venture if summary["lcoe"]["value"] is not None else None
    summary["drivers"] = drivers(venture) if venture else None
    summary["flows"] = flows_of(plant, outcome, summary)
    details = {"wiring": wiring_of(plant.layout), "inputs": inputs_of(plant), "components": outcome.details}
    details["hourly"] = _outline(hourly)
    details["terms"] = terms_of(venture) if venture else {}
    details["series"] = hourly_series(plant, outcome.start, outcome.hours)
    return Result(summary, hourly, monthly, cashflow, settled, details, partial(_itself, plant))


def load_result(directory: str | os.PathLike[str], *, allow_plugins: bool = False) -> Result:
    """A saved result. Only its `plant` needs the files that the run read, such as the weather."""
    path = Path(directory)
    summary = _json(path / SUMMARY)
    if not isinstance(summary.get("version"), int) or "plantsim" not in summary:
        raise InputError(f"{path / SUMMARY}: this is not the summary of a plantsim run.")
    if summary["version"] > FORMAT:
        raise InputError(f"{path}: it was written by plantsim {summary['plantsim']}, in a newer format. Upgrade.")
    hourly, monthly, cashflow = (_table(path / name) for name in FILES[:3])
    details = _json(path / MARK)
    _check_hours(path / FILES[0], hourly, summary["hours"], summary, details)
    settled = _table(path / SETTLED) if summary.get("settled") else None
    if settled is not None:
        _check_hours(path / SETTLED, settled, summary["hours"], summary["settled"], details)
    plant = partial(load_plant, (path / "plant.yaml").absolute(), allow_plugins=allow_plugins)
    text = read_text(path / "plant.yaml")
    data = {name: (path / name).read_bytes() for name in held.NAME.findall(text) if (path / name).is_file()}
    return Result(
        summary, hourly, monthly, cashflow.reset_index(), settled, details, plant, {"plant.yaml": text, **data}
    )


def _check_hours(
    path: Path, table: pd.DataFrame, hours: float, figures: dict[str, Any], details: dict[str, Any]
) -> None:
    """Give the table its times, and hold it against the summary."""
    try:
        table.index = pd.DatetimeIndex(pd.to_datetime(table.index, format="ISO8601"), freq="h", name="time")
        output = table["plant.output_kw"]
        agrees = abs(output.sum() - figures["output"]["energy_kwh"]) <= 1e-6 * output.abs().sum()
        whole = len(table) >= hours and _outline(table) == details["hourly"] and agrees
    except (ValueError, KeyError, TypeError):
        whole = False
    if not whole:
        raise InputError(f"{path}: its hours or columns do not match {SUMMARY}. It has been edited or cut short.")


def _json(path: Path) -> dict[str, Any]:
    text = read_text(path, 10**9)
    try:
        return dict(json.loads(text))
    except (ValueError, TypeError) as error:
        raise InputError(f"{path}: it is damaged: {error}.") from None


def _table(path: Path) -> pd.DataFrame:
    text = read_text(path, 10**10)
    try:
        table = pd.read_csv(io.StringIO(text), index_col=0).astype(float)
        if table.index.name not in ("time", "month", "year") or not np.isfinite(table.to_numpy()).all():
            raise ValueError("a column or a value is missing")
    except ValueError as error:
        raise InputError(f"{path}: it is no longer as plantsim wrote it: {str(error).strip()}.") from None
    return table.rename(columns=lambda name: name[1:] if folder.as_text(name[1:]) == name else name)
