"""Sizes that are given against the loads that a component serves: a solar multiple, or hours of storage."""

from collections.abc import Iterable

from plantsim.contract import Circuit, Design, Passage, Role
from plantsim.errors import InputError


def served_design(passage: Passage, parameter: str, instead: str) -> Design:
    """The loads behind its loop, hubs and exchangers: their summed heat, at the first one's temperatures."""
    loops: list[Circuit] = [passage.loop]
    designs = []
    for loop in loops:
        for other in loop.passages:
            component = other.component
            if other.port.role is Role.LOAD and (design := component.design()):
                designs.append(design)
            elif other.port.role is Role.HUB or other.port.serves:
                attached = component.passages[other.port.serves or other.port.name]
                loops += [p.loop for p in attached if p.loop not in loops]
    if not designs:
        raise InputError(
            f"{passage.component.name}: {parameter} needs a load with a design heat, such as a power block or a heat "
            f"load with a rating, and it serves none here. Give {instead} instead."
        )
    return designs[0]._replace(heat=sum(design.heat for design in designs))


def working_temperature(passages: Iterable[Passage]) -> float | None:
    """At which to take the density of a liquid that fills a store or a pipe: the furthest set point of its loops.

    That of a source counts only where it holds it, and nothing else names one.
    """
    loops = [passage.loop for passage in passages]
    stops = [stop for loop in loops for stop in loop.passages]
    for roles in ((Role.BACKUP, Role.LOAD), (Role.SOURCE,)):
        named = [
            value
            for stop in stops
            if stop.port.role in roles
            for key, value in stop.component.set_points(stop.port).items()
            if not key.startswith("maximum")
        ]
        if named:
            return (max if loops[0].sign > 0 else min)(named)
    return None
