"""Places in a plant where a better component may truly make a worse plant, so that no law is claimed."""

import networkx as nx

from plantsim.engine.layout import Stop
from plantsim.engine.ports import FluidPort, Role
from plantsim.plant.plant import Plant


def where_heat_is_unwanted(plant: Plant) -> set[str]:
    """All that carries a cooling machine's waste heat away. There a supply, or insulation, does harm."""
    graph: nx.Graph = nx.Graph()
    rejecting = []
    for place, loop in enumerate(plant.layout.loops):
        graph.add_node(place)
        for stop in loop.stops:
            ports = plant.components[stop.component].type.ports
            if any(isinstance(port, FluidPort) and port.cools and port.role is Role.SOURCE for port in ports):
                rejecting += [place] * (loop.sign > 0 and _role(plant, stop) is Role.SOURCE)
            elif _role(plant, stop) is not Role.OPEN:
                graph.add_edge(place, stop.component)
    graph.add_edges_from((link.sender.component, link.receiver.component) for link in plant.layout.links)
    return {node for place in rejecting for node in nx.node_connected_component(graph, place) if isinstance(node, str)}


def has_rival(plant: Plant, name: str) -> bool:
    """Whether it draws on the same fluid as another load, from which a larger draw would take."""
    graph: nx.Graph = nx.Graph()
    loads = []
    for place, loop in enumerate(plant.layout.loops):
        graph.add_node(place)
        graph.add_edges_from((place, stop.component) for stop in loop.stops if _role(plant, stop) is Role.HUB)
        loads += [(place, stop.component) for stop in loop.stops if _role(plant, stop) is Role.LOAD]
    shared = {node for place, load in loads if load == name for node in nx.node_connected_component(graph, place)}
    return any(place in shared and load != name for place, load in loads)


def _role(plant: Plant, stop: Stop) -> Role:
    ports = plant.components[stop.component].type.ports
    return next(port.role for port in ports if isinstance(port, FluidPort) and port.name == stop.port)
