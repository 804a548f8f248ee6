"""Find the header, the units and the rows of data in a sheet as people lay it out."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.series.labels import is_unit_cell, plain, split_label
from plantsim.textfiles import Row, read_text
from plantsim.weather.sheet import BLANKS, MAX_BYTES, Sheet, cells, is_workbook

MONTH = re.compile(
    r"(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?"
    r"|dec(ember)?)(?![a-z])",
    re.IGNORECASE,
)
WEEKDAY = re.compile(r"(mon|tue(s)?|wed(nes)?|thu(r|rs)?|fri|sat(ur)?|sun)(day)?(?![a-z])", re.IGNORECASE)
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,' ]*([eE][-+]?\d+)?")
_CURRENCY = re.compile(r"^(rs\.?|inr|[₹$€£]) ?(?=-?\d)|/-$", re.IGNORECASE)
_STAMP = re.compile(r"\d{4} ?hrs?$|\d{1,4}([-/.:]\d|[- ]?[a-z]{3}|(st|nd|rd|th) | ?[ap]\.?m)|\d{8}[t_ ]", re.IGNORECASE)
_TOTAL = re.compile(
    r"((grand|sub|annual|yearly|monthly|daily|day|year|[qh][1-4]|fy)[ -]?)?"
    r"(totals?|sum|average|avg|mean|max(imum)?|min(imum)?|peak)\b|annual$|year$",
    re.IGNORECASE,
)


@dataclass
class Table:
    sheet: Sheet
    names: list[str]  # empty where it has no header
    units: list[str]  # from a row under the names
    rows: list[Row]
    notes: list[str] = field(default_factory=list)
    titles: str = ""

    @property
    def name(self) -> str:
        return self.sheet.name

    def where(self, row: int) -> str:
        return f"{self.name}:{self.rows[row].line}"

    def texts(self, column: int) -> list[str]:
        return cells(self.rows, column)

    def numbers(self, column: int) -> FloatArray:
        """NaN where a cell is blank."""
        texts = self.texts(column)
        if not "".join(texts).replace(".", "").isdigit():
            texts = [_bare(text) for text in texts]
        dotted = [row for row, text in enumerate(texts) if "." in text] if self.sheet.delimiter == ";" else []
        if (
            dotted
            and all(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", texts[row]) for row in dotted)
            and "," not in "".join(texts)
        ):
            doubt = f'the point in "{texts[dotted[0]]}" could mark decimals or thousands'
            if len(dotted) < sum(text not in ("", "0") for text in texts):
                raise InputError(f"{self.where(dotted[0])}: {doubt}. Save the numbers without digit grouping.")
            self.notes.append(f"{doubt}, and is taken to mark decimals")
        return self.sheet.numbers(self.rows, texts, self.names[column] or f"column {column + 1}")

    def unit_of(self, column: int) -> str:
        return self.stated_unit(column) or split_label(self.names[column])[1]

    def stated_unit(self, column: int) -> str:
        """In brackets or in a row of its own, as against a name's ending, which may only look like one."""
        bracketed = re.search(r"[(\[]", self.names[column]) and split_label(self.names[column])[1]
        return bracketed or self.units[column].strip("()[] -")

    def shape_of(self, column: int) -> str:
        """What most of its first filled cells are: "number", "time" or "text"; or "" if it is empty."""
        shapes = Counter(filter(None, map(shape, cells(self.rows[:: len(self.rows) // 200 + 1], column))))
        return shapes.most_common(1)[0][0] if shapes else ""

    def find(self, name: str) -> int | None:
        """The column of this name, with or without its unit."""
        for reduce in (plain, lambda text: split_label(text)[0]):
            found = [place for place, own in enumerate(self.names) if own and reduce(own) == plain(name)]
            if len(found) > 1:
                raise InputError(f'{self.name}: {len(found)} columns are named "{name}". Give each its own name.')
            if found:
                return found[0]
        return None


def _bare(cell: str) -> str:
    return "0" if cell.lower() == "nil" else _CURRENCY.sub("", cell)


def shape(cell: str) -> str:
    cell = _bare(cell)
    if cell.lower() in BLANKS:
        return ""
    if _NUMBER.fullmatch(cell) and not re.fullmatch(
        r"\d\d?\.\d\d?\.\d{2}(\d\d)?( .*)?|\d{4}\.\d\d?\.\d\d?( .*)?", cell
    ):
        return "number"
    named = MONTH.match(cell) or WEEKDAY.match(cell)
    if named and not re.search(r"[a-z]{3}", MONTH.sub("", WEEKDAY.sub("", cell)).lower().replace("utc", "")):
        return "time"
    return "time" if _STAMP.match(cell) else "text"


def open_table(path: Path, title: str | None = None) -> Table:
    if is_workbook(path):
        sheet = Sheet.of_workbook(path, title)
    elif title is not None:
        raise InputError(f'{path.name}: it is no xlsx workbook, so it has no sheet "{title}".')
    else:
        sheet = Sheet.of_text(path.name, read_text(path, MAX_BYTES))
    head = [row for row in sheet.head if not row.cells[0].startswith("# ") or len(row.cells) > 1]
    first, telling = _first_data_row(head, sheet.name)
    above, units = head[:first], []
    if logged := next((place for place, row in enumerate(above) if place and row.cells[0] == "TS"), 0):
        above, units = above[:logged], above[logged].cells  # Campbell's TOA5: names, units and processing
    elif len(above) > 1 and all(map(is_unit_cell, above[-1].cells)) and len(above[-2].cells) >= len(above[-1].cells):
        units = above.pop().cells
    table = Table(sheet, list(above[-1].cells) if above else [], list(units), [])
    table.titles = " ".join(cell for row in above[:-1] for cell in row.cells)
    if sheet.others and title is None:
        table.notes.append(
            f'its sheet "{sheet.title}" is read, and not {", ".join(sheet.others)}. To choose, set sheet'
        )
    _take_rows(table, head[first].line, telling)
    width = max(len(row.cells) for row in table.rows)
    if above and (long := next((row for row in table.rows if len(row.cells) > len(table.names)), None)):
        _refuse_split_numbers(table, long)
    table.names += [""] * (width - len(table.names))
    table.units += [""] * (len(table.names) - len(table.units))
    return table


def _refuse_split_numbers(table: Table, long: Row) -> None:
    if shape(long.cells[len(table.names)]) == "number":
        raise InputError(
            f"{table.name}:{long.line}: {len(long.cells)} values stand under {len(table.names)} names. "
            "Name every column, and write decimal points if commas separate the columns."
        )


def _first_data_row(head: Sequence[Row], name: str) -> tuple[int, int]:
    """Its place, and the column that tells data from titles and totals: that of the times, or the first of numbers."""
    for wanted in ("time", "number"):
        tail = head[len(head) // 2 :]
        counts = Counter(place for row in tail for place, cell in enumerate(row.cells) if shape(cell) == wanted)
        if columns := [place for place in sorted(counts) if counts[place] > len(tail) / 2]:
            fits = [_fits(row, columns[0], wanted) for row in head]
            wide = [fit and (wanted == "number" or len(row.cells) > 1) for fit, row in zip(fits, head, strict=True)]
            first = next((p for p in range(len(head)) if all(fits[p : p + 2])), fits.index(True))
            while first and _is_unlabelled(head[first - 1], head[first]):
                first -= 1
            if any(wide):
                return first, columns[0]
    raise InputError(f"{name}: there are no rows of numbers. Expected a header, and under it a row for each time.")


def _is_unlabelled(row: Row, data: Row) -> bool:
    """A row of data with a fault in its time must be refused by name, and not pass for the header."""
    return len(row.cells) == len(data.cells) > 1 and shape(row.cells[-1]) == "number" and not _is_total(row)


def _fits(row: Row, column: int, wanted: str) -> bool:
    return column < len(row.cells) and shape(row.cells[column]) == wanted and not _is_total(row)


def _is_total(row: Row) -> bool:
    return any(cell[:1].isalpha() and _TOTAL.match(cell) for cell in row.cells[:3]) and not row.cells[0][:1].isdigit()


def _take_rows(table: Table, first_line: int, telling: int) -> None:
    totals, ended = [], None
    for row in chain.from_iterable(table.sheet.pieces(first_line - 1)):
        cell = row.cells[telling] if telling < len(row.cells) else ""
        if cell[:1].isdigit() or (not _is_total(row) and any(shape(own) in ("number", "time") for own in row.cells)):
            if ended and cell:
                raise InputError(f'{table.name}:{ended.line}: "{ended.cells[0][:40]}" stands among the data rows.')
            table.rows += [row] * (not ended)
        elif _is_total(row):
            totals.append(row.line)
        elif len(row.cells) == 1 and not shape(cell):  # such as #N/A, in a table of one column
            table.rows.append(row)
        elif row.cells != table.names:  # joined files repeat their header
            ended = ended or row
    last = table.rows[-1]
    if len(table.rows) > 2 and not last.cells[telling if telling < len(last.cells) else 0]:
        totals.append(table.rows.pop().line)  # a sum with no label
    if totals:
        table.notes.append(f"line {totals[0]}{' and others' * (len(totals) > 1)}: a row of totals is left out")
