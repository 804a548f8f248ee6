"""Turn a layout into live components, and work out once in which order to decide and to solve them."""

from collections.abc import Hashable
from functools import partial
from itertools import pairwise

import networkx as nx

from plantsim.engine.bus import Bus, Meter
from plantsim.engine.component import Component
from plantsim.engine.control import DirectControl, HubControl
from plantsim.engine.hub import Hub
from plantsim.engine.layout import Layout, LoopLayout, Stop
from plantsim.engine.loops import Loop
from plantsim.engine.moisture import Moisture
from plantsim.engine.ports import COLD, HOT, FluidPort, Link, Passage, Role
from plantsim.engine.site import Site
from plantsim.engine.solver import Group, Node
from plantsim.engine.terms import FROM_BUS
from plantsim.materials.fluids import fluid

Control = HubControl | DirectControl


class Network:
    """One run's own copy of a plant."""

    def __init__(self, layout: Layout, site: Site) -> None:
        self.site = site
        self.by_name = {name: part.build(name) for name, part in layout.parts.items()}
        self.can_run_short = any(isinstance(c, Meter) and c.can_run_short() for c in self.by_name.values())
        for component in self.by_name.values():
            component.may_stop = self.can_run_short and component.reports(*FROM_BUS)
            component.may_stop |= bool(component.parameters.outages)
        self.loops = [self._loop(loop) for loop in layout.loops]
        self.links = [self._link(link.kind, link.sender, link.receiver) for link in layout.links]
        self.components = self._senders_first()
        self.bus = Bus(self.components)
        self.hubs = [c for c in self.components if isinstance(c, Hub)]
        self.moisture = Moisture(self.loops, site)
        start_components(self.components, site)
        self.controls = _in_order_of_demand(self._controls())
        self.groups = _groups(self.components, self.loops)

    def stateful(self) -> list[object]:
        """All that a step changes."""
        passages = [passage for loop in self.loops for passage in loop.passages]
        return [self.site, self.moisture, *self.components, *self.controls, *self.loops, *passages, *self.links]

    def _loop(self, layout: LoopLayout) -> Loop:
        loop = Loop(fluid(layout.fluid), layout.sign)
        passages = []
        for stop in layout.stops:
            component = self.by_name[stop.component]
            port = next(port for port in component.ports if port.name == stop.port)
            assert isinstance(port, FluidPort)
            passages.append(Passage(component, port, loop, max(self.site.ambient, loop.fluid.lowest)))
            component.passages[port.name].append(passages[-1])
        for passage, following in pairwise([*passages, passages[0]]):
            passage.next = following
        _mark_waste_heat(passages)
        draws = any(p.port.role is Role.LOAD and p.leads for p in passages)
        for passage, stop in zip(passages, layout.stops, strict=True):
            enters, leaves = _usual_ends(draws, layout.sign)
            if stop.enters is not None or stop.leaves is not None:
                enters = 1 - stop.leaves if stop.enters is None else stop.enters  # type: ignore[operator]
                leaves = 1 - enters if stop.leaves is None else stop.leaves
            passage.enters, passage.leaves = enters, leaves
        first = _first(passages)
        loop.passages = passages[first:] + passages[:first]
        loop.prepare()
        return loop

    def _link(self, kind: str, sender: Stop, receiver: Stop) -> Link:
        ends = self.by_name[sender.component], self.by_name[receiver.component]
        link = Link(kind, *ends)
        link.aperture = ends[1].aperture()
        ends[0].links[sender.port].append(link)
        ends[1].links[receiver.port].append(link)
        return link

    def _senders_first(self) -> list[Component]:
        """An order that follows the connections alone, so that the order of the components changes nothing."""
        met = [end for link in self.links for end in (link.sender, link.receiver) if end]
        met += [p.component for loop in self.loops for p in loop.passages] + list(self.by_name.values())
        graph: nx.DiGraph = nx.DiGraph()
        graph.add_nodes_from(met)
        graph.add_edges_from((link.sender, link.receiver) for link in self.links)
        return _ordered(graph)

    def _controls(self) -> list[Control]:
        controls: list[Control] = []
        regular = [loop for loop in self.loops if _is_regular(loop)]
        for hub in self.hubs:
            if loops := [loop for loop in regular if loop.passages[0].component is hub]:
                controls.append(HubControl(hub, loops))
        return controls + [DirectControl(loop) for loop in self.loops if loop not in regular]


def start_components(components: list[Component], site: Site) -> None:
    for component in components:
        component.site = site
        if isinstance(component, Hub):
            component.connect()
    for component in components:
        component.start()


def _usual_ends(draws: bool, sign: int) -> tuple[int, int]:
    """Where a loop enters and leaves a hub."""
    return (COLD, HOT) if draws == (sign > 0) else (HOT, COLD)


def _mark_waste_heat(passages: list[Passage]) -> None:
    """A coupler asks for flow only where no other load does, and no source is charging a store through it."""
    roles = [p.port.role for p in passages]
    loads = [p for p in passages if p.port.role is Role.LOAD]
    couplers = [p for p in loads if p.port.serves]
    led = len(couplers) < len(loads) or (Role.HUB in roles and Role.SOURCE in roles)
    for passage in couplers[0 if led else 1 :]:
        passage.leads = False


def _first(passages: list[Passage]) -> int:
    """The hub before the component that drives the loop; without one, the place after its last load."""
    count = len(passages)
    roles = [p.port.role if p.leads else Role.PASSIVE for p in passages]
    driver = next((roles.index(role) for role in (Role.LOAD, Role.SOURCE, Role.BACKUP) if role in roles), 0)
    backwards = [(driver - back) % count for back in range(count)]
    for place in backwards:
        if roles[place] in (Role.OPEN, Role.HUB):
            return place
    if Role.LOAD in roles and (heaters := [i for i in backwards if roles[i] in (Role.SOURCE, Role.BACKUP)]):
        place = heaters[0]
        while roles[place - 1] is not Role.LOAD:
            place -= 1
        return place % count
    return driver


def _is_regular(loop: Loop) -> bool:
    """Whether it plainly charges, or plainly draws on, the hub that it starts from."""
    home = loop.home
    if (
        home is None
        or len(loop.taps) > 1
        or bool(loop.loads) == bool(loop.sources or (loop.backups and not loop.loads))
    ):
        return False
    return (home.enters, home.leaves) == _usual_ends(bool(loop.loads), loop.sign)


def _ordered(graph: nx.DiGraph) -> list:
    """Topological order, as near the order of insertion as can be. A ring is cut at its earliest node."""
    rank = {node: place for place, node in enumerate(graph)}
    rings = nx.condensation(graph)
    order: list[Hashable] = []
    earliest = {ring: min(rank[node] for node in rings.nodes[ring]["members"]) for ring in rings}
    for ring in nx.lexicographical_topological_sort(rings, key=earliest.__getitem__):
        members = sorted(rings.nodes[ring]["members"], key=rank.__getitem__)
        order.append(members[0])
        if len(members) > 1:
            rest: nx.DiGraph = nx.DiGraph()
            rest.add_nodes_from(members[1:])
            rest.add_edges_from((a, b) for a, b in graph.edges(members[1:]) if b in rest)
            order += _ordered(rest)
    return order


def _in_order_of_demand(controls: list[Control]) -> list[Control]:
    """The loop that a coupler serves goes first, unless the coupler only takes waste heat."""
    owner = {loop: control for control in controls for loop in control.loops}
    graph: nx.DiGraph = nx.DiGraph()
    graph.add_nodes_from(controls)
    for loop, control in owner.items():
        for passage in loop.passages:
            if passage.port.serves and (served := passage.component.passages[passage.port.serves]):
                other = owner[served[0].loop]  # type: ignore[index]
                if other is not control:
                    graph.add_edge(*((other, control) if passage.leads else (control, other)))
    return _ordered(graph)


def _node(passage: Passage) -> tuple[Component, int | None]:
    """The call that writes a passage's outlet: one for each end of a hub, else one for the component."""
    return passage.component, passage.leaves if passage.port.role is Role.HUB else None


def _groups(components: list[Component], loops: list[Loop]) -> list[Group]:
    """Every inlet of a hub is a tear; so is one edge of each ring that has no hub."""
    graph: nx.DiGraph = nx.DiGraph()
    coupled: nx.Graph = nx.Graph()
    passages = [p for loop in sorted(loops, key=lambda loop: bool(loop.loads)) for p in loop.passages]
    graph.add_nodes_from(_node(p) for p in passages)
    graph.add_nodes_from((c, None) for c in components if c.overrides("solve") and not isinstance(c, Hub))
    coupled.add_nodes_from(component for component, _ in graph)
    for passage in passages:
        coupled.add_edge(passage.component, passage.next.component)
        if passage.next.port.role is not Role.HUB:
            graph.add_edge(_node(passage), _node(passage.next))
    order = _ordered(graph)
    place = {node: index for index, node in enumerate(order)}
    tears = [p.next for p in passages if p.next.port.role is Role.HUB or place[_node(p.next)] <= place[_node(p)]]
    groups = []
    for members in nx.connected_components(coupled):
        nodes = [_solver_node(*node) for node in order if node[0] in members]
        groups.append(Group(nodes, [tear for tear in tears if tear.component in members]))
    return groups


def _solver_node(component: Component, end: int | None) -> Node:
    if isinstance(component, Hub):
        return Node(partial(component.supply, end or HOT), None)
    passages = [p for attached in component.passages.values() for p in attached]
    return Node(component.solve, passages[0] if len(passages) == 1 else None)
