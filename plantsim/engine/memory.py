"""Keep the state at a step's start, so that the step can be taken back and tried again."""

from collections import deque
from collections.abc import Iterable
from typing import Any

import numpy as np

from plantsim.compiled import Attributes, Slotted, attributes_of, slots_of
from plantsim.engine.component import Component
from plantsim.engine.plugin_state import CONTAINERS, PluginState, is_a_plugins
from plantsim.engine.ports import Circuit, Link, Passage

LONGEST = 4000  # entries; anything longer in a built-in type is a series over the weather, which no step changes


def _is_a_container(value: object) -> bool:
    """One that a step might change in place."""
    if not isinstance(value, CONTAINERS) or _is_wiring(value):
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


def _is_a_record(value: object) -> bool:
    """What a built-in type keeps for the report, which no step that may be taken back adds to twice."""
    kind = type(value)
    plain = hasattr(value, "__dict__") and not hasattr(kind, "model_fields")
    return plain and kind.__module__.startswith(("plantsim.components.", "plantsim.physics."))


class Memory(Slotted):
    """Objects' attributes, and the contents of the lists and arrays among them."""

    def __init__(self, owners: Iterable[object], whole: bool = False) -> None:
        """`whole` is for a state that must outlast more than one step."""
        self.whole, self.count, owners = whole, -1, list(owners)
        self.plugins = [owner for owner in owners if is_a_plugins(type(owner))]
        self.owners = {id(owner): owner for owner in owners if not is_a_plugins(type(owner))}
        self.slots = self.held = Attributes(())
        self.dicts: list[dict[str, Any]] = []

    def _survey(self) -> None:
        """Again whenever an attribute has been added."""
        held: list[tuple[object, str]] = []
        for owner in (owners := list(self.owners.values())):
            for name, value in attributes_of(owner).items():
                if _is_a_container(value):
                    held.append((owner, name))
                elif self.whole and _is_a_record(value) and id(value) not in self.owners:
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
        self.plugin_state = PluginState(self.plugins) if self.plugins else None
        self.empty: list[Any] = []
        self.contents: list[tuple[Any, Any]] = []
        for value in self.dicts + self.held.values() + (self.plugin_state.containers if self.plugin_state else []):
            if isinstance(value, (list, dict)) and not value:
                self.empty.append(value)
            elif isinstance(value, CONTAINERS):
                self.contents.append((value, value.copy()))

    def restore(self) -> None:
        self.slots.restore()
        if self.plugin_state:
            self.plugin_state.restore()
        for container in self.empty:
            if container:
                container.clear()
        for container, content in self.contents:
            if isinstance(container, (dict, set)):
                container.clear()
                container.update(content)
            elif isinstance(container, (list, deque, bytearray)):
                container.clear()
                container.extend(content)
            elif container.flags.writeable:
                container[...] = content
