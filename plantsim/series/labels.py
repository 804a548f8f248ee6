"""A column's name, and the unit in it."""

import re
import unicodedata

from plantsim import units
from plantsim.errors import InputError

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_FORMAT = re.compile(r"[-–]*|[dmyhs:/. -]{4,}|local( time)?|utc.*|gmt.*|ist|text|date|time|hours?", re.IGNORECASE)
_MULTIPLES = {"'000": 1e3, "thousand": 1e3, "lakh": 1e5, "lac": 1e5, "million": 1e6, "crore": 1e7}
_MULTIPLE = re.compile(rf"(?:\bin[ _])?(?<![a-z\d])({'|'.join(_MULTIPLES)})s?(?![a-z\d])", re.IGNORECASE)
_TRADE = {"mu": "GWh", "mkcal": "Gcal", "cu.m": "m3", "cu. m": "m3", "deg. c": "degC", "units": "kWh"}
_MOST_WORDS = 4


def plain(name: str) -> str:
    """Without the case and spacing that vary from one writer to the next."""
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", name).casefold().strip("# _"))


def split_label(name: str) -> tuple[str, str]:
    """From "Demand (kW)", "demand_kw", "Load in kW" or "price_per_mwh": the plain name, and the unit as written."""
    if (found := _BRACKETS.findall(name)) and (written := next((t for t in reversed(found) if _parses(t)), None)):
        return plain(_BRACKETS.sub("", name)), written.strip()
    words = re.split(r"[\s_,]+", _BRACKETS.sub("", name).strip())
    for count in range(min(_MOST_WORDS, len(words)), 0, -1):
        stem, ending = words[:-count], words[-count:]
        tries = [" ".join(ending)] if count == 1 or {"per", "/"} & set(ending) else ["/".join(ending), " ".join(ending)]
        if written := next((text for text in tries if _parses(text) and not _is_a_word(ending[0], stem)), None):
            return plain(" ".join(stem[:-1] if stem[-1:] == ["in"] else stem)), written
    return plain(_BRACKETS.sub("", name)), found[-1].strip() if found else ""


def _is_a_word(word: str, stem: list[str]) -> bool:
    """Of those that are also units."""
    return word.lower() in ("in", "a", "y", "d") or (
        word.lower().removesuffix("s") in ("hour", "hr", "day", "month", "year", "minute", "min", "week", "t", "h")
        and not stem
    )


def multiple_in(text: str) -> tuple[float, str]:
    """The factor of words such as "in lakhs", and the text without them."""
    found = _MULTIPLE.search(text)
    if not found:
        return 1.0, text
    return _MULTIPLES[found[1].lower()], f"{text[: found.start()]} {text[found.end() :]}".strip()


def unit_in(text: str) -> units.Unit:
    """Headers are often in lower case, and no series is in milliwatts."""
    text = _TRADE.get(text.strip().lower(), text)
    return units.unit(re.sub(r"\b[Mm]w(?=h?\b|_?th|e\b)", "MW", text.replace("%", " percent").strip()))


def price_in(text: str) -> units.Price:
    """The price 1 in a unit such as "INR/kWh" or "per MWh"."""
    text = re.sub(r"(?i)\bmwh\b", "MWh", text.strip())
    if cents := re.match(r"(?i)(paise|cents?|ct|c|p|¢)\s*(?=/|per\b)", text):
        return units.to_price(f"0.01 {text[cents.end() :]}")
    return units.to_price(f"1 {text}")


def _parses(text: str) -> bool:
    for read in (unit_in, price_in) if re.search(r"/|\bper\b", text) else (unit_in,):
        try:
            read(multiple_in(text)[1])
        except InputError:
            continue
        return bool(multiple_in(text)[1].strip())
    return False


def is_unit_cell(cell: str) -> bool:
    text = cell.strip("()[] ")
    return bool(_FORMAT.fullmatch(text)) or _parses(text)
