"""A delimited file or a workbook as rows of text, read in pieces so that a long one fits in memory."""

import csv
import io
import unicodedata
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime, time, timedelta
from itertools import islice
from pathlib import Path

import numpy as np

from plantsim.errors import InputError, suggestion
from plantsim.physics import FloatArray
from plantsim.textfiles import SEPARATOR_LINE, Row, decimal_mark_of, guess_delimiter, number_in, read_bytes

MAX_BYTES = 200_000_000
MAX_ROWS = 1_100_000  # two years at one minute, or 30 at fifteen
MAX_COLUMNS = 2000
HEAD, PIECE = 200, 20_000  # rows
BLANKS = frozenset(("", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "---", "missing", "#value!", "#div/0!"))


class Sheet:
    """`head` holds the first rows, in which a format looks for its header."""

    title = ""  # in its workbook
    others: Sequence[str] = ()

    def __init__(self, name: str, rows: Callable[[], Iterator[Row]], delimiter: str = ",") -> None:
        self.name, self.rows, self.delimiter = name, rows, delimiter
        self.head = list(islice(rows(), HEAD))
        if not self.head:
            raise InputError(f"{name}: the file is empty.")
        if max(len(row.cells) for row in self.head) > MAX_COLUMNS:
            raise InputError(f"{name}: it has more than the limit of {MAX_COLUMNS} columns.")

    @classmethod
    def of_text(cls, name: str, text: str) -> "Sheet":
        if text.count("\n") > 2 * MAX_ROWS:
            raise too_long(name)
        text = unicodedata.normalize("NFKC", text)  # full-width digits and brackets
        if declared := SEPARATOR_LINE.match(text):
            text = "\n" + text[declared.end() :]
        delimiter = declared[1] if declared else guess_delimiter(text)
        lines = text.split("\n")
        return cls(name, lambda: _split(name, lines, delimiter), delimiter)._unwrapped()

    @classmethod
    def of_workbook(cls, path: Path, title: str | None = None) -> "Sheet":
        """The sheet of this title, or else the longest."""
        import openpyxl

        data = io.BytesIO(read_bytes(path, MAX_BYTES))
        try:
            if sum(entry.file_size for entry in zipfile.ZipFile(data).infolist()) > 5 * MAX_BYTES:
                raise too_long(path.name)
            sheets = openpyxl.load_workbook(data, read_only=True, data_only=True).worksheets
            titles = [sheet.title for sheet in sheets]
            if title is not None and title not in titles:
                raise InputError(f'{path.name}: there is no sheet "{title}".{suggestion(title, titles)}')
            chosen = sheets[titles.index(title)] if title else max(sheets, key=lambda sheet: sheet.max_row or 0)
            values = chosen.iter_rows(values_only=True)
            lines = ["\x1f".join(map(_cell_text, row)) for row in islice(values, 2 * MAX_ROWS)]
        except InputError:
            raise
        except Exception:  # openpyxl has no error of its own for a damaged file
            raise InputError(
                f"{path.name}: this is no xlsx workbook that can be read. Save or unpack it as CSV."
            ) from None
        sheet = cls(path.name, lambda: _trimmed(enumerate((line.split("\x1f") for line in lines), 1)))._unwrapped()
        sheet.title, sheet.others = chosen.title, [other for other in titles if other != chosen.title]
        return sheet

    def _unwrapped(self) -> "Sheet":
        """A spreadsheet that was given the wrong delimiter keeps each whole line in its first cell."""
        if all(len(row.cells) == 1 for row in self.head) and any(mark in self.head[-1].cells[0] for mark in ",;\t"):
            lines = [row.cells[0] for row in self.rows()]
            delimiter = guess_delimiter("\n".join(lines[:HEAD]))
            return Sheet(self.name, lambda: _split(self.name, lines, delimiter), delimiter)
        return self

    def pieces(self, after_line: int) -> Iterator[list[Row]]:
        rows = (row for row in self.rows() if row.line > after_line and not row.cells[0].startswith("#"))
        count = 0
        while piece := list(islice(rows, PIECE)):
            if (count := count + len(piece)) > MAX_ROWS:
                raise too_long(self.name)
            yield piece

    def numbers(self, rows: Sequence[Row], texts: Sequence[str], label: str) -> FloatArray:
        """One column's cells in `rows`; NaN where they are blank."""
        joined = "".join(texts)
        if "," not in joined and "_" not in joined:
            try:
                return np.array(list(map(float, texts)))
            except ValueError:
                pass
        sample = [cell for row in rows[:: max(len(rows) // 500, 1)] for cell in row.cells]
        mark = decimal_mark_of([*texts, *sample], self.delimiter)
        values = {text: number_in(text, mark) for text in set(texts)}
        for row, text in zip(rows, texts, strict=True):
            if np.isnan(values[text]) and text.lower() not in BLANKS:
                hint = " Its comma could mark decimals or thousands." if "," in text else ""
                raise InputError(f'{self.name}:{row.line}: {label}: "{text[:40]}" is not a number.{hint}')
        return np.array([values[text] for text in texts])

    def number(self, row: Row, text: str, label: str) -> float:
        """A value in the header, where a comma can only be a decimal mark."""
        value = number_in(text.strip().replace(",", "."), ".")
        if not np.isfinite(value):
            raise InputError(f'{self.name}:{row.line}: {label}: "{text[:40]}" is not a number.')
        return value


def is_workbook(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return path.is_file() and file.read(4) == b"PK\x03\x04"
    except OSError:
        return False  # reading it as text will say why


def too_long(name: str) -> InputError:
    return InputError(f"{name}: it is longer than the limit of {MAX_ROWS:,} rows. Split it, or average it to hours.")


def cells(rows: Sequence[Row], column: int) -> list[str]:
    return [row[column] if column < len(row) else "" for _, row in rows]


def _split(name: str, lines: list[str], delimiter: str) -> Iterator[Row]:
    def split(line: str) -> list[str]:  # line by line, so that a stray quotation mark swallows nothing
        return (
            next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            if '"' in line
            else line.split(delimiter)
        )

    try:
        yield from _trimmed(enumerate(map(split, lines), 1))
    except csv.Error as error:
        raise InputError(f"{name}: a row cannot be split: {error}.") from None


def _trimmed(rows: Iterable[tuple[int, list[str]]]) -> Iterator[Row]:
    for line, raw in rows:
        row = list(map(str.strip, raw))
        while row and not row[-1]:
            row.pop()
        if row:
            yield Row(line, row)


def _cell_text(value: object) -> str:
    if isinstance(value, datetime):
        if value.year <= 1900:  # a time of day, and 24:00 above all
            return _cell_text(value - datetime(1899, 12, 31))
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, time):
        return _cell_text(
            timedelta(hours=value.hour, minutes=value.minute, seconds=value.second + value.microsecond / 1e6)
        )
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return "" if value is None else str(value)
