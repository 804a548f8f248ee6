"""A group of parameters that a name can stand for."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Self

from pydantic import model_validator

from plantsim.contract import Parameters
from plantsim.errors import InputError, suggestion


class Named(Parameters):
    """A plant file gives one of `named`, or the keys, or `name:` with the keys that differ."""

    named: ClassVar[Mapping[str, Mapping[str, Any]]]

    @classmethod
    def following(cls, preset: Mapping[str, Any], changes: Mapping[str, Any]) -> Mapping[str, Any]:
        """New values for those of a preset that depend on what the user has changed."""
        return {}

    @model_validator(mode="wrap")
    @classmethod
    def _expand(cls, value: Any, handler: Callable[[Any], Self]) -> Self:
        entry = {"name": value} if isinstance(value, str) else value
        if not isinstance(entry, dict) or "name" not in entry:
            return handler(entry)
        if not isinstance(name := entry["name"], str) or name not in cls.named:
            raise InputError(f'there is none named "{name}".{suggestion(str(name), cls.named)}')
        preset, changes = cls.named[name], {key: item for key, item in entry.items() if key != "name"}
        group = handler({**preset, **cls.following(preset, changes), **changes})
        group.model_fields_set.intersection_update(entry)  # the report marks only these as given
        return group
