"""From fluid edges to loops, each with its fluid."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import networkx as nx

from plantsim.engine.component import Component
from plantsim.engine.hub import Hub
from plantsim.engine.layout import LoopLayout, Stop
from plantsim.engine.ports import COLD, HOT, FluidPort, Role
from plantsim.errors import InputError
from plantsim.materials.fluids import FLUIDS, GASES, LIQUIDS, fluid, is_table, nanofluid
from plantsim.plant.connections import Edge

Path = list[Edge]
Seat = tuple[Component, FluidPort]


def loops_of(edges: Sequence[Edge], where: dict[str, str]) -> tuple[LoopLayout, ...]:
    """The loops, in the order in which the connections first mention them."""
    rings = _rings([edge for edge in edges if edge.kind == "fluid"])
    problems = [problem for ring in rings if not _is_branch(ring) and (problem := _undriven(ring))]
    layouts: dict[int, list[LoopLayout]] = {}
    chilled = _chilled(rings)
    for system in _systems(rings):
        seats = [seat for place in system for seat in _seats(rings[place])]
        try:
            name = _with_particles(_fluid(seats, rings[system[0]]), seats, rings[system[0]])
        except InputError as error:
            problems += error.problems
            continue
        problems += _beyond_range(seats, name, where) + _idle_header([rings[place] for place in system])
        sign = -1 if system[0] in chilled else 1
        problems += _hot_and_cold(seats, rings[system[0]]) if sign < 0 else []
        for place in system:
            try:
                ring = rings[place]
                layouts[place] = (
                    _both_ways(ring, name, sign) if _is_branch(ring) else [LoopLayout(_stops(ring), name, sign)]
                )
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))
    return tuple(loop for place in sorted(layouts) for loop in layouts[place])


def _seats(path: Path) -> list[Seat]:
    return [(edge.sender.component, edge.ports[0]) for edge in path]  # type: ignore[misc]


def _text(path: Path) -> str:
    return " -> ".join([edge.sender.component.name for edge in path] + [path[-1].receiver.component.name])


def _stops(ring: Path) -> tuple[Stop, ...]:
    return tuple(
        Stop(
            edge.sender.component.name,
            edge.ports[0].name,
            before.receiver.end,
            edge.sender.end,
            (before.receiver.height, edge.sender.height),
        )
        for before, edge in pairwise([ring[-1], *ring])
    )


def _rings(edges: list[Edge]) -> list[Path]:
    onward = {(e.sender.component, e.ports[0]): e for e in edges if not e.ports[0].many}
    reached = {(e.receiver.component, e.ports[1]) for e in edges}
    starts = [e for e in edges if e.ports[0].many or (e.sender.component, e.ports[0]) not in reached]
    used: set[Edge] = set()
    rings: list[Path] = []
    stretches: list[Path] = []  # from one hub to another
    problems = []
    for start in starts + edges:
        if start in used:
            continue
        path = [start]
        while (edge := onward.get((path[-1].receiver.component, path[-1].ports[1]))) and edge is not start:
            path.append(edge)
        used.update(path)
        first, last = start.sender.component, path[-1].receiver.component
        if edge is start or (first is last and start.ports[0].many):
            rings.append(path)
        elif start.ports[0].many and path[-1].ports[1].many:
            stretches.append(path)
        else:
            problems.append(_unclosed(path))
    while stretches and not problems:
        ring = stretches.pop(0)
        while (hub := ring[-1].receiver.component) is not ring[0].sender.component:
            leaving = [path for path in stretches if path[0].sender.component is hub]
            leaving = [path for path in leaving if path[0].follows is ring[-1]] or leaving
            if len(leaving) != 1:
                problems.append(_unclosed(ring))
                break
            stretches.remove(leaving[0])
            ring = ring + leaving[0]
        rings.append(ring)
    if problems:
        raise InputError(*problems)
    order = {edge: place for place, edge in enumerate(edges)}
    return sorted(rings, key=lambda ring: min(order[edge] for edge in ring))


def _unclosed(path: Path) -> str:
    first, last = path[0].sender.component.name, path[-1].receiver.component.name
    return f'{path[-1].where}: the loop {_text(path)} does not close. Lead it back with "{last} -> {first}".'


def _is_branch(ring: Path) -> bool:
    """Whether it leads from a header through stores alone, and back."""
    seats = _seats(ring)
    holding = [component.has_capacity for component, _ in seats if isinstance(component, Hub)]
    idle = all(
        port.role in (Role.HUB, Role.PASSIVE) or (port.role is Role.PUMP and not c.parameters.flow) for c, port in seats
    )
    return idle and holding.count(False) == 1 and True in holding


def _both_ways(ring: Path, fluid: str, sign: int) -> list[LoopLayout]:
    """A store on a header is charged and drawn on, unless the connection names the end at which it is entered."""
    hubs = {component.name: component for component, _ in _seats(ring) if isinstance(component, Hub)}
    stops = list(_stops(ring))
    first = next(
        place for place, stop in enumerate(stops) if stop.component in hubs and not hubs[stop.component].has_capacity
    )
    header, *rest = stops[first:] + stops[:first]
    store = next(stop for stop in rest if stop.component in hubs)
    named = store.enters if store.leaves is None else 1 - store.leaves
    if named is None and any(stop.component not in hubs for stop in rest):
        raise InputError(
            f"{ring[0].where}: fluid passes {store.component} both ways, but a pipe or pump only one way. Write a line "
            f'for each: "{header.component} -> ... -> {store.component}.hot -> {header.component}" to charge it, and '
            f"one through {store.component}.cold to draw on it."
        )

    def way(end: int, order: list[Stop]) -> LoopLayout:
        through = [replace(stop, enters=end, leaves=1 - end) if stop.component in hubs else stop for stop in order]
        return LoopLayout((replace(header, enters=1 - end, leaves=end), *through), fluid, sign, is_branch=True)

    near = HOT if sign > 0 else COLD
    return [way(near, rest), way(1 - near, rest[::-1])] if named is None else [way(named, rest)]


def _undriven(ring: Path) -> str | None:
    roles = {port.role for _, port in _seats(ring)}
    pumped = any(port.role is Role.PUMP and c.parameters.flow for c, port in _seats(ring))
    if pumped or roles & {Role.SOURCE, Role.LOAD} or roles >= {Role.BACKUP, Role.HUB}:
        return None
    return (
        f"{ring[0].where}: nothing drives the loop {_text(ring)}. "
        "It needs a source of heat, a load, or a pump with a flow."
    )


def _idle_header(rings: list[Path]) -> list[str]:
    """A hub that holds nothing passes on only what a load takes."""
    seats = [seat for ring in rings for seat in _seats(ring)]
    hubs = [c for c, port in seats if port.role is Role.HUB]
    holds = any(getattr(hub, "has_capacity", True) for hub in hubs)
    if not hubs or holds or any(port.role is Role.LOAD for _, port in seats):
        return []
    return [f"{rings[0][0].where}: nothing draws on {hubs[0].name}, which holds no heat. Add a loop with a load."]


def _chilled(rings: list[Path]) -> set[int]:
    """The loops that carry cold: those with a source or load of it, and whatever hubs and exchangers join to them."""
    systems = _systems(rings, through_exchangers=True)
    return {p for system in systems if any(port.cools for q in system for _, port in _seats(rings[q])) for p in system}


def _hot_and_cold(seats: list[Seat], ring: Path) -> list[str]:
    heating = (Role.SOURCE, Role.LOAD, Role.BACKUP)
    names = [c.name for c, port in seats if port.role in heating and not port.cools and not c.carries_cold]
    return [
        f"{ring[0].where}: {name} works with heat, but its loop carries cold. Give it a loop of its own."
        for name in names
    ]


def _systems(rings: list[Path], through_exchangers: bool = False) -> list[list[int]]:
    """The loops that share their fluid through hubs."""
    graph: nx.Graph = nx.Graph()
    graph.add_nodes_from(range(len(rings)))
    for place, ring in enumerate(rings):
        graph.add_edges_from((place, c) for c, port in _seats(ring) if port.role is Role.HUB)
        graph.add_edges_from((place, c) for c, _ in _seats(ring) if through_exchangers and c.carries_cold)
    return [sorted(n for n in group if isinstance(n, int)) for group in nx.connected_components(graph)]


def _fluid(seats: list[Seat], ring: Path) -> str:
    choosy = [(component, fluids) for component, port in seats if (fluids := tuple(map(str, component.fluids(port))))]
    tables = tuple(dict.fromkeys(name for _, fluids in choosy for name in fluids if is_table(name)))
    defaults = sorted(component.default_fluid for component, _ in seats if component.default_fluid)
    if not choosy and defaults:
        return next((name for name in defaults if not _beyond_range(seats, name, defaultdict(str))), defaults[0])
    if not choosy:
        can_say = [c.name for c, _ in seats if "fluid" in c.Parameters.model_fields]
        raise InputError(
            f"{ring[0].where}: nothing names the fluid of the loop {_text(ring)}. "
            f"Give {can_say[0] if can_say else 'a pump in it'} a fluid: {', '.join(FLUIDS)}, or a table's file."
        )
    choosy.sort(key=lambda entry: (len(entry[1]), entry[1]))
    strictest, common = choosy[0]
    common += _tables_taken(strictest, common, tables)
    for component, fluids in choosy[1:]:
        taken = fluids + _tables_taken(component, fluids, tables)
        if not set(common) & set(taken):
            raise InputError(
                f"{ring[0].where}: unlike fluids are joined: {strictest.name} takes {' or '.join(common)}, "
                f"and {component.name} takes {' or '.join(fluids)}. Put a heat exchanger between them."
            )
        common = tuple(name for name in common if name in taken)
    return common[0]


def _tables_taken(component: Component, fluids: tuple[str, ...], tables: tuple[str, ...]) -> tuple[str, ...]:
    """A port for liquids takes the user's own too, unless its component names one."""
    return tables if set(fluids) & set(LIQUIDS) and not getattr(component.parameters, "fluid", None) else ()


def _with_particles(base: str, seats: list[Seat], ring: Path) -> str:
    added = {c.name: own for c, _ in seats if (own := getattr(c.parameters, "nanoparticles", None))}
    if not added:
        return base
    if base in GASES or len(kinds := set(added.values())) > 1:
        raise InputError(f"{ring[0].where}: {' and '.join(added)}: nanoparticles need a liquid, and one kind in it.")
    particles = kinds.pop()
    return nanofluid(base, particles.material, particles.share)


def _beyond_range(seats: list[Seat], name: str, where: dict[str, str]) -> list[str]:
    return [
        f"{where[component.name]}: {component.name}.{key}: {fault}"
        for component, port in seats
        for key, value in component.set_points(port).items()
        if (fault := fluid(name).refuses(value))
    ]
