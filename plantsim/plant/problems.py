"""Checks a part of a file against a Parameters class, and words what is wrong for the user."""

from pathlib import Path
from typing import TypeVar, cast

from pydantic import ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from plantsim.errors import suggestion
from plantsim.parameters.groups import Parameters, choices_of, groups_of, quantity_of
from plantsim.units import Price, shown
from plantsim.yamlfiles import Node

Group = TypeVar("Group", bound=Parameters)

MOST_KEPT, LONGEST_KEPT = 256, 10_000  # checked groups, and the characters of one
_KEPT: dict[tuple[type[Parameters], str], Parameters] = {}

_EXPECTED = {  # by the first word of pydantic's error type
    "bool": "true or false",
    "string": "text",
    "int": "a whole number",
    "float": "a number",
    "finite": "a number",
    "list": "a list, such as [a, b]",
    "tuple": "a list, such as [a, b]",
    "frozen": "a list, such as [a, b]",
    "dict": "a mapping, such as {key: value}",
    "model": "a mapping, such as {key: value}",
}


def checked(group: type[Group], node: Node, name: str, owner: str, folder: Path, problems: list[str]) -> Group | None:
    """The parameters in `node`, or None with `problems` added to. `name` is "store", `owner` "packed_bed"."""
    try:
        return _validated(group, node.plain(), folder)
    except ValidationError as error:
        found: dict[str, list[tuple[ErrorDetails, str]]] = {}
        for detail in error.errors():
            place, message = _explain(detail, group, node, name, owner)
            found.setdefault(place, []).append((detail, message))
        problems += _without_echoes(found)
        return None


def _validated(group: type[Group], data: object, folder: Path) -> Group:
    """Most of a study's groups are the same in every case. One that names a file, or a plugin's, is checked anew."""
    key = group, repr(data)
    if (found := _KEPT.get(key)) is None:
        found = group.model_validate(data, context={"folder": folder})
        entries = (item for own in vars(found).values() for item in (own.values() if type(own) is dict else [own]))
        if not (_built_in(found) and len(key[1]) <= LONGEST_KEPT and all(map(_fixed, entries))):
            return found
        if len(_KEPT) >= MOST_KEPT:
            _KEPT.clear()
        _KEPT[key] = found
    copy = found.model_copy()
    vars(copy).update({name: dict(value) for name, value in vars(found).items() if type(value) is dict})
    return cast(Group, copy)


def _built_in(parameters: Parameters) -> bool:
    return type(parameters).__module__.startswith("plantsim.")


def _fixed(value: object) -> bool:
    """Whether it can neither be changed nor come from a file."""
    if isinstance(value, Parameters):
        return _built_in(value) and all(map(_fixed, vars(value).values()))
    return all(map(_fixed, value)) if isinstance(value, tuple) else isinstance(value, str | int | float | Price | None)


def _without_echoes(found: dict[str, list[tuple[ErrorDetails, str]]]) -> list[str]:
    """One problem a place: a union fails once for each member, and a misspelt key is also missing."""
    paths = {place: place.split(": ", 1)[-1] for place in found}
    meant = {
        f"{paths[place].rpartition('.')[0]}." + message.split('"')[-2]
        for place, entries in found.items()
        for detail, message in entries
        if detail["type"] == "extra_forbidden" and message.endswith('"?')
    }
    problems = []
    for place, entries in found.items():
        # A validator's own words say more than a complaint about the type.
        detail, message = max(entries, key=lambda entry: entry[0]["type"] == "value_error")
        deeper = any(other.startswith(paths[place] + ".") for other in paths.values())
        if not deeper and not (detail["type"] == "missing" and paths[place] in meant):
            problems.append(f"{place}: {message}")
    return problems


def _fields(groups: list[type[Parameters]]) -> dict[str, FieldInfo]:
    return {field.alias or name: field for group in groups for name, field in group.model_fields.items()}


def _explain(detail: ErrorDetails, group: type[Parameters], node: Node, name: str, owner: str) -> tuple[str, str]:
    """Where an error is, as `file:line: store.height`, and what to say about it."""
    groups, field, keys = [group], None, list[str | int]()
    for key in detail["loc"]:
        fields = _fields(groups)
        if key in fields:
            field = fields[str(key)]
            groups = groups_of(field)
        elif node.nearest(keys).child(key) is None and not isinstance(key, int):
            # Not a key, but the member of a union that pydantic tried.
            groups = [member for member in groups if member.__name__ in key] or groups
            continue
        keys.append(key)
    place = f"{node.nearest(keys).where}: {'.'.join(map(str, [name, *keys]))}"
    if detail["type"] == "extra_forbidden":
        parent = ".".join([owner, *(key for key in keys[:-1] if isinstance(key, str))])
        return place, f"unknown parameter of {parent}.{suggestion(str(keys[-1]), _fields(groups))}"
    return place, _message(detail, field)


def _message(detail: ErrorDetails, field: FieldInfo | None) -> str:
    kind, given = detail["type"], detail["input"]
    if kind == "missing":
        return f"missing.{_wanted(field)}"
    if kind in ("value_error", "assertion_error"):
        message = " ".join(str(detail["ctx"]["error"]).split("\n"))
        return message if message.endswith((".", "?")) else f"{message}."
    if kind in ("literal_error", "enum") and field:
        return f"{shown(given)} is not a choice.{suggestion(str(given), choices_of(field))}"
    if kind in ("too_short", "too_long"):
        limit = detail["ctx"].get("min_length", detail["ctx"].get("max_length"))
        return f"expected {'at least' if kind == 'too_short' else 'at most'} {limit} in the list."
    if kind == "model_type" and field and (names := list(_fields(groups_of(field)))):
        return f"expected a mapping, such as {{{names[0]}: ...}}, but got {shown(given)}."
    if (expected := _EXPECTED.get(kind.split("_")[0])) and kind.endswith(("type", "parsing", "float", "number")):
        return f"expected {expected}, but got {shown(given)}."
    return f"{detail['msg'][0].lower()}{detail['msg'][1:]}."


def _wanted(field: FieldInfo | None) -> str:
    if field is None:
        return ""
    if quantity := quantity_of(field):
        return f' Give {quantity.name}, such as "{quantity.example}".'
    if choices := choices_of(field):
        return f" Choose from: {', '.join(choices)}."
    required = [name for name, inner in _fields(groups_of(field)).items() if inner.is_required()]
    return f" Give a mapping with {', '.join(required)}." if required else ""
