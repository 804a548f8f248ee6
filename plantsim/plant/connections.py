"""From the text of the connections to edges between ports."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product

from plantsim.engine.component import Component
from plantsim.engine.hub import Hub
from plantsim.engine.ports import ENDS, FluidPort, LinkPort, Port, Role
from plantsim.engine.terms import FROM_BUS, Kind
from plantsim.errors import InputError, suggestion

ARROW = re.compile(r"\s*(?:-+>|→|⟶|–>|—>)\s*")


@dataclass(frozen=True)
class Mention:
    """A component in a connection, with the port or the end of a store that the text names."""

    component: Component
    port: str | None = None
    end: int | None = None
    height: float | None = None


@dataclass(eq=False)
class Edge:
    sender: Mention
    receiver: Mention
    where: str
    options: list[tuple[Port, Port]]  # none for electricity, which has no ports
    follows: "Edge | None" = field(default=None, repr=False)  # the edge before it in the same line

    @property
    def kind(self) -> str:
        return self.options[0][0].kind if self.options else "electricity"

    @property
    def ports(self) -> tuple[Port, Port]:
        return self.options[0]

    def __str__(self) -> str:
        return f"{self.where}: {self.sender.component.name} -> {self.receiver.component.name}"


def names_in(text: str) -> list[str]:
    return ARROW.split(text.strip())


def edges_of(chains: Iterable[tuple[str, str]], components: dict[str, Component]) -> list[Edge]:
    """Every edge, each with the one pair of ports that fits."""
    edges: list[Edge] = []
    problems: list[str] = []
    for text, where in chains:
        try:
            edges += _chain(text, where, components)
        except InputError as error:
            problems += error.problems
    if not problems:
        _narrow(edges)
        problems = [_ambiguity(edge) for edge in edges if len(edge.options) > 1] or _crowding(edges)
    if problems:
        raise InputError(*problems)
    return edges


def _chain(text: str, where: str, components: dict[str, Component]) -> list[Edge]:
    words = names_in(text)
    if len(words) < 2 or not all(words):
        raise InputError(f'{where}: "{text}" is no connection. Write names joined by arrows: "a -> b -> c".')
    faults = [fault for word in dict.fromkeys(words) if (fault := _fault(word, components))]
    if faults:
        raise InputError(*(f"{where}: {fault}" for fault in faults))
    edges: list[Edge] = []
    for sender, receiver in pairwise(_mention(word, components) for word in words):
        edge = Edge(sender, receiver, where, _options(sender, receiver), edges[-1] if edges else None)
        if not edge.options and not _is_electric(sender, receiver):
            raise InputError(
                f"{edge}: nothing can pass this way. {sender.component.name} sends {_kinds(sender, True)}, "
                f"and {receiver.component.name} takes {_kinds(receiver, False)}."
            )
        edges.append(edge)
    return edges


def _port_names(component: Component) -> list[str]:
    is_hub = any(isinstance(port, FluidPort) and port.role is Role.HUB for port in component.ports)
    return [*ENDS, *_heights(component)] if is_hub else [port.name for port in component.ports]


def _heights(component: Component) -> dict[str, float]:
    return component.port_heights() if isinstance(component, Hub) else {}


def _unknown(name: str, names: Collection[str]) -> str:
    return f'no component is named "{name}".{suggestion(name, list(names))}'


def unknown_names(chains: Iterable[tuple[str, str]], names: Collection[str]) -> list[str]:
    """The faults that show without knowing the components' ports."""
    used = ((word.partition(".")[0].strip(), where) for text, where in chains for word in names_in(text))
    return [f"{where}: {_unknown(name, names)}" for name, where in dict.fromkeys(used) if name and name not in names]


def _fault(word: str, components: dict[str, Component]) -> str | None:
    name, dot, port = (part.strip() for part in word.partition("."))
    if name not in components:
        return _unknown(name, components)
    ports = _port_names(components[name])
    if dot and port not in ports:
        choices = ", ".join(f"{name}.{port}" for port in ports) or name
        return f'{name} has no port "{port}". Write one of: {choices}.'
    return None


def _mention(word: str, components: dict[str, Component]) -> Mention:
    name, _, port = (part.strip() for part in word.partition("."))
    component = components[name]
    if port in _heights(component) and port not in ENDS:
        return Mention(component, height=_heights(component)[port])
    if port in ENDS and isinstance(component, Hub):
        return Mention(component, None, ENDS.index(port))
    return Mention(component, port or None)


def _usable(mention: Mention, sends: bool) -> list[Port]:
    ports = [p for p in mention.component.ports if not isinstance(p, LinkPort) or p.sends == sends]
    return [p for p in ports if mention.port in (None, p.name)]


def _options(sender: Mention, receiver: Mention) -> list[tuple[Port, Port]]:
    pairs = [(a, b) for a, b in product(_usable(sender, True), _usable(receiver, False)) if a.kind == b.kind]

    def alike(a: Port, b: Port) -> bool:
        if not (isinstance(a, FluidPort) and isinstance(b, FluidPort)):
            return True
        first, second = sender.component.fluids(a), receiver.component.fluids(b)
        return not first or not second or bool(set(first) & set(second))

    # Unlike fluids stay where nothing else fits, so that the loop's own check can name them
    return [pair for pair in pairs if alike(*pair)] or pairs


def _is_electric(sender: Mention, receiver: Mention) -> bool:
    named = sender.port or receiver.port
    return not named and sender.component.reports(Kind.GENERATED) and receiver.component.reports(*FROM_BUS)


def _kinds(mention: Mention, sends: bool) -> str:
    kinds: list[str] = [port.kind for port in _usable(mention, sends)]
    if not mention.port and mention.component.reports(*((Kind.GENERATED,) if sends else FROM_BUS)):
        kinds.append("electricity")
    return " or ".join(dict.fromkeys(kinds)) or "nothing"


def _sockets(edge: Edge, pair: tuple[Port, Port]) -> list[tuple[str, str, str]]:
    """The ends of an edge that take only one connection."""
    ends = ((edge.sender, pair[0], "outlet"), (edge.receiver, pair[1], "inlet"))
    return [(mention.component.name, port.name, side) for mention, port, side in ends if not port.many]


def _narrow(edges: Sequence[Edge]) -> None:
    """Drop the options that another edge has taken, or that would change ports in the middle of a line."""
    while True:
        before = sum(len(edge.options) for edge in edges)
        taken = {socket for edge in edges if len(edge.options) == 1 for socket in _sockets(edge, edge.ports)}
        for edge in edges:
            if len(edge.options) > 1:
                free = [pair for pair in edge.options if not taken.intersection(_sockets(edge, pair))]
                edge.options = free or edge.options[:1]
            if edge.follows:
                _keep_passage(edge.follows, edge)
        if sum(len(edge.options) for edge in edges) == before:
            return


def _keep_passage(first: Edge, second: Edge) -> None:
    def fits(inlet: Port, outlet: Port) -> bool:
        return inlet == outlet or "fluid" not in (inlet.kind, outlet.kind) or inlet.kind != outlet.kind

    first.options = [a for a in first.options if any(fits(a[1], b[0]) for b in second.options)] or first.options
    second.options = [b for b in second.options if any(fits(a[1], b[0]) for a in first.options)] or second.options


def _ambiguity(edge: Edge) -> str:
    choices = []
    for side, mention in enumerate((edge.sender, edge.receiver)):
        names = dict.fromkeys(pair[side].name for pair in edge.options)
        if len(names) > 1:
            choices.append(" or ".join(f"{mention.component.name}.{name}" for name in names))
    return f"{edge}: several ports fit. Write {', and '.join(choices)}."


def _crowding(edges: Sequence[Edge]) -> list[str]:
    seen: dict[object, Edge] = {}
    problems = []
    for edge in edges:
        if edge.kind != "fluid":
            key = (edge.sender.component, edge.receiver.component, edge.kind)
            if seen.setdefault(key, edge) is not edge:
                problems.append(f"{edge}: this connection already stands at {seen[key].where}.")
                continue
        for socket in _sockets(edge, edge.ports) if edge.options else ():
            if seen.setdefault(socket, edge) is not edge:
                name, port, side = socket
                hint = " Branches start and end at a store or a header." if edge.kind == "fluid" else ""
                problems.append(f"{edge}: the {port} {side} of {name} is taken by {seen[socket]}.{hint}")
    return problems
