"""Commit each step, and keep its numbers until the books take them."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from numbers import Real

import numpy as np

from plantsim.compiled import Attributes, Slotted
from plantsim.engine.component import Component
from plantsim.engine.ports import PIPED, Role
from plantsim.engine.site import Site
from plantsim.engine.steps import Step, Steps
from plantsim.errors import SimulationError

_OFFERED = {Role.SOURCE: "wanted", Role.BACKUP: "heat"}
_OF_LINKS: dict[str, tuple[str, ...]] = {"fuel": ("offered", "allowed"), "heat": ("temperature",)} | dict.fromkeys(
    PIPED, ("flow", "enthalpy")
)


def _draws_fuel_later(component: Component) -> int:
    """Fuel is drawn by those who take it, so whoever sends it commits after them."""
    sent = [link for links in component.links.values() for link in links if link.sender is component]
    return max((1 + _draws_fuel_later(k.receiver) for k in sent if k.kind == "fuel" and k.receiver), default=0)


class Recorder(Slotted):
    """Commits each step and keeps its numbers as packed bytes, which numpy takes without converting."""

    def __init__(self, site: Site, components: Sequence[Component]) -> None:
        self.site, self.components = site, components
        self.rows: list[bytes] = []
        self._watched: list[tuple[object, str]] = [(site, "now"), (site, "index")]
        self.refresh()

    def refresh(self) -> None:
        """Work out what to keep. Whatever is new to that is taken to have stood as it does now."""
        site, components, watched = self.site, self.components, self._watched.copy()
        for component in components:
            if component.may_stop:
                watched += [(component, "available"), (component, "drives_powered"), (component, "rule_allows")]
                watched += [(component, "electricity")] * component.throttles
            watched += [(component, name) for name in component.watched]
            watched += [(component, "entropy")] * component.follows_entropy
            for passages in component.passages.values():
                watched += [(p.loop, name) for p in passages for name in ("limit", "most")]
                watched += [(p, _OFFERED[p.port.role]) for p in passages if p.port.role in _OFFERED]
                watched += [(p, name) for p in passages for name in ("flow", "h_in", "h_out")]
                watched += [(p.loop, "flow") for p in passages] + [(p.next, "h_in") for p in passages]
                watched += [(end, "humidity_in") for p in passages if p.loop.moist for end in (p, p.next)]
            for link in (link for links in component.links.values() for link in links):
                watched += [(link, name) for name in ("power", *_OF_LINKS.get(link.kind, ()))]
        watched = list(dict.fromkeys(watched))
        new = np.array([getattr(*key) for key in watched[len(self._watched) :]] if self.rows else [], float).tobytes()
        self.rows[:], self._watched = [row + new for row in self.rows], watched
        self._committing = sorted((c for c in components if c.overrides("commit")), key=_draws_fuel_later)
        terms = [(c, f"term {term.name}") for c in self._committing for term in c.terms]
        self.columns: list[tuple[object, str]] = [*terms, (site, "duration"), *watched]
        self.places = {column: place for place, column in enumerate(self.columns)}
        self._counts = [(component, len(component.terms)) for component in self._committing]
        self._attributes = Attributes(watched)

    def commit(self, duration: float) -> None:
        row: list[Sequence[float]] = []
        for component, count in self._counts:
            values = component.commit(duration)
            if not isinstance(values, (tuple, list)) or len(values) != count:
                raise SimulationError(
                    f"{component.name}: commit must return a tuple of {count} values, one for each "
                    f"term, but returned {values!r}."
                )
            row.append(values)
        row.append((duration,))
        try:
            self.rows.append(self._attributes.packed(row))
        except (TypeError, ValueError, struct.error):
            self._name_the_fault(row)
            raise

    def _name_the_fault(self, row: Sequence[Sequence[object]]) -> None:
        for component, values in zip(self._committing, row, strict=False):
            for term, value in zip(component.terms, values, strict=True):
                if not isinstance(value, Real):
                    raise SimulationError(
                        f"{component.name}: commit gave {value!r} for {term.name}, which is no number."
                    )

    def last(self) -> Step:
        return Step(self.site, self.places, np.frombuffer(self.rows[-1]))

    def take(self, count: int | None = None) -> Steps:
        table = np.frombuffer(b"".join(self.rows[:count])).reshape(-1, len(self.columns))
        del self.rows[:count]
        return Steps(self.site, dict(zip(self.columns, table.T.copy(), strict=True)))
