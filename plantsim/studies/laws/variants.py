"""A plant with some of its components changed, or with twins beside them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import ceil

from plantsim.engine.layout import Part
from plantsim.engine.ports import Role
from plantsim.plant.connections import names_in
from plantsim.plant.plant import Plant
from plantsim.plant.wiring import wire
from plantsim.studies.laws.declarations import changed, is_duct, roles
from plantsim.weather import Weather

TWIN = "'s twin"


def with_parts(plant: Plant, parts: Mapping[str, Part]) -> Plant:
    return replace(plant, layout=replace(plant.layout, parts={**plant.components, **parts}))


def out_of_service(part: Part, weather: Weather) -> Part | None:
    outage = {"start": f"{weather.start:%d %b} 00:00", "duration": f"{ceil(weather.hours) + 24} h"}
    return changed(part, {"outages": [outage]})


def in_series(part: Part) -> bool:
    return is_duct(part) or roles(part) == {Role.BACKUP}


def twinned_with(plant: Plant, name: str) -> list[str]:
    """What must be doubled for this component to have a twin: itself, its whole loop, or nothing if neither can be."""
    part, layout = plant.components[name], plant.layout
    if name in plant.implied or (part.type.overrides("settle") and not part.type.size_units):  # there is one meter
        return []
    if not part.type.ports:
        return [name]
    stops = [stop.component for loop in layout.loops for stop in loop.stops]
    stops += [end.component for link in layout.links for end in (link.sender, link.receiver)]
    lines = [words for words in map(_components, plant.connections) if name in words[:-1]]
    if len(lines) != 1 or stops.count(name) != 1:
        return []
    if in_series(part):
        return [name]
    hub, *inner, end = lines[0]
    apart = all(stops.count(each) == 1 and Role.HUB not in roles(plant.components[each]) for each in inner)
    return inner if hub == end and Role.HUB in roles(plant.components[hub]) and name in inner and apart else []


def with_twins(plant: Plant, name: str, own: Mapping[str, Part], twins: Mapping[str, Part]) -> Plant:
    """`own` and `twins` are by the names that `twinned_with` gives. Each twin comes straight after its original."""
    parts: dict[str, Part] = {}
    for key, part in plant.components.items():
        if key not in plant.implied:
            parts |= {key: own.get(key, part)} | ({key + TWIN: twins[key]} if key in twins else {})
    lines = []
    for line in plant.connections:
        words, named = names_in(line), _components(line)
        if name not in named[:-1] or not plant.components[name].type.ports:
            lines.append(line)
        elif in_series(plant.components[name]):
            after = named.index(name) + 1
            lines.append(" -> ".join([*words[:after], _twin(words[after - 1]), *words[after:]]))
        else:
            lines += [line, " -> ".join([words[0], *map(_twin, words[1:-1]), words[-1]])]
    layout = wire(parts, [(line, plant.path.name) for line in lines], dict.fromkeys(parts, plant.path.name))
    return replace(plant, layout=layout, connections=tuple(lines))


def _components(line: str) -> Sequence[str]:
    return [word.partition(".")[0].strip() for word in names_in(line)]


def _twin(word: str) -> str:
    name, dot, port = word.partition(".")
    return name.strip() + TWIN + dot + port
