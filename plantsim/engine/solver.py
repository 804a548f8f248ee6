"""Solve: with the flows frozen, find the temperatures on which a group of coupled loops agrees."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from plantsim.compiled import Slotted
from plantsim.engine.ports import Passage

TOLERANCE = 1e-7  # of a tear's peak heat flow, which keeps the ledger's 1e-6 with ten tears on one hub
ROUNDING = 1e-7  # J/kg
BYPASSED = 1e-4  # J/kg, at a hub that the fluid goes round
LEAST_PEAK = 1.0  # W, the least throughput to which the ledger holds a component
SECANT_PASSES = 7
ANDERSON_PASSES = 30
RELAXATIONS = 300


class Solvable(Protocol):
    def solve(self, duration: float) -> None: ...


@dataclass(slots=True)
class Node:
    """One call in a pass. With a `passage`, its outlet hangs on that inlet alone."""

    owner: Solvable
    passage: Passage | None


class Group(Slotted):
    """Nodes in order of evaluation, and the tears: the inlets that are read before they are written."""

    def __init__(self, nodes: Sequence[Node], tears: Sequence[Passage]) -> None:
        self.nodes, self.tears = nodes, tears
        self.passes, self.bypassed = 0, 0.0
        self.stuck: Passage | None = None

    def solve(self, duration: float) -> bool:
        """False if it did not converge; `stuck` is then the worst tear."""
        live, guess = [], []
        for tear in self.tears:
            if tear.loop.flow:
                live.append(tear)
                guess.append(tear.h_in)
        for node in self.nodes:
            if (passage := node.passage) is not None:
                passage.solved = passage.h_in
            node.owner.solve(duration)
        self.passes += 1
        if not live or self._agrees(live, guess):
            return True
        found = [tear.h_in for tear in live]
        self._pass(duration)
        return (
            self._agrees(live, found)
            or self._secant(live, guess, found, duration)
            or self._anderson(live, duration)
            or self._last_resort(live, guess, duration)
        )

    def _last_resort(self, live: list[Passage], guess: list[float], duration: float) -> bool:
        """A tear that passes no heat of its own would be held to less than the rounding of the others."""
        for tear in live:
            beside = max(own.peak for own in live if own.component is tear.component)
            tear.peak = max(tear.peak, 0.01 * beside, LEAST_PEAK)
        self.bypassed = BYPASSED
        converged, self.bypassed = self._relax(live, guess, duration), 0.0
        return converged

    def _pass(self, duration: float) -> None:
        """A later pass, which skips whatever has the inlet that it had."""
        self.passes += 1
        for node in self.nodes:
            if (passage := node.passage) is None:
                node.owner.solve(duration)
            elif passage.h_in != passage.solved and passage.loop.flow:
                passage.solved = passage.h_in
                node.owner.solve(duration)
            else:
                passage.next.h_in = passage.passed

    def _agrees(self, live: list[Passage], guess: list[float]) -> bool:
        for place, tear in enumerate(live):
            error = abs(tear.h_in - guess[place])
            if not (error <= ROUNDING or error * tear.loop.flow <= TOLERANCE * tear.peak):
                drop = abs(tear.h_in - tear.passed)
                if not (error <= TOLERANCE * drop or (error <= self.bypassed and not tear.flow)):
                    return False
                tear.peak = max(tear.peak, drop * tear.loop.flow)
        return True

    def _secant(self, live: list[Passage], first: list[float], guess: list[float], duration: float) -> bool:
        """Anderson iteration of depth one, in plain floats, after two plain passes. Nearly every step ends here."""
        count = len(live)
        before, errors = guess[:], [guess[place] - first[place] for place in range(count)]
        for _ in range(SECANT_PASSES):
            along = norm = 0.0
            for place in range(count):
                error = live[place].h_in - guess[place]
                change = error - errors[place]
                along += error * change
                norm += change * change
                errors[place] = error
            weight = along / norm if norm else 0.0
            weight = -50.0 if weight < -50.0 else weight if weight < 1.0 else 0.0
            for place in range(count):
                found = live[place].h_in
                live[place].h_in = guess[place] = found - weight * (found - before[place])
                before[place] = found
            self._pass(duration)
            if self._agrees(live, guess):
                return True
        return False

    def _errors(self, live: list[Passage], guess: np.ndarray, duration: float) -> np.ndarray | None:
        """What one pass from `guess` changes at the tears; None once they agree."""
        values = guess.tolist()
        for tear, value in zip(live, values, strict=True):
            tear.h_in = value
        self._pass(duration)
        return None if self._agrees(live, values) else np.array([tear.h_in for tear in live]) - guess

    def _anderson(self, live: list[Passage], duration: float) -> bool:
        """Full Anderson iteration, which gives up as soon as a kink throws it off."""
        guess = np.array([tear.h_in for tear in live])
        founds: list[np.ndarray] = []
        errors: list[np.ndarray] = []
        best = np.inf
        for _ in range(ANDERSON_PASSES):
            if (error := self._errors(live, guess, duration)) is None:
                return True
            size = float(np.abs(error).max())
            if not size <= 10.0 * best:
                break
            best = min(best, size)
            founds, errors = [*founds[-len(live) :], guess + error], [*errors[-len(live) :], error]
            guess = _extrapolate(founds, errors)
        return False

    def _relax(self, live: list[Passage], start: list[float], duration: float) -> bool:
        """Pseudo-transient continuation: implicit steps of dh/dτ = error, lengthened while their linear model holds.

        It crosses the plateaus, where a source and a load are both at their limits, that defeat extrapolation.
        """
        guess, identity, reach = np.array(start), np.eye(len(live)), 1.0
        if (error := self._errors(live, guess, duration)) is None:
            return True
        for _ in range(RELAXATIONS):
            # Short of the coming move, or the slopes would be those beyond a kink that it never reaches
            nudges = np.copysign(np.clip(0.1 * min(reach, 1.0) * np.abs(error).max(), 1e-4, 1.0), error)
            slopes = np.empty_like(identity)
            for place, nudge in enumerate(nudges):
                if (nudged := self._errors(live, guess + nudge * identity[place], duration)) is None:
                    return True
                slopes[:, place] = (nudged - error) / nudge
            if not np.isfinite(slopes).all():
                break
            while True:
                move = np.linalg.lstsq(identity / reach - slopes, error, rcond=None)[0]
                if (after := self._errors(live, guess + move, duration)) is None:
                    return True
                if reach < 0.1 or np.abs(after - error - slopes @ move).max() <= 0.5 * np.abs(error).max():
                    break
                reach /= 4.0
            guess, error, reach = guess + move, after, min(4.0 * reach, 1e12)
        self.stuck = live[int(np.argmax(np.nan_to_num(np.abs(error), nan=np.inf)))]
        return False


def _extrapolate(founds: list[np.ndarray], errors: list[np.ndarray]) -> np.ndarray:
    if len(founds) == 1:
        return founds[0]
    weights = np.linalg.lstsq(np.diff(errors, axis=0).T, errors[-1], rcond=1e-10)[0]
    jump = weights @ np.diff(founds, axis=0)
    reach = 1e3 * np.abs(errors[-1]).max()
    size = np.abs(jump).max()
    return founds[-1] - (jump * (reach / size) if size > reach else jump)
