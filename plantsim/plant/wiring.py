"""Join a plant's parts into a layout and its graph, and catch what cannot run."""

from collections.abc import Iterable, Mapping

import networkx as nx

from plantsim.components import catalogue
from plantsim.engine.component import Component
from plantsim.engine.layout import Layout, LinkLayout, LoopLayout, Part, Stop
from plantsim.engine.ports import ENDS, FluidPort, Role
from plantsim.engine.terms import FROM_BUS, Kind
from plantsim.errors import InputError
from plantsim.plant.circuits import loops_of
from plantsim.plant.connections import Edge, names_in
from plantsim.plant.immersed import edges_with_immersed


def wire(parts: Mapping[str, Part], chains: Iterable[tuple[str, str]], where: Mapping[str, str]) -> Layout:
    """`chains` are the connections, each with its place in the file; `where` has each component's place."""
    chains = list(chains)
    parts = dict(parts) | _implied(parts, chains)
    places = {name: where.get(name, "the plant") for name in parts}
    components = {name: part.build(name) for name, part in parts.items()}
    edges = edges_with_immersed(chains, components, places)
    problems = _open_ports(components, edges, places) + _second_grid(parts, places)
    try:
        loops = loops_of(edges, places)
    except InputError as error:
        raise InputError(*error.problems, *problems) from None
    if problems:
        raise InputError(*problems)
    links = tuple(
        LinkLayout(
            edge.kind,
            Stop(edge.sender.component.name, edge.ports[0].name),
            Stop(edge.receiver.component.name, edge.ports[1].name),
        )
        for edge in edges
        if edge.kind not in ("fluid", "electricity")
    )
    if problems := _misplaced_priorities(components, loops, places):
        raise InputError(*problems)
    return Layout(parts, loops, links, _graph(components, edges))


def _grids(parts: Mapping[str, Part]) -> list[str]:
    return [name for name, part in parts.items() if part.type.type_name == "grid"]


def _implied(parts: Mapping[str, Part], chains: list[tuple[str, str]]) -> dict[str, Part]:
    """The grid, unless the file has one, and the open air where a connection names it."""
    implied = {}
    if not _grids(parts):
        implied["grid" if "grid" not in parts else "implied_grid"] = "grid"
    if any("ambient" in names_in(text) for text, _ in chains):
        implied["ambient"] = "ambient"
    types = catalogue()
    return {name: Part(types[kind], types[kind].Parameters()) for name, kind in implied.items()}


def _misplaced_priorities(
    components: Mapping[str, Component], loops: Iterable[LoopLayout], where: Mapping[str, str]
) -> list[str]:
    def roles(loop: LoopLayout) -> dict[str, Role]:
        ports = ((stop, port) for stop in loop.stops for port in components[stop.component].ports)
        return {
            stop.component: port.role for stop, port in ports if isinstance(port, FluidPort) and port.name == stop.port
        }

    drawing = (own for own in map(roles, loops) if Role.HUB in own.values() and Role.SOURCE not in own.values())
    able = {name for own in drawing for name, role in own.items() if role is Role.LOAD}
    behind = (own for own in map(roles, loops) if Role.HUB not in own.values() and Role.BACKUP not in own.values())
    able |= {name for own in behind if any(own.get(coupler) is Role.SOURCE for coupler in able) for name in own}
    return [
        f'{where[name]}: {name}.priority: "surplus" is for a load in a loop of its own on a store or a header, '
        "or behind an exchanger there."
        for name, component in components.items()
        if component.takes_surplus() and name not in able
    ]


def _second_grid(parts: Mapping[str, Part], where: Mapping[str, str]) -> list[str]:
    first, *others = _grids(parts)
    return [f"{where[name]}: {name}: the plant has one bus, and {first} is already its grid." for name in others]


def _open_ports(components: Mapping[str, Component], edges: list[Edge], where: Mapping[str, str]) -> list[str]:
    wired = [edge for edge in edges if edge.options]
    used = {(e.sender.component, e.ports[0]) for e in wired} | {(e.receiver.component, e.ports[1]) for e in wired}
    problems = []
    for name, component in components.items():
        unused = all((component, port) not in used for port in component.ports)
        needed = [port for port in component.ports if not port.optional]
        if unused and not needed and len(component.ports) > 1 and not component.stands_alone:
            needed = [component.ports[0]]
        for port in needed:
            if (component, port) not in used:
                end = name if len(component.ports) == 1 else f"{name}.{port.name}"
                if isinstance(port, FluidPort):
                    example = f"... -> {end} -> ..."
                else:
                    example = f"{end} -> ..." if port.sends else f"... -> {end}"
                problems.append(
                    f'{where[name]}: {name}: its {port.name} port is not connected. Add "{example}" to the '
                    "connections, or remove the component."
                )
    return problems


def _graph(components: Mapping[str, Component], edges: list[Edge]) -> nx.MultiDiGraph:
    """Nodes carry `type` and `parameters`. Edges carry `kind`, `source_port` and `target_port`."""
    graph: nx.MultiDiGraph = nx.MultiDiGraph()
    for name, component in components.items():
        graph.add_node(name, type=component.type_name, parameters=component.parameters)

    def join(source: str, target: str, kind: str, ports: Iterable[str] = ("bus", "bus")) -> None:
        source_port, target_port = ports
        graph.add_edge(source, target, kind=kind, source_port=source_port, target_port=target_port)

    for edge in edges:
        if edge.options:
            ends = zip((edge.sender, edge.receiver), edge.ports, strict=True)
            ports = [port.name if mention.end is None else ENDS[mention.end] for mention, port in ends]
            join(edge.sender.component.name, edge.receiver.component.name, edge.kind, ports)
    grid = next(name for name, component in components.items() if component.type_name == "grid")
    for name, component in components.items():
        if name != grid and component.reports(*FROM_BUS):
            join(grid, name, "electricity")
        if name != grid and component.reports(Kind.GENERATED):
            join(name, grid, "electricity")
    return nx.freeze(graph)
