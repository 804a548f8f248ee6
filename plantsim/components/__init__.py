"""The built-in component types, one to a file, and those of installed packages."""

import pkgutil
from functools import cache
from importlib import import_module
from importlib.metadata import entry_points
from types import ModuleType

from plantsim.contract import Component


def types_in(module: ModuleType) -> dict[str, type[Component]]:
    """The component types that a module defines, by name."""
    classes = (value for value in vars(module).values() if isinstance(value, type))
    own = (c for c in classes if issubclass(c, Component) and c.__module__ == module.__name__)
    return {c.type_name: c for c in own if "type_name" in vars(c)}


@cache
def _built_in() -> dict[str, type[Component]]:
    found: dict[str, type[Component]] = {}
    for module in pkgutil.walk_packages(__path__, f"{__name__}."):
        found |= types_in(import_module(module.name))
    for entry in entry_points(group="plantsim.components"):
        found = types_in(entry.load()) | found  # an installed package cannot replace a built-in type
    return dict(sorted(found.items()))


def catalogue() -> dict[str, type[Component]]:
    """Every type that a plant file can name."""
    return dict(_built_in())
