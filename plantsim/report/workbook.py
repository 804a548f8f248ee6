"""A result as an Excel workbook."""

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from plantsim.errors import InputError
from plantsim.report.live_sheet import Cell, live_rows
from plantsim.report.record import Record

MOST_ROWS, MOST_COLUMNS = 1_048_575, 16_383


def _flat(data: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(data, Mapping | list):
        for key, item in data.items() if isinstance(data, Mapping) else enumerate(data):
            yield from _flat(item, f"{path}.{key}" if path else str(key))
    else:
        yield path, data


def _text(sheet: Any, words: str, bold: bool = False) -> Any:
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", words))
    cell.data_type, cell.quotePrefix = "s", True  # never a formula, even once the user edits it
    cell.font = Font(bold=bold)
    return cell


def _sheet(book: Workbook, title: str, heads: Sequence[str], rows: Iterable[Sequence[Any]], first_width: int) -> None:
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "B2"
    for place, head in enumerate(heads):
        sheet.column_dimensions[get_column_letter(place + 1)].width = max(len(head) + 2, 16) if place else first_width

    sheet.append([_text(sheet, head, bold=True) for head in heads])
    for row in rows:
        sheet.append([_text(sheet, value) if isinstance(value, str) else value for value in row])


def _live_sheet(book: Workbook, rows: list[list[Cell]]) -> None:
    sheet = book.create_sheet("Live cash flow")
    sheet.freeze_panes = "B1"
    for place in range(max(map(len, rows))):
        sheet.column_dimensions[get_column_letter(place + 1)].width = 16 if place else 52

    def written(cell: Cell) -> Any:
        if isinstance(cell.value, str) and cell.role != "formula":
            return _text(sheet, cell.value, cell.role == "head")
        number = WriteOnlyCell(sheet, cell.value)
        number.number_format, number.font = cell.format, Font(color="0000FF" if cell.role == "input" else None)
        return number

    for row in rows:
        sheet.append([written(cell) for cell in row])


def workbook(result: Record) -> bytes:
    hourly = result.hourly
    if len(hourly) > MOST_ROWS or len(hourly.columns) > MOST_COLUMNS:
        raise InputError("The hourly table is larger than a worksheet can be. Leave out --xlsx, and use hourly.csv.")
    book = Workbook(write_only=True)
    _sheet(book, "Summary", ["figure", "value"], _flat({k: v for k, v in result.summary.items() if k != "flows"}), 48)
    # Excel has no time zones
    zone, years = f"time (UTC{hourly.index[0]:%z})", {"Hourly": hourly, "Settled year": result.settled}
    hours = {name: t.tz_localize(None).rename_axis(zone).reset_index() for name, t in years.items() if t is not None}
    tables: dict[str, pd.DataFrame] = {"Monthly": result.monthly.reset_index(), "Cash flow": result.cashflow}
    for title, table in (tables | hours).items():
        _sheet(book, title, list(table.columns), table.itertuples(index=False, name=None), 20)
        if title == "Cash flow" and (terms := result._details.get("terms")):
            _live_sheet(book, live_rows(result.summary, terms))
    inputs = ([section, *row] for section, rows in result._details["inputs"].items() for row in rows)
    _sheet(book, "Inputs", ["section", "input", "value", "origin", "meaning"], inputs, 32)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()
