"""Several of a user's values on one scale, so that values between them can be written in the same unit."""

import re
from dataclasses import dataclass

from plantsim import units
from plantsim.errors import InputError

_PREFIX = re.compile(r"(?:[A-Za-z]+\.(?![0-9])|[^0-9.+-])*")


@dataclass(frozen=True)
class Scale:
    """What stands before and after the number, as in "$" and "/ m^2"."""

    before: str
    after: str

    def write(self, number: float, digits: int = 12) -> str:
        return f"{self.before}{float(f'{number:.{digits}g}') + 0.0:.15g} {self.after}".strip()

    def read(self, value: object, *, difference: bool = False) -> float:
        """A value as a number on this scale."""
        number, other = split(value)
        if other == self:
            return number
        try:
            theirs, ours = units.unit(other.after), units.unit(self.after)
            if theirs.dimension == ours.dimension and not self.before + other.before:
                return ours.from_si(theirs.to_si(number, absolute=not difference), absolute=not difference)
        except InputError:
            pass
        try:
            price, one = units.to_price(value), units.to_price(self.write(1.0))
            same = not (price.currency and one.currency) or units.same_currency(price.currency, one.currency)
            if same and price.dimension == one.dimension:
                return price.value / one.value
        except InputError:
            pass
        raise InputError(f'{units.shown(value)} cannot be put in the unit of "{self.write(1.0)}".')


def split(value: object) -> tuple[float, Scale]:
    text = "" if isinstance(value, bool | dict | list | None) else units.plain_rupees(units.tidy(str(value)))
    before = _PREFIX.match(text)[0]  # type: ignore[index]
    parts = units.split_number(text[len(before) :])
    if parts is None or (before and not units.currency_of(before.strip())):
        raise InputError(f"expected a number, with its unit if it has one, but got {units.shown(value)}.")
    return parts[0], Scale(before, parts[1])
