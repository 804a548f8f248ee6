"""An element or a coil `inside` a tank: a loop from one layer back to the same."""

from collections.abc import Mapping
from dataclasses import replace

from plantsim.engine.component import Component
from plantsim.engine.hub import Hub
from plantsim.engine.ports import FluidPort, Role
from plantsim.errors import InputError, suggestion
from plantsim.plant.connections import Edge, edges_of, names_in

MIDDLE = 0.5


def edges_with_immersed(
    chains: list[tuple[str, str]], components: dict[str, Component], where: Mapping[str, str]
) -> list[Edge]:
    tanks = [name for name, c in components.items() if isinstance(c, Hub) and not c.is_junction]
    named = {word for text, _ in chains for word in names_in(text)}
    implied, heights, problems = [], {}, []
    for name, component in components.items():
        if not component.can_be_immersed:
            continue
        tank, height = component.parameters.inside, component.parameters.height
        ports = [port for port in component.ports if isinstance(port, FluidPort)]
        free = [port for port in ports if f"{name}.{port.name}" not in named]
        if tank is None:
            problems += [f'{where[name]}: {name}.height: it needs "inside: TANK".'] * (height is not None)
        elif tank not in tanks:
            problems.append(f'{where[name]}: {name}.inside: there is no tank "{tank}".{suggestion(tank, tanks)}')
        elif not free:
            problems.append(f"{where[name]}: {name}.inside: it is in the connections already. Give it one place.")
        else:
            port = min(free, key=lambda port: port.role is Role.LOAD)
            implied.append((f"{tank} -> {name}.{port.name} -> {tank}", f"{where[name]}: {name}.inside"))
            heights[implied[-1][1]] = MIDDLE if height is None else height
    if problems:
        raise InputError(*problems)
    edges = edges_of(chains + implied, components)
    for edge in edges:
        if edge.where in heights:
            ends = (edge.sender, edge.receiver)
            edge.sender, edge.receiver = (
                replace(e, height=heights[edge.where]) if e.component.name in tanks else e for e in ends
            )
    return edges
