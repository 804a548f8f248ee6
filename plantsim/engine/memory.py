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


def _is_a_container(value: object) -> bool:
    """One that a step might change in place."""
    if not isinstance(value, _CONTAINERS) or _is_wiring(value):
        return False
    if isinstance(value, np.ndarray):
        return max(value.shape or (1,)) <= LONGEST and value.flags.writeable
    return len(value) <= LONGEST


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


class Memory(Slotted):
    """Objects' attributes, the contents of the lists and arrays among them, and the same of their helpers."""

    def __init__(self, owners: Iterable[object], whole: bool = False) -> None:
        """`whole` is for a state that must outlast more than one step."""
        self.whole, self.count = whole, -1
        self.owners = {id(owner): owner for owner in owners}
        self.slots = self.held = Attributes(())
        self.dicts: list[dict[str, Any]] = []

    def _survey(self) -> None:
        """Again whenever an attribute has been added."""
        held: list[tuple[object, str]] = []
        for owner in (owners := list(self.owners.values())):
            for name, value in attributes_of(owner).items():
                if _is_a_container(value):
                    held.append((owner, name))
                elif _is_a_helper(value, self.whole) and id(value) not in self.owners:
                    owners.append(self.owners.setdefault(id(value), value))
        self.held = Attributes(held)
        self.slots = Attributes((owner, name) for owner in owners for name in slots_of(owner))
        self.dicts = [vars(owner) for owner in owners if hasattr(owner, "__dict__")]

    def _count(self) -> int:
        return self.slots.keep() + sum(map(len, self.dicts))

    def keep(self) -> None:
        if self._count() != self.count:
            self._survey()
            self.count = self._count()
        self.copies = [(own, own.copy()) for own in self.dicts if own]
        self.empty: list[Any] = [own for own in self.dicts if not own] if self.whole else []
        self.contents: list[tuple[Any, Any]] = []
        for value in self.held.values():
            if isinstance(value, (list, dict)) and not value:
                self.empty.append(value)
            elif isinstance(value, _CONTAINERS):
                self.contents.append((value, value.copy()))

    def restore(self) -> None:
        for own, kept in self.copies:
            if self.whole:
                own.clear()
            own.update(kept)
        self.slots.restore(self.whole)
        for container in self.empty:
            if container:
                container.clear()
        for container, content in self.contents:
            if isinstance(container, list):
                container[:] = content
            elif isinstance(container, (dict, set)):
                container.clear()
                container.update(content)
            elif isinstance(container, deque):
                container.clear()
                container.extend(content)
            elif container.flags.writeable:
                container[...] = content
