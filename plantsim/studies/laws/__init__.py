"""Seven laws that any plant's hardware would keep, tried on a plant and on variants of it. No type is named here."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from plantsim.studies.laws import bounds, comparisons
from plantsim.studies.laws.bench import Bench, Finding

__all__ = ["LAWS", "Bench", "Finding", "findings"]


class Law(NamedTuple):
    title: str
    trials: Callable[[Bench, Sequence[str]], Iterator[Finding]]
    compares: bool = True  # two runs


LAWS = {
    1: Law("more of a good thing never gives less", comparisons.more_is_no_worse),
    2: Law("two halves equal the whole", comparisons.halves_equal_the_whole),
    3: Law("what is idle or has no size changes nothing", comparisons.nothing_changes_nothing),
    4: Law("twice the plant gives twice as much", comparisons.twice_gives_twice),
    5: Law("removing a supply never helps", comparisons.removal_never_helps),
    6: Law("nothing passive makes a new extreme", bounds.no_new_extremes, compares=False),
    7: Law("no output passes its rating", bounds.within_ratings, compares=False),
}


def findings(bench: Bench, law: int, names: Sequence[str] | None = None) -> Iterator[Finding]:
    """Each trial of a law on these components, or on all, kept or broken. A trial runs only when it is asked for."""
    parts = bench.plant.components
    trials = LAWS[law].trials
    for finding in trials(bench, [name for name in names or parts if law not in parts[name].type.excused]):
        if finding.kept or not LAWS[law].compares:
            yield finding
        else:  # two runs may each be a tolerance off, so fine steps have the last word
            again = trials(bench.finer, [finding.component])
            yield next((each for each in again if each.change == finding.change), finding)
