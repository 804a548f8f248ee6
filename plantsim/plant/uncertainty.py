"""The plant file's `uncertainty`: a distribution, or equally likely choices, for each dotted path."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, get_args

from plantsim.errors import InputError, suggestion
from plantsim.parameters.quantities import FilePath
from plantsim.scales import Scale, split
from plantsim.units import shown
from plantsim.yamlfiles import Node

# By distribution: the keys that it needs, and those that it may have
DISTRIBUTIONS = {
    "normal": (("mean", "sd"), ("low", "high")),
    "lognormal": (("mean", "sd"), ()),
    "uniform": (("low", "high"), ()),
    "triangular": (("low", "mode", "high"), ()),
}
EXAMPLE = "{distribution: normal, mean: 88 %, sd: 1 %}"


@dataclass(frozen=True)
class Uncertain:
    """Either `choices`, or a `distribution` with its `numbers` on one `scale`."""

    written: Any
    choices: tuple[Any, ...] = ()
    distribution: str = ""
    numbers: dict[str, float] = field(default_factory=dict)
    scale: Scale = field(default_factory=lambda: Scale("", ""))


def uncertainty_of(section: Node | None, folder: Path, problems: list[str]) -> dict[str, Uncertain]:
    if section is None:
        return {}
    if not isinstance(section.value, dict):
        problems.append(f'{section.where}: uncertainty: expected paths, as in "weather.dni_factor: {EXAMPLE}".')
        return {}
    found = {}
    for path, node in section.value.items():
        try:
            found[path] = _choices(path, node, folder) if isinstance(node.value, list) else _distribution(node)
        except InputError as error:
            problems.append(f"{node.where}: uncertainty: {path}: {error}")
    return found


def _choices(path: str, node: Node, folder: Path) -> Uncertain:
    values = node.plain()
    if len(values) < 2:
        raise InputError("a list needs at least two choices.")
    if path in ("weather", "weather.file"):
        values = [
            str(get_args(FilePath)[1].read(value, folder)) if isinstance(value, str) else value for value in values
        ]
    return Uncertain(values, choices=tuple(values))


def _distribution(node: Node) -> Uncertain:
    if not isinstance(node.value, dict):
        raise InputError(f"expected a list of choices, or such as {EXAMPLE}, but got {shown(node.value)}.")
    given = node.plain()
    name = str(given.pop("distribution", ""))
    if name not in DISTRIBUTIONS:
        fault = f"there is no distribution {shown(name)}." if name else '"distribution" is missing.'
        raise InputError(fault + suggestion(name, DISTRIBUTIONS))
    needed, optional = DISTRIBUTIONS[name]
    if not set(needed) <= set(given) <= {*needed, *optional}:
        extra = f", and may take {' and '.join(optional)}" if optional else ""
        raise InputError(
            f"a {name} distribution takes {', '.join(needed)}{extra}; got {', '.join(given) or 'nothing'}."
        )
    scale = split(given[needed[0]])[1]
    numbers = {key: scale.read(value, difference=key == "sd") for key, value in given.items()}
    ordered = [numbers[key] for key in ("low", "mean", "mode", "high") if key in numbers]
    if ordered != sorted(ordered) or (len(ordered) > 1 and ordered[0] == ordered[-1]):
        raise InputError("low must be below high, with the mean or mode between them.")
    if numbers.get("sd", 1.0) <= 0 or (name == "lognormal" and numbers["mean"] <= 0):
        raise InputError("sd must be above zero, and so must the mean of a lognormal distribution.")
    return Uncertain(node.plain(), distribution=name, numbers=numbers, scale=scale)
