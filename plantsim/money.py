"""Amounts as their readers write them."""

import math
import re


def grouped(amount: float, currency: str, places: int = 0) -> str:
    """Beside rupees, digits are grouped as in 12,34,567."""
    if currency != "INR":
        return f"{amount:z,.{places}f}"
    whole, point, rest = f"{amount:z.{places}f}".partition(".")
    return re.sub(r"(?<=\d)(?=(\d\d)*\d{3}$)", ",", whole) + point + rest


def money_unit(amount: float, currency: str) -> tuple[float, str]:
    """The size and name of the unit in which to give an amount. Rupees are in lakh and crore."""
    sizes = ((1e7, "crore"), (1e5, "lakh")) if currency == "INR" else ((1e6, "million"),)
    return next(((size, f"{word} {currency}") for size, word in sizes if abs(amount) >= size), (1.0, currency))


def money(amount: float, currency: str) -> str:
    size, unit = money_unit(amount, currency)
    return f"{grouped(amount / size, currency, 2 * (size > 1))} {unit}"


def figure(value: float, digits: int = 4) -> str:
    """At least this many significant digits, grouped, and never with an exponent. Empty for NaN."""
    if not math.isfinite(value):
        return ""
    places = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    return f"{value:z,.{min(max(places, 0), 9)}f}"
