"""The terms in which a step is decided: what is requested, what is offered, and what is left to share."""

from dataclasses import dataclass
from enum import IntEnum


@dataclass(slots=True)
class Request:
    """What a loop's loads ask for."""

    flow: float = 0.0  # kg/s
    temperature: float = 0.0  # the least that serves them, or 0 where they do not say
    least: float = 0.0  # kg/s: offered less, they take none
    reserve: float = 0.0  # the level down to which they draw on a store


@dataclass(slots=True)
class Offer:
    """What sources, or backups, can give."""

    flow: float = 0.0  # kg/s
    temperature: float = 0.0
    heat: float = 0.0  # W, of backups
    loss: float = 0.0  # W that the pipes behind sources lose


class Limit(IntEnum):
    """What set a loop's flow."""

    DEMAND = 0  # loads got all that they asked for; or nothing would take more from sources and backups
    SUPPLY = 1
    TEMPERATURE = 2
    PRIORITY = 3


class Pool:
    """An amount of flow, fuel or electricity. Claims are served in the order in which they are made."""

    __slots__ = ("left",)

    def __init__(self, amount: float = 0.0) -> None:
        self.left = amount

    def take(self, wanted: float) -> float:
        if wanted < self.left:
            self.left -= wanted
            return wanted
        taken, self.left = self.left, 0.0
        return taken
