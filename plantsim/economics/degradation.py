"""Who bears a fall in the sun's yield: the product, or the backups and the grid that make it up.

Everything here is for the loss of the whole yield. A later year takes its share of that.
"""

from collections.abc import Iterator

from plantsim.economics.statement import ELECTRICITY, Statement


def backups_of(statement: Statement, name: str) -> list[str]:
    return [other for other in statement.parties[name].served_by if statement.parties[other].backup]


def made_up(statement: Statement, name: str) -> float:
    """The share of a product's lost yield that is made up: as much as of the demand that the sun leaves today."""
    parties = statement.parties
    loads = [load for load, party in parties.items() if party.final and name in party.served_by]
    helped = sum(statement.total(load, f"from_{origin}") for load in loads for origin in ("fuel", "grid"))
    unmet = sum(statement.total(load, "unmet") for load in loads)
    return helped / (helped + unmet) if unmet > 1e-6 * sum(statement.total(load, "product") for load in loads) else 1.0


def lost_kwh(statement: Statement, name: str) -> float:
    """Of one component's product."""
    share, party = made_up(statement, name), statement.parties[name]
    heat = statement.total(name, "from_sun") * (1.0 - share * bool(backups_of(statement, name)))
    return heat + statement.total(name, "from_sun_as_electricity") * (1.0 - share * (party.product != ELECTRICITY))


def fading(statement: Statement, names: tuple[str, ...]) -> float:
    """The share of these components' product that falls with the sun's yield."""
    product = sum(statement.total(name, "product") for name in names)
    return min(sum(lost_kwh(statement, name) for name in names) / product, 1.0) if product > 0 else 1.0


def extra_heat(statement: Statement) -> Iterator[tuple[str, float]]:
    """Backups, and kWh of heat. Several share it as they share the work today."""
    for name in statement.parties:
        if backups := backups_of(statement, name):
            heat = statement.total(name, "sun_drawn") * made_up(statement, name)
            given = [statement.total(backup, "heat_given") for backup in backups]
            shares = [each / sum(given) for each in given] if sum(given) > 0 else [1.0]
            yield from ((backup, heat * share) for backup, share in zip(backups, shares, strict=False))
