"""A plant as the engine sees it: parts, and the loops and links between them. Nothing here has state."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from plantsim.engine.component import Component, ComponentParameters

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Part:
    type: type[Component]
    parameters: ComponentParameters

    def build(self, name: str) -> Component:
        return self.type(name, self.parameters)


@dataclass(frozen=True)
class Stop:
    """A loop's way through one component. At a hub, the ends that the file names, if any."""

    component: str
    port: str
    enters: int | None = None
    leaves: int | None = None
    heights: tuple[float | None, float | None] = (None, None)  # of the inlet and the outlet, from 0 at the bottom to 1


@dataclass(frozen=True)
class LoopLayout:
    stops: tuple[Stop, ...]  # in the direction of flow
    fluid: str
    sign: int = 1  # -1 where it carries cold
    is_branch: bool = False  # one way through a store that stands in parallel on a header


@dataclass(frozen=True)
class LinkLayout:
    kind: str
    sender: Stop
    receiver: Stop


@dataclass(frozen=True)
class Layout:
    parts: dict[str, Part]  # implied ones included
    loops: tuple[LoopLayout, ...]  # in the order of the connections
    links: tuple[LinkLayout, ...]
    graph: nx.MultiDiGraph
