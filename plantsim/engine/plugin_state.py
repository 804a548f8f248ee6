"""All that a plugin's step might change. Nothing is known of how it keeps its state, so that is searched each time."""

from collections import deque
from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np

from plantsim.compiled import Attributes, attributes_of, slots_of

CONTAINERS = (list, dict, set, deque, bytearray, np.ndarray)
_PLAIN = {float, int, bool, str, bytes, type(None), np.float64}
_LIBRARIES = ("plantsim", "simpy", "numpy", "pandas", "scipy", "builtins", "functools", "logging", "abc", "typing")


def is_a_plugins(kind: type) -> bool:
    return kind.__module__.partition(".")[0] not in _LIBRARIES and not hasattr(kind, "model_fields")


def _own_attributes(kind: type) -> dict[str, Any]:
    return {name: value for name, value in vars(kind).items() if not name.startswith("__")}


def _worth_searching(items: Iterable[Any]) -> Iterable[Any]:
    """A series or a log of plain numbers is passed over quickly."""
    kinds = set(map(type, items))
    return () if kinds <= _PLAIN or (kinds == {tuple} and set(map(type, chain(*items))) <= _PLAIN) else items


class PluginState:
    """As it stands now. `containers` is for the caller to copy and restore."""

    def __init__(self, plugins: Iterable[object]) -> None:
        self.containers: list[Any] = []
        self._classes: dict[type, dict[str, Any]] = {}
        waiting, seen, slots = list(plugins), set[int](), list[tuple[object, str]]()
        while waiting:
            if type(value := waiting.pop()) in _PLAIN or id(value) in seen:
                continue
            seen.add(id(value))
            if isinstance(value, CONTAINERS) and (not isinstance(value, np.ndarray) or value.flags.writeable):
                self.containers.append(value)
            if isinstance(value, list | dict | set | frozenset | deque | tuple):
                waiting += _worth_searching(value.values() if isinstance(value, dict) else value)
            if is_a_plugins(type(value)) and not isinstance(value, type):
                self.containers += [vars(value)] if hasattr(value, "__dict__") else []
                slots += [(value, name) for name in slots_of(value)]
                waiting += [*attributes_of(value).values(), *self._on_its_classes(type(value))]
        self._slots = Attributes(slots)
        self._slots.keep()

    def _on_its_classes(self, kind: type) -> list[Any]:
        found = {own: _own_attributes(own) for own in kind.__mro__ if own not in self._classes and is_a_plugins(own)}
        self._classes |= found
        return [value for own in found.values() for value in own.values()]

    def restore(self) -> None:
        self._slots.restore()
        for kind, attributes in self._classes.items():
            for name, value in attributes.items():
                if vars(kind).get(name) is not value:
                    setattr(kind, name, value)
