"""Checks on money that need more than one parameter: what a cost is per, and its currency."""

from collections.abc import Iterator
from functools import lru_cache

from plantsim import units
from plantsim.economics.costs import cost_problems
from plantsim.economics.settings import Economics
from plantsim.engine.layout import Part
from plantsim.errors import suggestion
from plantsim.parameters.groups import Parameters
from plantsim.parameters.quantities import Amount
from plantsim.yamlfiles import Node

Keys = tuple[str | int, ...]


def _amounts(value: object, keys: Keys) -> Iterator[tuple[Keys, units.Price | Amount]]:
    if isinstance(value, units.Price | Amount):
        yield keys, value
    elif isinstance(value, Parameters | dict):
        for key, item in (value if isinstance(value, dict) else vars(value)).items():
            yield from _amounts(item, (*keys, key))
    elif isinstance(value, list | tuple):
        for index, item in enumerate(value):
            yield from _amounts(item, (*keys, index))


@lru_cache(maxsize=8)
def _defaults(currency: str | None) -> Economics:
    return Economics(currency=currency) if currency else Economics()


def price_problems(root: Node, parts: dict[str, Part], economics: Economics | None, in_baseline: bool) -> Iterator[str]:
    """Each cost is a lump sum or per one of its component's sizes, and all money is in one currency."""
    amounts = list(_amounts({name: part.parameters for name, part in parts.items()}, ()))
    if economics is None:
        first = next((amount.currency for _, amount in amounts if amount.currency), None)
        economics = _defaults(first)
    found: list[tuple[Keys, str | None]] = []
    for name, part in parts.items():
        if cost := part.parameters.cost:
            faults = cost_problems(cost, part.type.size_units, economics)
            found += [((name, "cost", key), fault) for key, fault in faults]
    for keys, amount in amounts:
        if keys[1] != "cost":
            found.append((keys, economics.currency_problem(units.Price(0.0, currency=amount.currency))))
    for name in economics.subsidy.components if economics.subsidy else ():
        if name not in parts and root.nearest(("components", name)) is root.child("components") and not in_baseline:
            where = root.nearest(("economics", "subsidy", "components")).where
            yield f'{where}: economics.subsidy.components: there is no component "{name}".{suggestion(name, parts)}'
    for keys, fault in found:
        if fault:
            yield f"{root.nearest(('components', *keys)).where}: {'.'.join(map(str, keys))}: {fault}"
