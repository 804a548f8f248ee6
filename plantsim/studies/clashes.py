"""Where a scenario or an override sets a value that a study would set again."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from plantsim.errors import InputError
from plantsim.plant.patching import OVERRIDE, scenarios_of
from plantsim.yamlfiles import read_value, read_yaml


@dataclass(frozen=True)
class Setting:
    """One value that is given, by itself or inside the mapping at `written`."""

    source: str
    written: str
    path: str
    value: object

    def meets(self, path: str) -> bool:
        """Whether a change at `path` would replace this value."""
        return within(self.path, path) or (within(path, self.path) and not isinstance(self.value, list | tuple))


def tidy_path(path: str) -> str:
    return ".".join(key.strip() for key in str(path).split("."))


def within(path: str, outer: str) -> bool:
    return f"{tidy_path(path)}.".startswith(f"{tidy_path(outer)}.")


def scenario_settings(plant_file: Path) -> dict[str, list[Setting]]:
    """What each scenario sets. Faults in the file are left for loading to report."""
    root = read_yaml(plant_file, [])
    scenarios = scenarios_of(root, []) if isinstance(root.value, dict) else {}
    return {
        name: [each for path, node in changes.items() for each in _leaves(f'scenario "{name}"', path, node.plain())]
        for name, changes in scenarios.items()
    }


def override_settings(overrides: Mapping[str, object]) -> list[Setting]:
    return [each for path, value in overrides.items() for each in _leaves(OVERRIDE, path, _plain(value))]


def _plain(value: object) -> object:
    try:
        return read_value(value, OVERRIDE).plain() if isinstance(value, str) and value.strip() else value
    except InputError:
        return value


def _leaves(source: str, written: str, value: object, inner: str = "") -> Iterator[Setting]:
    path = tidy_path(written) + inner
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from _leaves(source, written, item, f"{inner}.{key}")
    elif path == "weather":  # a file's name is short for {file: NAME}
        yield Setting(source, "weather.file", "weather.file", value)
    else:
        yield Setting(source, tidy_path(written), path, value)
