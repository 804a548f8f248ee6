"""YAML as plain data that remembers its lines.

Built from the parser's events, so that no tag can run code, limits apply before anything grows, and
YAML 1.1's readings of `no`, `08:00`, `010` and `1e3` never arise.
"""

import math
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml

from plantsim.errors import InputError
from plantsim.textfiles import read_text

MAX_BYTES = 1_000_000
MAX_DEPTH = 30
MAX_VALUES = 100_000  # with every alias counted in full
LONGEST_KEPT = 50_000  # characters of a text whose nodes are kept for the next reading

_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None}
_NUMBER = re.compile(r"[+-]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_ODD_SPACES = re.compile("[\t\x0b\x0c\x85\xa0\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u2060\ufeff]")


@dataclass(frozen=True)
class Node:
    """A scalar, a list of nodes or a dict of nodes. Aliases share nodes, so never change one in place."""

    value: Any
    origin: str  # "plant.yaml:14"; for a mapping's value, the line of its key
    text: str | None = None  # a scalar as it was written: a name such as 1.10 is not the number 1.1
    changed_by: str = ""  # what has patched this value, or one inside it

    @property
    def where(self) -> str:
        """The place to begin an error with."""
        return f"{self.origin} ({self.changed_by})" if self.changed_by else self.origin

    def plain(self) -> Any:
        """The data without its lines."""
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items()}
        if isinstance(self.value, list):
            return [node.plain() for node in self.value]
        return self.value

    def child(self, key: str | int) -> "Node | None":
        if isinstance(self.value, list):
            return self.value[key] if isinstance(key, int) and 0 <= key < len(self.value) else None
        return self.value.get(key) if isinstance(self.value, dict) else None

    def nearest(self, keys: Iterable[str | int]) -> "Node":
        """The node at `keys`, or the last one on the way there."""
        node = self
        for key in keys:
            if (child := node.child(key)) is None:
                break
            node = child
        return node


def read_yaml(path: str | os.PathLike[str], problems: list[str] | None = None) -> Node:
    """A YAML file. Faults that leave it readable go to `problems` if given, to be raised with others."""
    return parse_yaml(read_text(path, MAX_BYTES), Path(path).name, problems)


def parse_yaml(text: str, name: str, problems: list[str] | None = None) -> Node:
    """The text of a file called `name`."""
    if len(text) <= LONGEST_KEPT:
        with suppress(InputError):
            return _faultless(text, name)
    return _Reader(text, name, numbered=True).read(problems)


@lru_cache(maxsize=8)
def _faultless(text: str, name: str) -> Node:
    return _Reader(text, name, numbered=True).read(None)


def read_value(text: str, origin: str) -> Node:
    """One value typed outside a file: `5 m`, `12`, `null`, `{width: 2 m}`."""
    if len(text) > MAX_BYTES:
        raise InputError(f"{origin}: the value is larger than the limit of {MAX_BYTES / 1e6:g} MB.")
    text = text.strip()
    if text.startswith(("{", "[", '"', "'")):
        return _Reader(text, origin, numbered=False).read(None)
    return Node(_scalar(text), origin, text)


def _scalar(text: str) -> Any:
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if len(text) <= 30 and _NUMBER.fullmatch(text) and math.isfinite(float(text)):
        return int(text) if text.lstrip("+-").isdigit() else float(text)
    return text


class _Reader:
    def __init__(self, text: str, name: str, *, numbered: bool) -> None:
        self.name = name
        self.numbered = numbered
        self.text = self._plain_spaces(_INVISIBLE.sub("", text))
        self.events: Iterator[Any] = yaml.parse(self.text, Loader=yaml.SafeLoader)
        self.anchors: dict[str, tuple[Node, int, int]] = {}  # with its count of values and its height
        self.problems: list[str] = []
        self.values = 0
        self.deepest = 0

    def read(self, problems: list[str] | None) -> Node:
        try:
            root = self._document()
        except yaml.MarkedYAMLError as error:
            raise InputError(*self.problems, self._syntax_problem(error)) from None
        except yaml.reader.ReaderError as error:
            where = self._line(self.text.count("\n", 0, error.position))
            raise InputError(f"{where}: remove the control character U+{error.character:04X}.") from None
        if problems is not None:
            problems += self.problems
        elif self.problems:
            raise InputError(*self.problems)
        return root

    def _line(self, index: int) -> str:
        return f"{self.name}:{index + 1}" if self.numbered else self.name

    def _plain_spaces(self, text: str) -> str:
        indents = [re.findall(r"^[ \t]*(?=[^\s#])", line) for line in text.split("\n")]
        tabbed = next((i for i, found in enumerate(indents) if found and "\t" in found[0]), None)
        # A tab's width is known only where nothing is indented with spaces.
        if tabbed is not None and any(found and found[0].startswith(" ") for found in indents):
            raise InputError(f"{self._line(tabbed)}: this line is indented with a tab. Use spaces throughout.")
        text = re.sub(r"(?m)^\t+", lambda tabs: "    " * len(tabs[0]), text)
        return _ODD_SPACES.sub(" ", text)

    def _next(self) -> Any:
        try:
            return next(self.events)
        except (ValueError, OverflowError):  # PyYAML lets these out for an escape beyond Unicode
            raise InputError(f"{self.name}: a backslash code is not valid. Use single quotes.") from None

    def _document(self) -> Node:
        self._next()
        if isinstance(self._next(), yaml.StreamEndEvent):
            return Node(None, self._line(0))
        root = self._node(self._next(), 1)
        self._next()
        while isinstance(start := self._next(), yaml.DocumentStartEvent):
            if getattr(self._next(), "value", None) != "":
                where = self._line(start.start_mark.line if start.start_mark else 0)
                raise InputError(f'{where}: "---" starts a second document. A file holds only one.')
            self._next()
        return root

    def _count(self, values: int, depth: int, where: str) -> None:
        self.values += values
        self.deepest = max(self.deepest, depth)
        if self.values > MAX_VALUES:
            raise InputError(f"{where}: more than the limit of {MAX_VALUES:,} values, counting aliases in full.")
        if depth > MAX_DEPTH:
            raise InputError(f"{where}: nested deeper than the limit of {MAX_DEPTH} levels.")

    def _node(self, event: Any, depth: int) -> Node:
        where = self._line(event.start_mark.line)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise InputError(f'{where}: "*{event.anchor}" needs a complete "&{event.anchor}" before it.')
            node, values, height = self.anchors[event.anchor or ""]
            self._count(values, depth + height, where)
            return node
        if event.tag not in (None, "tag:yaml.org,2002:str"):
            tag = event.tag.replace("tag:yaml.org,2002:", "!!")
            raise InputError(f'{where}: tags such as "{tag}" are not read. Remove it, or quote the value.')
        values_before, deepest_before, self.deepest = self.values, self.deepest, 0
        self._count(1, depth, where)
        if isinstance(event, yaml.MappingStartEvent):
            node = Node(self._mapping(depth), where)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Node(self._sequence(depth), where)
        elif re.search("[\ud800-\udfff]", event.value):
            raise InputError(f"{where}: a backslash code is not valid. Use single quotes.")
        else:
            node = Node(event.value if event.style or event.tag else _scalar(event.value), where, event.value)
        if event.anchor:
            self.anchors[event.anchor] = (node, self.values - values_before, self.deepest - depth)
        self.deepest = max(self.deepest, deepest_before)
        return node

    def _splits_number(self, event: Any) -> bool:
        """Whether the event begins right after a comma that stands between two digits."""
        start = event.start_mark.index
        return re.fullmatch(r"\d,\d", self.text[max(start - 2, 0) : start + 1]) is not None

    def _comma_problem(self, event: Any) -> None:
        start = event.start_mark.index
        before = re.split(r"[\[{:\n]|,(?!\d)", self.text[max(start - 60, 0) : start - 1])[-1]
        after = re.split(r"[\]}\n]|,(?!\d)", self.text[start : start + 60])[0]
        problem = (
            f'{self._line(event.start_mark.line)}: the comma splits "{before.lstrip()},{after.rstrip()}", since '
            "inside { } or [ ] a comma ends a value. Write numbers with a decimal point and no grouping, or quote "
            "the value. Put a space after other commas."
        )
        if problem not in self.problems:
            self.problems.append(problem)

    def _sequence(self, depth: int) -> list[Node]:
        items, tight = [], []
        while not isinstance(event := self._next(), yaml.SequenceEndEvent):
            items.append(self._node(event, depth + 1))
            if self._splits_number(event):
                tight.append(event)
        # [1,2,3] is three numbers, but [0,5], [0,5, 0,7] and [1,200,000] may not be what they seem.
        is_grouped = any(re.match(r"\d{3}(?!\d)", event.value) for event in tight)
        if tight and (is_grouped or len(items) == 2 or len(tight) < len(items) - 1):
            self._comma_problem(tight[0])
        return items

    def _mapping(self, depth: int) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        lines: dict[str, int] = {}
        while not isinstance(event := self._next(), yaml.MappingEndEvent):
            key, where = self._node(event, depth + 1).text, self._line(event.start_mark.line)
            if key is None:
                raise InputError(f"{where}: a key must be a name, not a list or a mapping.")
            node = replace(self._node(self._next(), depth + 1), origin=where)
            if node.text == "" and self._splits_number(event):
                self._comma_problem(event)
            elif node.text == "" and ":" in key:
                self.problems.append(f'{where}: put a space after the colon in "{key}".')
            elif key in lines:
                first = f", first on line {lines[key]}" if self.numbered else ""
                self.problems.append(f'{where}: "{key}" is given twice{first}. Keep one.')
            else:
                entries[key], lines[key] = node, event.start_mark.line + 1
        return self._merged(entries)

    def _merged(self, entries: dict[str, Node]) -> dict[str, Node]:
        if (merge := entries.pop("<<", None)) is None:
            return entries
        inherited: dict[str, Node] = {}
        for source in merge.value if isinstance(merge.value, list) else [merge]:
            if not isinstance(source.value, dict):
                raise InputError(f'{merge.where}: "<<" merges mappings. Write "<<: *name".')
            for key, node in source.value.items():
                inherited.setdefault(key, node)
        return inherited | entries

    def _syntax_problem(self, error: yaml.MarkedYAMLError) -> str:
        problem, context = error.problem or "", error.context or ""
        # The parser notices an open bracket or a missing colon only later, so point at where it began.
        began = any(word in context for word in ("flow mapping", "flow sequence", "quoted", "simple key"))
        mark = error.context_mark if began and error.context_mark else error.problem_mark
        line = mark.line if mark else 0
        if "escape" in problem:
            advice = "Write file names with / or in single quotes"
        elif "'`'" in problem:
            advice = "Remove the ``` lines that came with the pasted text"
        elif "quoted" in context:
            advice = "A quotation mark is left open"
        elif "flow" in context:
            advice = "Check that each { and [ is closed, and that commas separate the entries"
        elif "simple key" in context:
            advice = 'Write "key: value", with a space after the colon'
        elif "mapping values" in problem:
            above = max(line - 1, 0)
            earlier = self.text.split("\n")[above].strip()[:60]
            if re.match(r"\w+:\S", earlier):
                return f'{self._line(above)}: put a space after the colon in "{earlier}".'
            advice = 'Check the indentation here and the colon in the line above, and quote text that holds ": "'
        elif "block" in context:
            advice = "Check the indentation: entries of one level start in the same column"
        else:
            advice = "Quote a value that starts with a sign"
        return f"{self._line(line)}: not valid YAML ({problem}). {advice}."


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_text(self, text: str) -> yaml.ScalarNode:
        # Quote what this module would read as something else, such as 1e3, as well as what YAML 1.1 would.
        style = None if _scalar(text) == text else "'"
        return self.represent_scalar("tag:yaml.org,2002:str", text, '"' if _ODD_SPACES.search(text) else style)


_Dumper.add_representer(str, _Dumper.represent_text)


def to_yaml(data: Any) -> str:
    """Text that `read_yaml` turns into the same plain data."""
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=110)
