"""Conditions such as `roof.outlet_c - tank.bottom_c > 6 K and not plant.ambient_c < 5 degC`, parsed and never run."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from plantsim import units
from plantsim.engine.terms import unit_of
from plantsim.errors import InputError

MOST_CHARACTERS, DEEPEST = 1000, 30
COLDEST = 100.0  # K: a smaller number beside a temperature was meant as a difference
# By a column's ending: the SI unit, what it is, and an example
KINDS = {
    ending: kind
    for endings, kind in {
        "kw": ("W", "a power", "5 kW"),
        "kwh": ("J", "an energy", "20 kWh"),
        "c k": ("K", "a temperature", "50 degC"),
        "kg t": ("kg", "a mass", "100 kg"),
        "kg_s": ("kg/s", "a mass flow", "0.1 kg/s"),
        "l m3": ("m^3", "a volume", "10 m3"),
        "pa": ("Pa", "a pressure", "20 kPa"),
        "h": ("s", "a time", "0.5 h"),
        "w_m2": ("W/m2", "an irradiance", "300 W/m2"),
        "w_m2k": ("W/m2K", "a heat transfer coefficient", "5 W/m2K"),
        "pct ratio count": ("", "a plain number", "50 %"),
    }.items()
    for ending in endings.split()
}
_SIGNS = re.compile(r"<=|>=|=<|=>|[=!]=|[-+*<>≤≥()=]|(?i:and|or|not)(?![\w.])")
_NUMBER_END = re.compile(r"[<>≤≥=!)+]|(?<![\^eE])-|(?<=[a-z]e)-|(?<!\*)\*(?!\*)|\s(?i:and|or|not)\b|$")
_READING = re.compile(r"[^\s<>≤≥=!()+*]+")
_COMPARISONS = {"<": (-1, True), "<=": (-1, False), "≤": (-1, False), ">": (1, True), ">=": (1, False), "≥": (1, False)}

Tree = int | tuple[str, tuple["Tree", ...]]  # a comparison's place, or "and", "or" or "not" with its parts


@dataclass(frozen=True)
class Comparison:
    """It holds while its margin, a sum of readings and a constant in SI, is above zero."""

    factors: tuple[tuple[str, float], ...]
    constant: float
    strict: bool
    of_temperatures: bool

    def margin(self, values: Mapping[str, float]) -> float:
        margin = self.constant
        for name, factor in self.factors:
            margin += factor * values[name]
        return margin

    def holds(self, values: Mapping[str, float]) -> bool:
        margin = self.margin(values)
        return margin > 0.0 or (margin == 0.0 and not self.strict)


@dataclass(frozen=True)
class Condition:
    comparisons: tuple[Comparison, ...]
    tree: Tree

    def holds(self, truths: Sequence[bool]) -> bool:
        """Given whether each of its comparisons does."""
        return _holds(self.tree, truths)


def _holds(tree: Tree, truths: Sequence[bool]) -> bool:
    if isinstance(tree, int):
        return truths[tree]
    parts = (_holds(part, truths) for part in tree[1])
    return all(parts) if tree[0] == "and" else any(parts) if tree[0] == "or" else not any(parts)


class _Token(NamedTuple):
    kind: str  # "reading", "number", or the sign or word itself
    text: str


_Sum = list[tuple[float, _Token]]


def parse(text: str, owners: Collection[str], check: Callable[[str], None]) -> Condition:
    """`owners` may stand before a column's dot, and `check` refuses a wrong column. Raises InputError."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"a condition has at most {MOST_CHARACTERS} characters.")
    tokens = _tokens(" ".join(text.replace("−", "-").replace("–", "-").split()), owners)
    for token in tokens:
        if token.kind == "reading":
            check(token.text)
    parser = _Parser(tokens)
    tree = parser.either(0)
    parser.expect("end", '"and", "or" or the end')
    return Condition(tuple(parser.comparisons), tree)


def _tokens(text: str, owners: Collection[str]) -> list[_Token]:
    names = "|".join(map(re.escape, sorted(owners, key=len, reverse=True)))
    known, tokens = re.compile(rf"(?:{names})\.[^\W\d]\w*"), []
    while text := text.lstrip():
        if match := known.match(text):  # first, since a name may hold a space, a sign or a digit
            token = _Token("reading", match[0])
        elif match := _SIGNS.match(text):
            token = _Token(match[0].lower(), match[0])
        elif re.match(r"\.?\d", text) and (match := _NUMBER_END.search(text)):
            token = _Token("number", text[: match.start()].rstrip())
        else:
            token = _Token("reading", match[0] if (match := _READING.match(text)) else text[0])
        tokens.append(token)
        text = text[len(token.text) :]
    return [*tokens, _Token("end", "")]


class _Parser:
    """`not` binds closest, then `and`, then `or`."""

    def __init__(self, tokens: list[_Token]) -> None:
        self.tokens, self.at = tokens, 0
        self.comparisons: list[Comparison] = []

    def take(self, *kinds: str) -> _Token | None:
        token = self.tokens[self.at]
        self.at += token.kind in kinds
        return token if token.kind in kinds else None

    def expect(self, kinds: str, wanted: str) -> _Token:
        if token := self.take(*kinds.split()):
            return token
        found = self.tokens[self.at]
        raise InputError(f"expected {wanted}, but {f'got {units.shown(found.text)}' if found.text else 'it ends'}.")

    def either(self, depth: int) -> Tree:
        return self._joined("or", lambda: self._joined("and", lambda: self._single(depth)))

    def _joined(self, word: str, part: Callable[[], Tree]) -> Tree:
        parts = [part()]
        while self.take(word):
            parts.append(part())
        return (word, tuple(parts)) if len(parts) > 1 else parts[0]

    def _single(self, depth: int) -> Tree:
        if depth > DEEPEST:
            raise InputError(f"it is nested deeper than the limit of {DEEPEST} levels.")
        if self.take("not"):
            return "not", (self._single(depth + 1),)
        if self._opens_condition() and self.take("("):
            tree = self.either(depth + 1)
            self.expect(")", '")"')
            return tree
        left, first = self._sum(depth), len(self.comparisons)
        sign: _Token | None = self.expect(" ".join(_COMPARISONS), '"<", ">", "<=" or ">="')
        while sign:  # as in 40 degC < tank.top_c < 60 degC
            right, (way, strict) = self._sum(depth), _COMPARISONS[sign.kind]
            parts = [(way * factor, token) for factor, token in left] + [(-way * f, token) for f, token in right]
            self.comparisons.append(_comparison(parts, strict))
            left, sign = right, self.take(*_COMPARISONS)
        return first if len(self.comparisons) == first + 1 else ("and", tuple(range(first, len(self.comparisons))))

    def _opens_condition(self) -> bool:
        """Brackets with no comparison in them hold a sum."""
        level = 0
        for token in self.tokens[self.at :]:
            level += (token.kind == "(") - (token.kind == ")")
            if not level or token.kind in _COMPARISONS:
                return bool(level)
        return True

    def _sum(self, depth: int) -> _Sum:
        parts = self._part(self.take("+", "-"), depth)
        while sign := self.take("+", "-"):
            parts += self._part(sign, depth)
        return parts

    def _part(self, sign: _Token | None, depth: int) -> _Sum:
        factor = -1.0 if sign and sign.kind == "-" else 1.0
        if self.tokens[self.at].kind == "number" and self.tokens[self.at + 1].kind == "*":
            factor *= units.to_si(self.tokens[self.at].text, "", "a plain number", "0.8")
            self.at += 2
        if depth < DEEPEST and self.take("("):
            parts = self._sum(depth + 1)
            self.expect(")", '")"')
            return [(factor * own, token) for own, token in parts]
        token = self.expect("reading number", 'a column, such as "tank.top_c", or a quantity, such as "50 degC"')
        if (
            token.kind == "number"
            and factor == -1.0
            and self.tokens[self.at - 3].kind not in ("reading", "number", ")")
        ):
            return [(1.0, _Token("number", f"-{token.text}"))]  # -5 degC is a temperature, not the opposite of one
        return [(factor, token)]


def _comparison(parts: _Sum, strict: bool) -> Comparison:
    readings = [(token.text, factor) for factor, token in parts if token.kind == "reading"]
    if not readings:
        raise InputError('it compares only numbers. Name a column of hourly.csv, such as "tank.top_c".')
    first = readings[0][0]
    si_unit, what, example = KINDS[unit_of(first)]
    for name, _ in readings:
        if (other := KINDS[unit_of(name)])[0] != si_unit:
            raise InputError(f"{first} is {what}, and cannot be set against {name}, which is {other[1]}.")
    # Temperatures must stand against as many temperatures. Any other number is then a difference.
    unmatched, constant = sum(factor for name, factor in readings if unit_of(name) == "c"), 0.0
    for factor, token in parts:
        if token.kind == "number":
            absolute = abs(unmatched) > 1e-9 and abs(unmatched + factor) < 1e-9
            kind = ("a temperature difference", "6 K") if si_unit == "K" and not absolute else (what, example)
            constant += factor * _number(token.text, si_unit, kind, absolute, first)
            unmatched += factor * absolute
    if abs(unmatched) > 1e-9:
        raise InputError(
            f'its temperatures do not pair off. Write "{first} > 50 degC", or a difference: "{first} - ... > 6 K".'
        )
    return Comparison(tuple(readings), constant, strict, si_unit == "K")


def _number(text: str, si_unit: str, kind: tuple[str, str], absolute: bool, reading: str) -> float:
    number, unit = units.number_and_unit(text, *kind)
    if not unit and not number and not absolute:
        return 0.0
    if not unit and unit_of(reading) == "pct":
        raise InputError(f'{text} needs a unit. Write "{text} %".')
    try:
        value = units.to_si(text, si_unit, *kind, absolute=absolute)
    except InputError as error:
        raise InputError(f"beside {reading}, {error}") from None
    if absolute and value < COLDEST:
        raise InputError(f'{reading} is a temperature, but "{text}" looks like a difference. Write "{number:g} degC".')
    return value
