"""Text files and delimited tables, as people and spreadsheets save them."""

import codecs
import csv
import difflib
import io
import math
import os
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plantsim.errors import InputError

FilePath = str | os.PathLike[str]

MAX_BYTES = 100_000_000  # a year at one-minute steps takes about half of this

_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_DIGIT_GAPS = re.compile(r"(?<=\d)[ \u00a0\u202f'’](?=\d{3}(?!\d))")

_WINDOWS_1252, _WINDOWS_1250 = "cp1252", "cp1250"
# Each double-byte page, with the standard that holds its everyday characters and their last lead byte
_DOUBLE = {
    "gb18030": ("gb2312", 0xD7),
    "cp932": ("shift_jis", 0x98),
    "cp949": ("euc_kr", 0xC8),
    "cp950": ("big5", 0xC6),
}
_PAGES = ("cp1251", "cp1256", "cp1253", "cp1255", *_DOUBLE, _WINDOWS_1250, "cp1254", _WINDOWS_1252)
_SAMPLE = 2000  # words

_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][\x40-\xff]*")
_SIGNS = frozenset("\u00a0«»“”„‘’–—…•·°±²³µ×÷€£¥§©®™¼½¾¿¡")
# Western words hold at most three accented letters in a row, and those only beside plain ones
_OTHER_SCRIPT = re.compile(r"[^\0-\x7f]{4,}|(?<![A-Za-z])[^\0-\x7f]{3}(?![A-Za-z])")
_PAIRS = re.compile(r"(?:[ƒ‚][@-~]){2}|(?:[¤-¿][@-~¡-þ]){3}")  # Shift-JIS and Big5, whose second bytes may be ASCII
# Polish and Slovak letters that Windows-1252 shows as signs inside a word
_POLISH = re.compile(r"[a-zà-ÿ]{2}[³¹¿¾][a-zà-ÿ]|[A-Z][a-zà-ÿ]?[³¹¿¾][a-zà-ÿ]{2}|[£¯¼][a-zà-ÿ]{3}|[a-z]Ÿ")


def read_text(path: FilePath, max_bytes: int = MAX_BYTES) -> str:
    """The text of a file in Unicode or a Windows code page, with `\\n` for every kind of line end."""
    data = read_bytes(Path(path), max_bytes)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: this is a workbook or an archive, not text. Save or unpack it as CSV.")
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        text = None
    if text is None or _CONTROL.search(text):
        raise InputError(f"{path}: this is not a text file, or it is damaged. Save it as UTF-8 text.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def user_path(name: object) -> Path:
    """A file's name as someone wrote it, with backslashes or a home folder's ~."""
    try:
        path = Path(str(name).replace("\\", "/")).expanduser()
        path.resolve()
    except (OSError, ValueError, RuntimeError):
        raise InputError(f"{str(name)!r} is not a usable file name.") from None
    return path


def read_bytes(path: Path, max_bytes: int) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Name a file in it.")
        with path.open("rb") as file:
            data = b"" if (too_large := path.stat().st_size > max_bytes) else file.read(max_bytes + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file.{_similar_file(path)}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    if too_large or len(data) > max_bytes:  # a pipe has no size until it is read
        raise InputError(f"{path}: the file is larger than the limit of {max_bytes / 1e6:g} MB.")
    return data


def _similar_file(path: Path) -> str:
    try:
        names = [entry.name for entry in path.parent.iterdir()]
    except OSError:
        return ""
    close = difflib.get_close_matches(path.name, names, n=1, cutoff=0.75)
    return f' Did you mean "{close[0]}"?' if close else ""


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    # Unmarked UTF-16 shows by the zero in every other byte of its digits and Latin letters.
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return data.decode("utf-16-be" if even > odd else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode(_code_page(data))


def _code_page(data: bytes) -> str:
    """Windows-1252 wherever that gives Western words, since a few accents are too little for a detector."""
    words = list(dict.fromkeys(_words(data)))
    sample = b" ".join(words)
    western = sample.decode(_WINDOWS_1252, errors="replace")
    if not _PAIRS.search(western) and not any(map(_is_foreign, _OTHER_SCRIPT.findall(western))):
        if "\ufffd" not in western and not _POLISH.search(western):
            return _WINDOWS_1252
        if re.search(rb"[a-z]", sample) and "\ufffd" not in sample.decode(_WINDOWS_1250, errors="replace"):
            return _WINDOWS_1250
    from charset_normalizer import from_bytes

    repeated = (sample + b" ") * (1 + 64 // len(sample))  # it does not judge a text of a few bytes
    matches = from_bytes(repeated, cp_isolation=list(_PAGES), preemptive_behaviour=False)
    ranks = [
        (_rare_share(str(match), page), round(match.chaos, 2), -match.coherence, _PAGES.index(page))
        for match in matches
        for page in match.could_be_from_charset
        if page in _PAGES
    ]
    return _PAGES[min(ranks)[-1]] if ranks else _WINDOWS_1252


def _words(data: bytes) -> Iterator[bytes]:
    """The first words that are not ASCII: the numbers of a table would drown them."""
    lines = (line for line in data.splitlines() if not line.isascii())
    words = (word for line in lines for word in _WORD.findall(line))
    return (word for _, word in zip(range(_SAMPLE), words, strict=False))


def _is_foreign(run: str) -> bool:
    """Quotation marks and signs stand in rows in Western text too, as in `±½°`, but are few."""
    signs = sum(character in _SIGNS for character in run)
    spacing = sum(character in "\u00a0«»“”„‘’–—…•·" for character in run)
    return len(set(run)) > 1 and (len(run) - signs >= 3 or len(run) - spacing >= 4)


def _rare_share(text: str, page: str) -> float:
    """Almost any bytes are valid in a double-byte page, but the wrong one makes rare characters of them."""
    if page not in _DOUBLE:
        return 0.0
    standard, last = _DOUBLE[page]
    codes = [character.encode(standard, errors="replace") for character in text if not character.isascii()]
    return sum(len(code) != 2 or code[0] > last for code in codes) / len(codes)


class Row(NamedTuple):
    """A row that holds something: its line in the file, and its trimmed cells up to the last filled one."""

    line: int
    cells: list[str]


def read_rows(path: FilePath) -> list[Row]:
    """The rows of a table delimited by commas, semicolons, tabs or bars, titles and header included."""
    return _split(read_text(path), path)[0]


def _split(text: str, path: FilePath) -> tuple[list[Row], str]:
    if declared := SEPARATOR_LINE.match(text):
        delimiter, text = declared[1], "\n" + text[declared.end() :]
    else:
        delimiter = guess_delimiter(text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], 1
    try:
        for raw in reader:
            cells = list(map(str.strip, raw))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                rows.append(Row(line, cells))
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{path}:{line}: cannot split this row. Is a quotation mark left open?") from None
    if not rows:
        raise InputError(f"{path}: the file is empty.")
    return rows, delimiter


def guess_delimiter(text: str) -> str:
    """The delimiter found in most lines. The comma loses ties, as it may be a decimal mark."""
    unquoted = re.sub(r'"[^"]*"', "", text[:200_000])
    lines = [line.strip(" ") for line in unquoted.split("\n", 200)[:200]]
    lines = [line for line in lines if line and not line.startswith("#")]
    counts = {mark: sum(mark in line.strip("\t") for line in lines) for mark in ";\t|,"}
    best = max(counts, key=counts.__getitem__)
    if best == "," and max(counts[mark] for mark in ";\t|") > counts[","] / 2:
        return max(";\t|", key=counts.__getitem__)  # the extra commas are those of title rows
    return best if counts[best] else ","


def _key(name: str) -> str:
    """A column name without the case and spacing that vary from one writer to the next."""
    return re.sub(r"[\s_-]+", "_", name.strip().casefold())


class Table:
    """Named columns under a header row. Names match in any case, with spaces or underscores."""

    def __init__(
        self, path: FilePath, header: Row, rows: list[Row], titles: Sequence[Row] = (), delimiter: str = ","
    ) -> None:
        self.path = path
        self.header = header
        self.rows = rows
        self.titles = titles  # whatever stands above the header
        self.delimiter = delimiter
        self._keys = [_key(name) for name in header.cells]

    @classmethod
    def read(cls, path: FilePath, expected: Sequence[str]) -> "Table":
        """The table under the first row that holds all the `expected` column names."""
        rows, delimiter = _split(read_text(path), path)
        index = _find_header(path, rows, expected)
        header = rows[index]
        body = [row for row in rows[index + 1 :] if not _is_comment(row)]
        if not body:
            raise InputError(f"{path}:{header.line}: there are no rows under the header.")
        for row in body:
            if len(row.cells) > len(header.cells):
                raise InputError(
                    f"{path}:{row.line}: {len(row.cells)} values under {len(header.cells)} column names. "
                    "Name every column, and write decimal points if commas separate the columns."
                )
        return cls(path, header, body, rows[:index], delimiter)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._keys

    @property
    def names(self) -> list[str]:
        """The column names in lower case, with underscores for spaces and hyphens."""
        return [key for key in self._keys if key]

    def where(self, index: int) -> str:
        """`file:line` of the data row `index`, to begin an error with."""
        return f"{self.path}:{self.rows[index].line}"

    def texts(self, name: str) -> list[str]:
        """A column's cells; an empty one is the empty string."""
        count = self._keys.count(_key(name))
        if count != 1:
            fault = f'{count} columns are named "{name}"' if count else _missing(name, self.header)
            raise InputError(f"{self.path}:{self.header.line}: {fault}.")
        column = self._keys.index(_key(name))
        return [cells[column] if column < len(cells) else "" for _, cells in self.rows]

    def floats(self, name: str, low: float = -math.inf, high: float = math.inf) -> NDArray[np.float64]:
        """A column of finite numbers from `low` to `high`."""
        texts = self.texts(name)
        values = self._numbers(texts)
        bad = np.flatnonzero(~(np.isfinite(values) & (values >= low) & (values <= high)))
        if bad.size:
            first = int(bad[0])
            others = f" {bad.size - 1} more rows of this column are at fault." if bad.size > 1 else ""
            fault = self._fault(texts[first], values[first], low, high)
            raise InputError(f"{self.where(first)}: {name}: {fault}.{others}")
        return values

    def _numbers(self, texts: list[str]) -> NDArray[np.float64]:
        if self._decimal_mark != "," and "_" not in "".join(texts):  # float() would read 1_0 as 10
            try:
                return np.array(list(map(float, texts)))
            except ValueError:
                pass
        return np.array([number_in(text, self._decimal_mark) for text in texts])

    def _fault(self, text: str, value: float, low: float, high: float) -> str:
        if not text:
            return "the value is missing"
        if math.isfinite(value):
            return f"{text} is below {low:g}" if value < low else f"{text} is above {high:g}"
        if self._decimal_mark is None and math.isfinite(number_in(text, ",")):
            return f'the comma in "{text}" may mark decimals or thousands. Write it with a decimal point'
        if any(math.isfinite(number_in(text, mark)) for mark in ".,"):
            return f'"{text}" does not have the decimal mark of the other values. Use one mark throughout'
        return f'"{text}" is not a number'

    @cached_property
    def _decimal_mark(self) -> str | None:
        """What the whole table shows its decimal mark to be; None if it has only the likes of 1,234."""
        return decimal_mark_of([cell for _, cells in self.rows for cell in cells], self.delimiter)


def decimal_mark_of(cells: Sequence[str], delimiter: str) -> str | None:
    """The decimal mark that the cells show, or None where a comma could also group thousands."""
    text = "\n".join(cells)
    if "," not in text:
        return "."
    for mark, other in (".,", ",."):
        # A group of thousands has three digits, and follows neither a zero nor four digits.
        decimals = rf"[{mark}](\d{{1,2}}|\d{{4,}})|(0|\d{{4,}}|[\d{other}]+[{other}]\d+)[{mark}]\d+"
        if re.search(rf"^[-+−]?([\d{other}]*(?=[{mark}]))?({decimals})([eE][-+]?\d+)?$", text, re.MULTILINE):
            return mark
    if re.search(r"^[-+−]?\d{1,3}(,\d{2,3})+,\d{3}$", text, re.MULTILINE):  # no number has two decimal marks
        return "."
    return "," if delimiter == ";" else None


def number_in(text: str, decimal_mark: str | None) -> float:
    """The number in a cell, or NaN."""
    text = _DIGIT_GAPS.sub("", text.replace("−", "-"))
    if decimal_mark:
        group = "," if decimal_mark == "." else "."
        if group in text:
            # Indian grouping (12,34,567) has pairs before the last three digits.
            if not re.fullmatch(
                rf"[-+]?[1-9]\d{{0,2}}([{group}]\d{{2,3}})*[{group}]\d{{3}}([{decimal_mark}]\d*)?", text
            ):
                return math.nan
            text = text.replace(group, "")
        text = text.replace(decimal_mark, ".")
    try:
        return math.nan if "_" in text else float(text)
    except ValueError:
        return math.nan


def _find_header(path: FilePath, rows: list[Row], expected: Sequence[str]) -> int:
    wanted = {_key(name) for name in expected}
    found = [len(wanted.intersection(map(_key, row.cells))) for row in rows[:100]]
    index = found.index(max(found))
    if found[index] == len(wanted):
        return index
    if not found[index]:
        raise InputError(f"{path}: no header row. Expected a row with the names {', '.join(expected)}.")
    header = rows[index]
    present = set(map(_key, header.cells))
    absent = [name for name in expected if _key(name) not in present]
    raise InputError(*(f"{path}:{header.line}: {_missing(name, header)}." for name in absent))


def _missing(name: str, header: Row) -> str:
    return f'no column "{name}". The columns are {", ".join(filter(None, header.cells))}'


def _is_comment(row: Row) -> bool:
    return len(row.cells) == 1 and row.cells[0].startswith("# ")  # with more cells, it may be a label
