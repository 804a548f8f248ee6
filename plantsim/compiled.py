"""The step, compiled from this package's own Python when it was installed.

Without the extension, or once a source that it was built from has changed, the same Python is interpreted.
"""

import hashlib
import os
from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from itertools import chain
from pathlib import Path
from struct import pack
from types import MemberDescriptorType, ModuleType
from typing import Any, Self, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])
_UNSET = object()


def _load() -> tuple[ModuleType | None, str]:
    if os.environ.get("PLANTSIM_COMPILED", "").lower() == "off":
        return None, "PLANTSIM_COMPILED is off"
    try:
        built = import_module("plantsim._step")
        folder = Path(__file__).parent
        for name, digest in built.SOURCES.items():
            if hashlib.sha256((folder / name).read_bytes()).hexdigest() != digest:
                return None, f"{name} has changed since plantsim was installed"
    except (ImportError, OSError):
        return None, "plantsim was not installed, or was installed without a C compiler"
    return built, ""


_extension, WHY_INTERPRETED = _load()


def entry(function: _Function) -> _Function:
    """Where Python hands over. All that this function can reach is compiled with it."""
    return _extension.ENTRIES[f"{function.__module__}.{function.__qualname__}"] if _extension else function


class Slotted:
    """Compiled code reaches a slot at once, so an instance of a built-in subclass keeps the step's attributes in slots.

    They belong to a twin of its class, which leaves the class itself, and a plugin's subclass, as they were written.
    """

    def __new__(cls, *arguments: Any, **named: Any) -> Self:
        twin, defaults = _twin(cls)
        instance = super().__new__(twin)
        for name in defaults:
            setattr(instance, name, getattr(twin.__base__, name))
        return instance


def _blank(cls: type[Slotted]) -> Slotted:
    return cls.__new__(cls)


def _reduce(instance: Slotted) -> tuple[object, ...]:
    return _blank, (type(instance).__base__,), instance.__getstate__()


_TWINS: dict[type, tuple[Any, list[str]]] = {}


def _twin(cls: type) -> tuple[Any, list[str]]:
    """And those of its slots that have a default on the class."""
    if cls not in _TWINS:
        if not (names := _extension and _extension.SLOTS.get(f"{cls.__module__}.{cls.__qualname__}")):
            return cls, []
        slots = [name for name in names.split() if not name.startswith("__")]
        same = {name: getattr(cls, name) for name in ("__module__", "__qualname__", "__doc__")}
        twin = type(cls.__name__, (cls,), same | {"__slots__": slots, "__reduce__": _reduce})
        _TWINS[cls] = _TWINS[twin] = twin, [name for name in slots if hasattr(cls, name)]
    return _TWINS[cls]


def slots_of(owner: object) -> list[str]:
    classes = (base for base in type(owner).__mro__ if "__slots__" in vars(base))
    return [name for base in classes for name, own in vars(base).items() if isinstance(own, MemberDescriptorType)]


def attributes_of(owner: object) -> dict[str, Any]:
    """`vars`, and its slots that are set."""
    slots = ((name, getattr(owner, name, _UNSET)) for name in slots_of(owner))
    return getattr(owner, "__dict__", {}) | {name: value for name, value in slots if value is not _UNSET}


class _Attributes:
    """Many attributes, of any objects, that are read together."""

    def __init__(self, pairs: Iterable[tuple[object, str]]) -> None:
        pairs = list(pairs)
        self.owners, self.names = [owner for owner, _ in pairs], [name for _, name in pairs]

    def packed(self, before: list[Sequence[float]]) -> bytes:
        """These numbers, and then the attributes, as C doubles."""
        numbers = [*chain(*before), *map(getattr, self.owners, self.names)]
        return pack(f"{len(numbers)}d", *numbers)

    def values(self) -> list[object]:
        return list(map(getattr, self.owners, self.names, [_UNSET] * len(self.names)))

    def keep(self) -> int:
        """Returns how many are set."""
        self.kept = self.values()
        return sum(value is not _UNSET for value in self.kept)

    def restore(self) -> None:
        """As they were kept. Those that have been set only since are deleted."""
        for owner, name, old, new in zip(self.owners, self.names, self.kept, self.values(), strict=True):
            if old is not new and old is not _UNSET:
                setattr(owner, name, old)
            elif old is not new:
                delattr(owner, name)


Attributes: type[_Attributes] = _extension.Attributes if _extension else _Attributes
