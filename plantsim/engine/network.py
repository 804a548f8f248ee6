"""Turn a layout into live components, and work out once in which order to decide and to solve them."""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain, pairwise
from math import inf
from typing import Any, cast

import networkx as nx

from plantsim.compiled import Slotted
from plantsim.engine.bus import Bus, Meter
from plantsim.engine.component import Component
from plantsim.engine.deciding import controls_of, is_plain, ordered, usual_ends
from plantsim.engine.hub import End, Hub
from plantsim.engine.layout import Layout, LoopLayout, Stop
from plantsim.engine.loops import Loop
from plantsim.engine.moisture import Moisture
from plantsim.engine.ports import HOT, PIPED, Circuit, FluidPort, Link, Passage, Role
from plantsim.engine.site import Site
from plantsim.engine.solver import Group, Node
from plantsim.engine.steam import SteamSystem, systems_in
from plantsim.engine.terms import FROM_BUS
from plantsim.materials.fluids import fluid

HOOKS = ("begin", "plan", "longest_step", "solve", "commit", "process")  # called only where a class has its own


class Network(Slotted):
    """One run's own copy of a plant."""

    def __init__(self, layout: Layout, site: Site, switched: Collection[str] = (), ruled: Collection[str] = ()) -> None:
        """`switched` names the components that something may switch off, and `ruled` those that a rule runs."""
        self.site = site
        self.by_name = {name: part.build(name) for name, part in layout.parts.items()}
        for name in ruled:
            self.by_name[name].run_by_rule = True
        self._mark(switched)
        self.loops = self._loops(layout.loops)
        for loop in self.loops:
            loop.find_couplers()
        self.links = [self._link(link.kind, link.sender, link.receiver) for link in layout.links]
        self.components = self._senders_first()
        self.bus = Bus(self.components)
        self.hubs = [c for c in self.components if isinstance(c, Hub)]
        self.moisture = Moisture(self.loops, site)
        self.steam = list(systems_in(self.links))
        for system in self.steam:
            met = dict.fromkeys(end for link in system.links for end in (link.sender, link.receiver))
            system.lay_paths(sorted(met, key=Component.rank))
        start_components(self.components, site)
        self.ranked = sorted(self.loops, key=_rank)
        self.controls = controls_of(self.ranked, [system.heated() for system in self.steam])
        self.apply_settings()
        site.retune = self.apply_settings
        self.groups = _groups(self.components, self.loops)

    def _mark(self, switched: Collection[str]) -> None:
        for name in switched:
            self.by_name[name].switched = True
        meter = next(c for c in self.by_name.values() if isinstance(c, Meter))
        self.can_run_short = meter.can_run_short() or meter.switched
        for component in self.by_name.values():
            rationed = self.can_run_short and component.reports(*FROM_BUS)
            component.may_stop = rationed or component.switched or bool(component.parameters.outages)

    def allow_switching(self, name: str) -> None:
        """In the midst of a run. What can never stop is not watched, which saves time."""
        self._mark([name])
        for loop in self.loops:
            loop.note_stoppable()
        self.apply_settings()

    def apply_settings(self) -> None:
        for loop in self.loops:
            loop.set_ceilings()
        for component in self.components:
            component.apply_settings()
            for passage in chain(*component.passages.values()):
                passage.needs = passage.needs or 0.0  # a plugin may write None
        for control in self.controls:
            control.tune()

    def by_priority(self, components: Iterable[Component]) -> list[Component]:
        """By their own priority or else their loop's, and then in the order of the connections."""

        places: dict[Circuit, int] = {loop: place for place, loop in enumerate(self.loops)}

        def place(component: Component) -> tuple[float, int]:
            return _priority(component), min((places[loop] for loop in _loops_of(component)), default=-1)

        return sorted(components, key=place)

    def shared_fuel(self) -> list[list[Link]]:
        """The links of each sender that has several: by their burners' priority, or else in their own order."""
        fuel = [link for link in self.links if link.kind == "fuel"]
        groups = ([link for link in fuel if link.sender is component] for component in self.components)
        return [sorted(links, key=lambda link: _priority(link.receiver)) for links in groups if len(links) > 1]

    def stateful(self) -> list[object]:
        """All that a step changes."""
        passages = [passage for loop in self.loops for passage in loop.passages]
        decided = [part for loop in self.loops for part in (loop.request, loop.offer, loop.backup)]
        return [
            self,
            self.site,
            self.moisture,
            *self.controls,
            *filter(None, (getattr(control, "bypass", None) for control in self.controls)),
            *self.steam,
            *decided,
            *self.components,
            *self.loops,
            *passages,
            *self.links,
        ]

    def _loops(self, layouts: Sequence[LoopLayout]) -> list[Loop]:
        """All flows pass through a tank, so each loop of a header gets its own way through the tanks on it."""
        built = {place: [self._loop(own)] for place, own in enumerate(layouts) if not own.is_branch}
        for place, way in enumerate(layouts):
            if way.is_branch:
                header, served = self.by_name[way.stops[0].component], self._served_by(way, layouts)
                built[place] = [self._loop(way) for _ in range(len(served) or 1)]
                for loop, tap in zip(built[place], served, strict=False):
                    cast(Hub, header).pair(tap, loop.taps[0])
        return [loop for place in sorted(built) for loop in built[place]]

    def _served_by(self, way: LoopLayout, layouts: Sequence[LoopLayout]) -> list[Passage]:
        """The header's taps that flow this way; none where it is a junction of the net flow."""
        name, port = way.stops[0].component, way.stops[0].port
        ways = [own for own in layouts if own.is_branch and own.stops[0].component == name]
        stores = [self.by_name[stop.component] for own in ways for stop in own.stops[1:]]
        taps: list[Any] = [tap for tap in self.by_name[name].passages[port] if not tap.loop.is_branch]
        tanks = all(isinstance(store, Hub) and not store.is_junction and stores.count(store) == 2 for store in stores)
        plain = all(is_plain(tap.loop) and len(tap.loop.taps) == 1 for tap in taps)
        both = len({tap.enters for tap in taps}) == 2
        return [tap for tap in taps if tap.enters == way.stops[0].leaves] if tanks and plain and both else []

    def _loop(self, layout: LoopLayout) -> Loop:
        loop = Loop(fluid(layout.fluid), layout.sign)
        loop.is_branch, passages = layout.is_branch, []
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
            enters, leaves = usual_ends(draws, layout.sign)
            if stop.enters is not None or stop.leaves is not None:
                enters = 1 - stop.leaves if stop.enters is None else stop.enters  # type: ignore[operator]
                leaves = 1 - enters if stop.leaves is None else stop.leaves
            passage.enters, passage.leaves, passage.heights = enters, leaves, stop.heights
        first = 0 if layout.is_branch else _first(passages)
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
        graph.add_edges_from((link.sender, link.receiver) for link in self.links if link.kind not in PIPED)
        return ordered(graph)


def start_components(components: list[Component], site: Site) -> None:
    for component in components:
        component.site = site.seen_by(component.name)
        if isinstance(component, Hub):
            component.connect()
    for component in components:
        component.start()
        for hook in HOOKS:
            if hook in vars(component) and not component.overrides(hook):
                site.warn(
                    component.name, f"its {hook} is never called. Define it in its class, and not on the instance"
                )


def _loops_of(component: Component) -> list[Circuit]:
    return [passage.loop for passages in component.passages.values() for passage in passages]


def _priority(component: Component) -> float:
    return component.rank() if component.rank() < inf else min(map(_rank, _loops_of(component)), default=inf)


def _rank(loop: Circuit, seen: tuple[Circuit, ...] = ()) -> float:
    """That of its first component in priority, or of a load behind its couplers. A store has one only among stores."""
    counted = (p for p in loop.passages if p.port.role is not Role.HUB or loop.is_branch)
    behind = (_rank(own, (*seen, loop)) for own in getattr(loop, "served", ()) if own not in seen)
    return min((*(passage.component.rank() for passage in counted), *behind), default=inf)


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


def _solved_as(component: Component) -> Component | SteamSystem:
    return getattr(component, "steam_system", None) or component


def _node(passage: Passage) -> tuple[Component | SteamSystem, int | None]:
    """The call that writes a passage's outlet: one for each end of a hub, else one for the component."""
    return _solved_as(passage.component), passage.leaves if passage.port.role is Role.HUB else None


def _groups(components: list[Component], loops: list[Loop]) -> list[Group]:
    """Every inlet of a hub is a tear; so is one edge of each ring that has no hub."""
    graph: nx.DiGraph = nx.DiGraph()
    coupled: nx.Graph = nx.Graph()
    passages = [p for loop in sorted(loops, key=lambda loop: bool(loop.loads)) for p in loop.passages]
    graph.add_nodes_from(_node(p) for p in passages)
    solved = (c for c in components if (c.overrides("solve") or _solved_as(c) is not c) and not isinstance(c, Hub))
    graph.add_nodes_from((_solved_as(c), None) for c in solved)
    coupled.add_nodes_from(component for component, _ in graph)
    for passage in passages:
        coupled.add_edge(_solved_as(passage.component), _solved_as(passage.next.component))
        if passage.next.port.role is not Role.HUB:
            graph.add_edge(_node(passage), _node(passage.next))
    order = ordered(graph)
    place = {node: index for index, node in enumerate(order)}
    tears = [p.next for p in passages if p.next.port.role is Role.HUB or place[_node(p.next)] <= place[_node(p)]]
    groups = []
    for members in nx.connected_components(coupled):
        nodes = [_solver_node(*node) for node in order if node[0] in members]
        groups.append(Group(nodes, [tear for tear in tears if _solved_as(tear.component) in members]))
    return groups


def _solver_node(component: Component | SteamSystem, end: int | None) -> Node:
    if isinstance(component, SteamSystem):
        return Node(component, None)
    if isinstance(component, Hub):
        return Node(End(component, end or HOT), None)
    passages = [p for attached in component.passages.values() for p in attached]
    return Node(component, passages[0] if len(passages) == 1 else None)
