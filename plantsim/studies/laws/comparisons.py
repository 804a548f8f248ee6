"""Laws 1 to 5, each of which sets a plant beside a variant of it."""

from collections.abc import Iterable, Iterator, Sequence
from math import isclose

from plantsim.engine.layout import Part
from plantsim.engine.ports import Role
from plantsim.engine.terms import Kind
from plantsim.studies.laws.bench import Bench, Finding, totals_of
from plantsim.studies.laws.declarations import (
    COUNTS,
    Number,
    changed,
    good_things,
    is_duct,
    loses_by_surface,
    roles,
    scaled,
    times,
)
from plantsim.studies.laws.observing import Observation, is_steered
from plantsim.studies.laws.places import has_rival, where_heat_is_unwanted
from plantsim.studies.laws.variants import in_series, out_of_service, twinned_with, with_parts, with_twins

NO_SIZE = 1e-6  # of its own size, since no type takes a size of zero


def more_is_no_worse(bench: Bench, names: Sequence[str]) -> Iterator[Finding]:
    unwanted = where_heat_is_unwanted(bench.plant)
    for name in names:
        part, record = bench.plant.components[name], bench.base.records[name]
        for number, factor in good_things(part):
            draws = Role.LOAD in roles(part) and not number.path.startswith("insulation")
            if has_rival(bench.plant, name) if draws else name in unwanted:
                continue
            if number.path.startswith("insulation") and _surroundings_help(bench.base, name):
                continue
            if not (better := changed(part, {number.path: times(number, factor)})):
                continue
            after, before, run = bench.compare(with_parts(bench.plant, {name: better}), name)
            change = f"with {factor:.3g} times its {number.path}"
            # An optical share may belong to an option that is not in use
            matters = record.worked and (number.unit or number.path.endswith((*COUNTS, "efficiency")))
            if matters and run.is_same_as(bench.base) and _is_dead(bench, name, number):
                yield Finding(1, name, f"{change}, or much less", "nothing changes at all", kept=False)
            else:
                # A larger backup burns more, and so does one that feeds a larger sink
                sink = roles(part) == {Role.LOAD} and record.passages and not (part.type.product or name in unwanted)
                worse = after.is_worse_than(before, by_backups=not (sink or bench.base.parties[name].backup))
                yield Finding(1, name, change, after.shown_against(before), not worse)


def _surroundings_help(run: Observation, name: str) -> bool:
    """Whether they warm it on a hot loop, or cool it on a chilled one, so that insulation is no good thing."""
    record = run.records[name]
    gains = [term for term in record.component.terms if term.kind is Kind.GAIN]
    outward = [record.lost, *(-float(run.hourly[f"{name}.{term.column}"].sum()) for term in gains)]
    return any(passage.loop.sign * heat < 0 for passage in record.passages for heat in outward)


def _is_dead(bench: Bench, name: str, number: Number) -> bool:
    """More may change nothing because there is enough already, but then much less would."""
    factor = NO_SIZE if number.unit in ("W", "W/K") else 0.5  # these stop mattering once they are ample
    less = changed(bench.plant.components[name], {number.path: times(number, factor)})
    return bool(less and bench.observe(with_parts(bench.plant, {name: less})).is_same_as(bench.base))


def halves_equal_the_whole(bench: Bench, names: Sequence[str]) -> Iterator[Finding]:
    """Halves are served in turn, which matters where electricity runs short."""
    for name, parts in () if bench.base.rationed else _twinnable(bench, names, law=2):
        if any(_runs_short(bench.base, key) for key, part in parts.items() if Role.LOAD in roles(part)):
            continue
        halves = {key: half for key, part in parts.items() if (half := scaled(part, 0.5))}
        shaped = any(loses_by_surface(part) for part in parts.values()) and not is_duct(bench.plant.components[name])
        if len(halves) == len(parts) and not shaped:
            after, before, run = bench.compare(with_twins(bench.plant, name, halves, halves), name)
            if _have_grown(bench.base, run, parts, 0.5):
                yield Finding(2, name, "as two halves", after.shown_against(before), after.equals(before))


def _runs_short(run: Observation, load: str) -> bool:
    """Its halves would get unequal shares, and only a load that states a demand gives in proportion to its share."""
    hours = run.hourly.get(f"{load}.limited_by_supply_h")
    return run.records[load].unmet is None and hours is not None and bool(hours.any())


def nothing_changes_nothing(bench: Bench, names: Sequence[str]) -> Iterator[Finding]:
    for name, parts in _twinnable(bench, names, law=3):
        trials = {"of next to no size": {key: scaled(part, NO_SIZE) for key, part in parts.items()}}
        if not in_series(bench.plant.components[name]):  # where an outage would stop the loop
            trials["that is out of service"] = {key: out_of_service(part, bench.weather) for key, part in parts.items()}
        for label, made in trials.items():
            twins = {key: twin for key, twin in made.items() if twin}
            if len(twins) < len(parts):
                continue
            run = bench.observe(with_twins(bench.plant, name, {}, twins))
            # A twin that is out still states its demand, and the sun still falls on it
            joined = bench.base.joined_to(name) if parts[name].type.ports else bench.base.records
            after, before = totals_of(run, joined), totals_of(bench.base, joined)
            yield Finding(3, name, f"with a twin {label}", after.shown_against(before), after.equals(before))


def _twinnable(bench: Bench, names: Sequence[str], law: int) -> Iterator[tuple[str, dict[str, Part]]]:
    """Rules would not steer a twin, so a steered plant has none."""
    seen: set[str] = set()
    for name in () if is_steered(bench.plant) else names:
        parts = {key: bench.plant.components[key] for key in twinned_with(bench.plant, name)}
        if parts and name not in seen and not any(law in part.type.excused for part in parts.values()):
            seen |= {key for key, part in parts.items() if not in_series(part)}
            yield name, parts


def twice_gives_twice(bench: Bench, names: Sequence[str]) -> Iterator[Finding]:
    """Rules hold thresholds that would not double, and a duct twice as long is not twice the duct."""
    plant, parts = bench.plant, bench.plant.components
    doubled = {name: twice for name, part in parts.items() if not is_duct(part) and (twice := scaled(part, 2.0))}
    if is_steered(plant) or len(doubled) < len(parts) or any(4 in part.type.excused for part in parts.values()):
        return
    if any(part.type.product and loses_by_surface(part) for part in parts.values()):  # its walls set its demand
        return
    run = bench.observe(with_parts(plant, doubled))
    if _have_grown(bench.base, run, parts, 2.0):
        walled = [name for name, part in parts.items() if loses_by_surface(part)]
        allowance = sum(abs(2 * bench.base.records[name].lost - run.records[name].lost) for name in walled)
        after, before = totals_of(run), totals_of(bench.base).times(2.0)
        kept = after.equals(before, allowance)
        yield Finding(4, plant.output, "with the whole plant doubled", after.shown_against(before), kept)


def _have_grown(before: Observation, after: Observation, names: Iterable[str], factor: float) -> bool:
    """Whether their sizes followed their parameters. One that comes from a file or a preset does not."""
    pairs = [(before.records[name].component, after.records[name].component) for name in names]
    return all(
        isclose(new, factor * old, rel_tol=1e-3)
        for one, other in pairs
        for old, new in zip(
            (*one.sizes().values(), one.rating()), (*other.sizes().values(), other.rating()), strict=True
        )
    )


def removal_never_helps(bench: Bench, names: Sequence[str]) -> Iterator[Finding]:
    unwanted = where_heat_is_unwanted(bench.plant)
    for name in names:
        part = bench.plant.components[name]
        supplies = part.type.reports(Kind.SUN, Kind.FUEL, Kind.ELECTRIC_BACKUP) and Role.LOAD not in roles(part)
        if supplies and name not in unwanted and (out := out_of_service(part, bench.weather)):
            after, before, _ = bench.compare(with_parts(bench.plant, {name: out}), name)
            # Without a backup, or its fuel or electricity, less is burnt as a matter of course
            by_backups = part.type.reports(Kind.SUN) and bool(part.type.ports) and not bench.base.parties[name].backup
            helped = before.is_worse_than(after, by_backups)
            yield Finding(5, name, "out of service", after.shown_against(before), not helped)
