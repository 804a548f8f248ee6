"""The two ways in which plantsim stops, and a hint to end a message with."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """The user's input is at fault. Each problem says what is wrong, where, and what to write."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class SimulationError(RuntimeError):
    """A run cannot go on: a step did not converge, the books did not close, or a component failed."""


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The end of an error: the nearest valid name, or else all of them."""
    names = {choice.casefold(): choice for choice in choices}
    word = word[:100].casefold()
    near = difflib.get_close_matches(word, names, n=1, cutoff=0.7)
    containing = [name for name in names if word in name.split("_")]
    if near or len(containing) == 1:
        return f' Did you mean "{names[(near or containing)[0]]}"?'
    return f" Choose from: {', '.join(names.values())}." if names else ""
