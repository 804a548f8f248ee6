"""Gather steps into rows: the hours of a run, or the rows of a rig."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from plantsim.engine.component import Component
from plantsim.engine.ledger import Balance
from plantsim.engine.ports import Passage, Role
from plantsim.engine.steps import Steps
from plantsim.engine.terms import FROM_BUS, STATES, SUMS, UNITS, Kind, Term
from plantsim.physics import FloatArray

CARRIED = "water_out_stream_kg"


class Rows:
    """Runs of consecutive steps. Powers are spread over `span` seconds, or else over the row's own length."""

    def __init__(self, steps: Steps, row: np.ndarray, span: float | None = None) -> None:
        self.duration = steps.duration
        ends = row[1:] != row[:-1]
        self.row = np.concatenate([[0], ends]).cumsum()  # of each step, from 0
        self.final = np.concatenate([ends, [True]]).nonzero()[0]
        self.length = self.sum(self.duration)
        self.span = span or self.length

    def sum(self, values: FloatArray) -> FloatArray:
        return np.bincount(self.row, values)  # type: ignore[return-value]

    def power(self, values: FloatArray) -> FloatArray:
        return self.sum(values * self.duration) / self.span

    def mean(self, values: FloatArray) -> FloatArray:
        return self.sum(values * self.duration) / self.length

    def weighted(self, series: Sequence[FloatArray], weights: FloatArray) -> list[FloatArray]:
        """The mean of each by weight, and the plain mean where all the weights are zero."""
        weights = np.where((self.sum(weights * self.duration) > 0).take(self.row), weights, 1.0) * self.duration
        whole = self.sum(weights)
        return [self.sum(values * weights) / whole for values in series]

    def last(self, values: FloatArray) -> FloatArray:
        return values.take(self.final)


_GATHERS = {Kind.MEAN: Rows.mean} | dict.fromkeys(SUMS, Rows.sum) | dict.fromkeys(STATES, Rows.last)


@cache
def _gathered(kind: type[Component]) -> list[tuple[str, Callable[[Rows, FloatArray], FloatArray], Term]]:
    terms = (term for term in kind.terms + kind.derived if term.kind is not Kind.STORED)
    return [(term.column, _GATHERS.get(term.kind, Rows.power), term) for term in terms]


def in_unit(values: FloatArray, unit: str) -> FloatArray:
    factor, offset = UNITS[unit]
    return values * factor + offset


def prefix_of(passage: Passage) -> str:
    """The columns of a component's first port have none."""
    first = next(name for name, passages in passage.component.passages.items() if passages)
    return "" if passage.port.name == first else f"{passage.port.name}_"


def columns(component: Component, balance: Balance, steps: Steps, rows: Rows) -> dict[str, FloatArray]:
    """A component's columns, without its name: the balance first, then the detail."""
    table = {
        "in_kw": in_unit(rows.power(balance.inflow), "kw"),
        "out_kw": in_unit(rows.power(balance.outflow), "kw"),
        "loss_kw": in_unit(rows.power(balance.loss), "kw"),
        "stored_kwh": in_unit(rows.last(balance.stored), "kwh"),
    }
    attached = [passages for passages in component.passages.values() if passages]
    for passages in attached:
        table |= {prefix_of(passages[0]) + label: values for label, values in _stream(passages, steps, rows).items()}
    if moist := [p for passages in attached for p in passages if p.loop.moist and p.port.moist]:
        table[CARRIED] = -rows.sum(np.sum([steps.vapour_taken(p) for p in moist], axis=0) * steps.duration)
    for column, gather, term in _gathered(type(component)):  # type: ignore[arg-type]
        table[column] = in_unit(gather(rows, steps.term(component, term.name)), term.unit)
    if component.reports(*FROM_BUS) and not component.overrides("settle"):
        table["electricity_kw"] = in_unit(rows.power(steps.total(component, *FROM_BUS)), "kw")
    return table


def _stream(passages: list[Passage], steps: Steps, rows: Rows) -> dict[str, FloatArray]:
    """Temperatures are weighted by flow. A hub shows the streams that supply its loads, if it has any."""
    if passages[0].port.role is Role.HUB:
        supplying = [tap for tap in passages if any(p.port.role is Role.LOAD for p in tap.loop.passages)]
        passages = supplying or passages
    moist = passages[0].loop.moist
    states = [[steps.inlet(p), steps.outlet(p), *([steps.humidity(p.next)] if moist else [])] for p in passages]
    flow, mixed = steps.flow(passages[0]), states[0]
    if len(passages) > 1:
        flows = np.array([steps.flow(p) for p in passages])
        flow = flows.sum(axis=0)
        weights = np.divide(flows, flow, out=np.full_like(flows, 1 / len(passages)), where=flow > 0)
        mixed = [(weights * each).sum(axis=0) for each in zip(*states, strict=True)]
    inlet, outlet, *humidity = rows.weighted(mixed, flow)
    table = {"inlet_c": in_unit(inlet, "c"), "outlet_c": in_unit(outlet, "c"), "flow_kg_s": rows.power(flow)}
    return table | {"humidity_ratio": humidity[0]} if moist else table
