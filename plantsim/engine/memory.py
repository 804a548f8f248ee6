"""Keep the state at a step's start, so that the step can be taken back and tried again."""

from collections import deque
from collections.abc import Iterable
from typing import Any

import numpy as np

from plantsim.compiled import Attributes, Slotted, attributes_of, slots_of
from plantsim.engine.component import Component
from plantsim.engine.ports import Circuit, Link, Passage

LONGEST = 4000  # entries; anything longer is a series over the weather, which no step changes
_CONTAINERS = (list, dict, set, deque, np.ndarray)
_LIBRARIES = ("plantsim", "simpy", "numpy", "pandas", "scipy", "builtins", "functools")


class _Kept(Slotted):
    """An object's attributes, and the contents of the lists and arrays among them."""

    def __init__(self, owner: object, seen: set[int], whole: bool) -> None:
        self.owner, self.seen, self.count, self.whole = owner, seen, -1, whole
        self.own: dict[str, Any] = getattr(owner, "__dict__", {})
        self.slots = Attributes((owner, name) for name in slots_of(owner))
        self.names: list[str] = []
        self.inner: list[_Kept] = []

    def _survey(self) -> None:
        self.names = []
        for name, value in attributes_of(self.owner).items():
            if _is_wiring(value):
                continue
            if isinstance(value, _CONTAINERS):
                if max(value.shape or (1,)) <= LONGEST if isinstance(value, np.ndarray) else len(value) <= LONGEST:
                    self.names.append(name)
            elif _is_a_helper(value, self.whole) and id(value) not in self.seen:
                self.seen.add(id(value))
                self.inner.append(_Kept(value, self.seen, self.whole))

    def keep(self) -> None:
        if (count := len(self.own) + self.slots.keep()) != self.count:
            self.count = count
            self._survey()
        self.kept = self.own.copy()
        self.contents: list[tuple[Any, Any]] = []
        for name in self.names:
            if isinstance(value := getattr(self.owner, name), _CONTAINERS):
                self.contents.append((value, value.copy()))
        for inner in self.inner:
            inner.keep()

    def restore(self) -> None:
        if self.whole:
            self.own.clear()
        self.own.update(self.kept)
        self.slots.restore(self.whole)
        for container, content in self.contents:
            if isinstance(container, (dict, set)):
                container.clear()
                container.update(content)
            elif isinstance(container, (list, deque)):
                container.clear()
                container.extend(content)
            elif container.flags.writeable:
                container[...] = content
        for inner in self.inner:
            inner.restore()


def _is_wiring(value: object) -> bool:
    """Lists of passages, links, loops and components are replaced, if ever, and not changed in place."""
    if isinstance(value, list | dict | tuple) and value:
        items = [item for item in (value.values() if isinstance(value, dict) else value) if not _is_empty(item)]
        return bool(items) and all(
            isinstance(item, Passage | Link | Circuit | Component) or _is_wiring(item) for item in items
        )
    return False


def _is_empty(value: object) -> bool:
    return isinstance(value, list) and not value


def _is_a_helper(value: object, whole: bool) -> bool:
    """A plugin may keep its state in an object of its own. The built-in ones keep only records for the report so."""
    kind = type(value)
    plain = hasattr(value, "__dict__") and not hasattr(kind, "model_fields") and not isinstance(value, type)
    built_in = whole and kind.__module__.startswith(("plantsim.components.", "plantsim.physics."))
    return plain and (built_in or kind.__module__.partition(".")[0] not in _LIBRARIES)


class Memory:
    def __init__(self, owners: Iterable[object], whole: bool = False) -> None:
        """`whole` is for a state that must outlast more than one step."""
        owners = list(owners)
        seen = {id(owner) for owner in owners}
        self.parts = [_Kept(owner, seen, whole) for owner in owners]

    def keep(self) -> None:
        for part in self.parts:
            part.keep()

    def restore(self) -> None:
        for part in self.parts:
            part.restore()
