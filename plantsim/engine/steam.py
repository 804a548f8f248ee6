"""Steam and its water, which flow one way along links: who supplies whom, and in what state.

The parts that such links join are one system, which the solver calls as it would one component.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import IntEnum
from math import inf
from typing import ClassVar

import networkx as nx
import numpy as np

from plantsim.compiled import Slotted
from plantsim.engine.component import Component
from plantsim.engine.ports import PIPED, Link, Passage
from plantsim.engine.steps import Steps
from plantsim.errors import InputError, SimulationError
from plantsim.materials.steam import ATMOSPHERE, COLDEST, isobar, liquid_pressure
from plantsim.physics import FloatArray

AHEAD = 300.0  # s for which a store must be able to keep up what is planned
PASSES = 200
TOLERANCE = 1e-10


class Tier(IntEnum):
    """The order in which supplies are drawn on."""

    WASTE = 0
    SOURCE = 1
    STORE = 2
    BACKUP = 3
    RESERVE = 4  # what a store keeps for the peaks


class SteamPart(Component):
    """A pass calls `open` on every part, shares out the steam, and then calls `route` and `carry` on each.

    A part with steam links in and out lets steam through to those behind it. Links' powers count from `zero`.
    """

    tiers: ClassVar[tuple[Tier, ...]] = ()  # in which it supplies
    charges: ClassVar[bool] = False  # whether it is a store
    steam_system: SteamSystem | None = None
    given = taken = 0.0  # kg/s of its own steam, and into itself
    room = inf  # kg/s that it can still pass to any purpose; more goes round it
    shut = False  # whether nothing passes it

    def piped(self, kind: str, sends: bool) -> list[Link]:
        return [k for own in self.links.values() for k in own if k.kind == kind and (k.sender is self) == sends]

    def join(self, system: SteamSystem) -> None:
        self.steam_system, self.zero = system, system.zero
        self.inlets, self.outlets = self.piped("steam", False), self.piped("steam", True)

    def fresh_water(self) -> float | None:
        """The temperature of whatever water it takes from outside."""
        return None

    def send_pressure(self, kind: str) -> float:
        """Pa on the links of this kind that it sends. Those that bring it steam have theirs by then."""
        return ATMOSPHERE

    def supply_pressure(self, least: float = 0.0, name: str = "pressure") -> float:
        """The lowest that comes to it, to which all are reduced. It must reach `least`, the parameter `name`."""
        link = min(self.inlets, key=lambda link: link.pressure)
        if link.pressure < least * (1.0 - 1e-9):
            raise InputError(
                f"{self.name}.{name} is {least / 1e5:.4g} bar, but {link.sender.name} brings steam at only "
                f"{link.pressure / 1e5:.4g} bar. Both are absolute."
            )
        return float(link.pressure)

    def least_pressure(self) -> float:
        """Pa that it needs, or 0."""
        return max((link.receiver.least_pressure() for link in self.outlets), default=0.0)

    def design_enthalpy(self) -> float:
        """Of the best steam that it can send."""
        return max(link.sender.design_enthalpy() for link in self.inlets)

    def sink_temperature(self, steps: Steps) -> FloatArray | None:
        """Water that is let out can cool to that at which fresh water comes."""
        system, air = self.steam_system, steps.site.weather.temperature[steps.index]
        return np.minimum(air, system.coldest) if system else None

    def expected(self, asking: SteamPart | None) -> float:
        """Of a part in a loop, before the step is solved: the W that its loop is likely to give or to take."""
        return 0.0

    def open(self, duration: float, heat: float | None) -> None:
        """Work out what it can give or take, from the links as the last pass left them. `heat` is `expected`."""

    def offer(self, tier: Tier) -> float:
        """kg/s, of this tier and those before it."""
        return 0.0

    def want(self, tier: Tier) -> float:
        """kg/s, from this tier and those before it."""
        return 0.0

    def route(self) -> None:
        """Set the flows of water that it draws, and the condensate that follows from its steam alone."""

    def carry(self) -> None:
        """Set the enthalpy of the steam and feed water that it sends, from what comes to it."""

    def close(self) -> None:
        """Once the passes agree: call `leave` on its passage."""


def mixed(links: Sequence[Link]) -> float:
    """J/kg; with no flow, that of the first."""
    if len(links) == 1:
        return links[0].enthalpy
    flow = sum(link.flow for link in links)
    return sum(link.flow * link.enthalpy for link in links) / flow if flow else links[0].enthalpy


Path = tuple[list[Link], list[SteamPart]]  # and the parts between its ends
Claim = tuple[SteamPart, list[tuple[Tier, SteamPart, list[Path]]]]


class SteamSystem(Slotted):
    def __init__(self, parts: Sequence[SteamPart], links: Sequence[Link]) -> None:
        self.links, self.name = links, parts[0].name
        self.parts = _in_order(parts, links)
        self.coldest = min(filter(None, (part.fresh_water() for part in parts)), default=COLDEST)
        self.zero = self.liquid(self.coldest)
        self.zero_entropy = float(isobar(liquid_pressure(self.coldest)).entropy(self.zero))
        for part in parts:
            part.join(self)
        self.steam = [link for link in links if link.kind == "steam"]
        for part in self.parts:
            for link in (k for k in links if k.sender is part):
                link.pressure = part.send_pressure(link.kind)
                link.enthalpy = isobar(link.pressure).steam if link.kind == "steam" else self.zero
        self.in_loops = [part for part in self.parts if any(part.passages.values())]
        self._planned: tuple[object, ...] = ()
        self._claims: list[Claim] = []
        self.round = 0

    def liquid(self, temperature: float) -> float:
        """The enthalpy of water from outside."""
        return isobar(liquid_pressure(temperature)).liquid(temperature)

    def lay_paths(self, ranked: Sequence[SteamPart]) -> None:
        """Users are served in this order, and then the stores. Of two ways, that through more parts is first."""
        graph = nx.MultiDiGraph([(link.sender, link.receiver, link, {}) for link in self.steam])
        users = [part for part in ranked if part.inlets and type(part).want is not SteamPart.want]
        for user in sorted(users, key=lambda part: (part.charges, not part.outlets)):
            supplies = []
            for tier in (Tier.WASTE, Tier.SOURCE, Tier.BACKUP) if user.charges else Tier:
                for supply in (part for part in ranked if tier in part.tiers and part is not user and part.outlets):
                    ways = sorted(nx.all_simple_edge_paths(graph, supply, user), key=len, reverse=True)
                    paths = [([key for _, _, key in way], [sender for sender, _, _ in way[1:]]) for way in ways]
                    supplies += [(tier, supply, paths)] * bool(paths)
            self._claims.append((user, supplies))

    def supplies_of(self, user: SteamPart) -> list[SteamPart]:
        return [supply for own, supplies in self._claims if own is user for _, supply, _ in supplies]

    def users_of(self, supply: SteamPart) -> list[SteamPart]:
        return [user for user, supplies in self._claims if any(own is supply for _, own, _ in supplies)]

    def begin(self) -> None:
        self._planned, self.round = (), self.round + 1

    def outlook(self, asking: SteamPart | None) -> tuple[float, ...]:
        """Equal for as long as `expect` would give the same."""
        return self.round, *(part.expected(asking) for part in self.in_loops)

    def expect(self, asking: SteamPart | None = None) -> None:
        """While the step is being decided: leave on the links, and in `given` and `taken`, what is likely to flow."""
        heats = {part: part.expected(asking) for part in self.in_loops}
        if (planned := (None, *heats.values())) != self._planned:
            self._planned = planned
            self._iterate(AHEAD, heats, 1e-4)

    def solve(self, duration: float) -> None:
        self._iterate(duration, {}, TOLERANCE)
        for link in self.links:
            link.power = link.flow * (link.enthalpy - self.zero)
        for part in self.in_loops:
            part.close()

    def _iterate(self, duration: float, heats: dict[SteamPart, float], tolerance: float) -> None:
        """What a part can give hangs on its feed water, which hangs on the flows."""
        parts, links = self.parts, self.links
        for done in range(PASSES):
            before = [(link.flow, link.enthalpy) for link in links]
            for part in parts:
                part.given = part.taken = 0.0
                part.open(duration, heats.get(part))
            self._share()
            for part in reversed(parts):
                part.route()
            for part in parts:
                part.carry()
            change = scale = 0.0
            for link, (flow, enthalpy) in zip(links, before, strict=True):
                change += abs(link.flow - flow) * enthalpy + abs(link.enthalpy - enthalpy) * link.flow
                scale += link.flow * enthalpy
            if change <= tolerance * scale and (scale or done):
                return
        site = parts[0].site
        raise SimulationError(f"{self.name}: its steam did not converge at {site.clock(site.now):%Y-%m-%d %H:%M}.")

    def _share(self) -> None:
        for link in self.steam:
            link.flow = 0.0
        for user, supplies in self._claims:
            for tier, supply, paths in supplies if user.available or user.outlets else ():
                if (wanted := user.want(tier) - user.taken) > 1e-12 * user.taken and (
                    left := supply.offer(tier) - supply.given
                ) > 0.0:
                    sent = _send(wanted if wanted < left else left, paths)
                    supply.given, user.taken = supply.given + sent, user.taken + sent

    def heated(self) -> list[Passage]:
        """Its parts' passages, of which those that take its steam are to be decided before those that raise it."""
        return [passage for part in self.in_loops for own in part.passages.values() for passage in own]


def _send(flow: float, paths: list[Path]) -> float:
    left, ways = flow, [path for path in paths if not any(part.shut for part in path[1])]
    for links, between in ways:
        part = left if links is ways[-1][0] else max(min([left, *(own.room for own in between)]), 0.0)
        for link in links:
            link.flow += part
        for own in between:
            own.room -= part
        left -= part
    return flow if ways else 0.0


def _in_order(parts: Sequence[SteamPart], links: Sequence[Link]) -> list[SteamPart]:
    """Senders first. The way back is by condensate, so the order is cut where that begins."""
    graph: nx.DiGraph = nx.DiGraph()
    graph.add_nodes_from(parts)
    graph.add_edges_from((link.sender, link.receiver) for link in links if link.kind != "condensate")
    if not nx.is_directed_acyclic_graph(graph):
        ring = [sender.name for sender, _ in nx.find_cycle(graph)]
        raise InputError(
            f"{' -> '.join([*ring, ring[0]])}: steam and feed water flow one way, and cannot go round. An accumulator "
            "stands between its supply and a main or a load at a lower pressure."
        )
    return list(nx.lexicographical_topological_sort(graph, key=list(parts).index))


def systems_in(links: Sequence[Link]) -> Iterator[SteamSystem]:
    piped = [link for link in links if link.kind in PIPED]
    met = list(dict.fromkeys(end for link in piped for end in (link.sender, link.receiver)))
    graph = nx.Graph([(link.sender, link.receiver) for link in piped])
    for members in nx.connected_components(graph):
        yield SteamSystem([part for part in met if part in members], [k for k in piped if k.sender in members])


def piped_links(component: Component) -> list[Link]:
    return [link for own in component.links.values() for link in own if link.kind in PIPED]


def piped_in(component: Component, steps: Steps, what: str = "power") -> FloatArray:
    """By step, what its piped links bring less what they take away: W, or with "flow", kg/s."""
    signed = (steps.watched(k, what) * (1 if k.receiver is component else -1) for k in piped_links(component))
    return sum(signed, steps.zeros())


def entropy_carried(link: Link, steps: Steps) -> FloatArray:
    """W/K, from the system's zero."""
    each = isobar(link.pressure).entropy(steps.watched(link, "enthalpy")) - link.sender.steam_system.zero_entropy
    return np.asarray(steps.watched(link, "flow") * each)
