"""Parameter classes: one declaration feeds validation, the reference and the record of a run."""

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from functools import cache
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, ClassVar, Literal, Self, Union, get_args, get_origin

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PrivateAttr,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic.fields import FieldInfo

from plantsim import units
from plantsim.errors import InputError
from plantsim.parameters.quantities import (
    DayTime,
    Quantity,
    Ratio,
)

_BOUNDS = {
    "gt": ("more than", operator.gt),
    "ge": ("at least", operator.ge),
    "lt": ("less than", operator.lt),
    "le": ("at most", operator.le),
}
_PLAIN_KINDS = {bool: "true or false", str: "text", int: "a whole number", float: "a number"}


def parameter(
    default: Any = ...,
    *,
    about: str,
    assumed: bool = False,
    gt: float | None = None,
    ge: float | None = None,
    lt: float | None = None,
    le: float | None = None,
) -> Any:
    """Declare a parameter. `default` is written as a user would write it, and bounds are in SI.

    `assumed` marks a default that is a judgement, with no source behind it.
    """
    bounds = {"gt": gt, "ge": ge, "lt": lt, "le": le}
    given: dict[str, Any] = {key: bound for key, bound in bounds.items() if bound is not None}
    return Field(default, description=about, json_schema_extra={"assumed": assumed, "bounds": given})


class Parameters(BaseModel):
    """A group of checked parameters. Quantities go in as text and come out as SI floats."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        validate_default=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,  # a plant pays only for the types that it uses
    )

    described_as: ClassVar[str] = ""  # for a group that many parameters take, and that the manual describes once

    # By parameter: what was written, and the value that it gave.
    _written: dict[str, tuple[Any, Any]] = PrivateAttr(default_factory=dict)

    @model_validator(mode="wrap")
    @classmethod
    def _remember_text(cls, data: Any, handler: Callable[[Any], Self]) -> Self:
        self = handler(data)
        if isinstance(data, Mapping):
            self._written = {
                name: (data.get(field.alias or name, field.default), getattr(self, name))
                for name, field in cls.model_fields.items()
            }
        return self

    @field_validator("*", mode="wrap")
    @classmethod
    def _check_bounds(cls, written: Any, handler: Callable[[Any], Any], info: ValidationInfo) -> Any:
        value = handler(written)
        field = cls.model_fields[info.field_name or ""]
        if isinstance(written, bool) and not isinstance(value, bool):
            raise InputError(f"expected {_kind(field)}, but got {units.shown(written)}.")
        if _extra(field).get("bounds"):
            _check(field, written, value)
        return value

    def __eq__(self, other: object) -> bool:
        """Equal values are equal parameters, however they were spelled."""
        return type(other) is type(self) and other.__dict__ == self.__dict__

    def __hash__(self) -> int:
        return hash(tuple(self.__dict__.values()))


def _extra(field: FieldInfo) -> dict[str, Any]:
    return field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def quantity_of(field: FieldInfo) -> Quantity | None:
    """The field's kind of quantity, also inside `X | None` or a list."""
    return next((p for p in (*field.metadata, *_parts(field.annotation)) if isinstance(p, Quantity)), None)


def _plain_groups(field: FieldInfo) -> list[type[Parameters]]:
    """Those whose keys are described with the field."""
    return [group for group in groups_of(field) if not group.described_as]


def groups_of(field: FieldInfo) -> list[type[Parameters]]:
    """The groups of parameters that the field can hold."""
    classes = (p for p in _parts(field.annotation) if isinstance(p, type) and get_origin(p) is None)
    return [group for group in classes if issubclass(group, Parameters)]


def choices_of(field: FieldInfo) -> tuple[str, ...]:
    """The fixed words that the field accepts."""
    choices: list[Any] = []
    for part in _parts(field.annotation):
        if get_origin(part) is Literal:
            choices += get_args(part)
        elif isinstance(part, type) and get_origin(part) is None and issubclass(part, Enum):
            choices += [member.value for member in part]
    return tuple(map(str, choices))


def _limits(field: FieldInfo, like: object = None) -> str:
    quantity = quantity_of(field)
    return " and ".join(
        f"{_BOUNDS[key][0]} {quantity.show(bound, like) if quantity else format(bound, '.10g')}"
        for key, bound in _extra(field).get("bounds", {}).items()
    )


def _check(field: FieldInfo, written: Any, value: Any) -> None:
    if isinstance(value, list | tuple) and isinstance(written, list | tuple):
        for item_written, item in zip(written, value, strict=False):
            _check(field, item_written, item)
    number = value.value if isinstance(value, units.Price) else value
    if not isinstance(number, int | float) or _within(field, number):
        return
    message = f"must be {_limits(field, written)}, but is {units.shown(written)}."
    is_bare_ratio = quantity_of(field) is get_args(Ratio)[1] and "%" not in str(written)
    if is_bare_ratio and number <= 100 and _within(field, number / 100) and not _within(field, 2):
        message += f' Did you mean "{number:g} %"?'
    raise InputError(message)


def _within(field: FieldInfo, number: float) -> bool:
    return all(_BOUNDS[key][1](number, bound) for key, bound in _extra(field)["bounds"].items())


@dataclass(frozen=True)
class ParameterInfo:
    """One parameter, for the reference. `dataclasses.asdict` gives JSON."""

    name: str
    kind: str  # "a length"
    unit: str  # the SI unit, if it has one
    example: str
    required: bool
    default: Any  # as a user would write it
    bounds: str  # "more than 0 m and at most 300 m"
    about: str
    assumed: bool
    choices: tuple[str, ...]
    group: tuple["ParameterInfo", ...]  # the parameters nested in this one


def _kind(field: FieldInfo) -> str:
    others = [group.described_as for group in groups_of(field) if group.described_as]
    if others and not (quantity_of(field) or _plain_groups(field)):
        return others[0]
    return ", or ".join([_plain_kind(field, len(others)), *others])


def _plain_kind(field: FieldInfo, others: int) -> str:
    parts = list(_parts(field.annotation))
    if quantity := quantity_of(field):
        kind = quantity.name
    elif _plain_groups(field):
        kind = "a group"
    elif choices_of(field):
        kind = "a choice"
    else:
        kind = next((name for plain, name in _PLAIN_KINDS.items() if plain in parts), "a value")
    # DayTime is a tuple inside, but one value to the user.
    is_list = any(get_origin(part) in (list, tuple) and part != get_args(DayTime)[0] for part in parts)
    is_union = get_origin(field.annotation) in (Union, UnionType)
    if is_list and is_union and len(set(get_args(field.annotation)) - {NoneType}) > 1 + others:
        return f"{kind}, or a list of them"
    return f"a list, each {kind}" if is_list else kind


@cache
def describe(group: type[Parameters]) -> tuple[ParameterInfo, ...]:
    """Every parameter of a class, in the order of declaration."""
    return tuple(_describe(field.alias or name, field) for name, field in group.model_fields.items())


def _describe(name: str, field: FieldInfo) -> ParameterInfo:
    quantity = quantity_of(field)
    default = None if field.is_required() else field.get_default(call_default_factory=True)
    return ParameterInfo(
        name=name,
        kind=_kind(field),
        unit=quantity.si_unit if quantity else "",
        example=quantity.example if quantity else "",
        required=field.is_required(),
        default=_as_written(default, default, None),
        bounds=_limits(field),
        about=field.description or "",
        assumed=_extra(field).get("assumed", False),
        choices=choices_of(field),
        group=tuple(info for group in _plain_groups(field) for info in describe(group)),
    )


def as_written(parameters: Parameters) -> dict[str, Any]:
    """Plain data in the user's own words, defaults filled in, that loads to the same values anywhere."""
    data = {}
    for name, field in type(parameters).model_fields.items():
        value = getattr(parameters, name)
        written, gave = parameters._written.get(name, (None, None))
        if value is not None or field.default is not None:
            # After `model_copy(update=...)` the text no longer describes the value.
            data[field.alias or name] = _as_written(value, written if gave == value else None, quantity_of(field))
    return data


def _as_written(value: Any, written: Any, quantity: Quantity | None) -> Any:
    if isinstance(value, Parameters):
        return as_written(value)
    if isinstance(value, Path | Enum):
        return str(value) if isinstance(value, Path) else value.value
    if isinstance(written, str | int | float):
        return written.item() if hasattr(written, "item") else written  # numpy's scalars are not YAML
    if isinstance(value, Mapping):
        texts = written if isinstance(written, Mapping) else {}
        return {key: _as_written(item, texts.get(key), quantity) for key, item in value.items()}
    is_day = quantity is get_args(DayTime)[1] and isinstance(value, tuple) and int in map(type, value)
    if isinstance(value, list | tuple | frozenset) and not is_day:
        same = isinstance(written, list | tuple) and len(written) == len(value)
        items = written if same else [None] * len(value)
        return [_as_written(item, text, quantity) for item, text in zip(value, items, strict=True)]
    return value if quantity is None or isinstance(value, str | bool | None) else quantity.write(value)
