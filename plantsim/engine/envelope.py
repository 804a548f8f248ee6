"""A type's envelope: its ratings, and the ranges in which its model and materials hold."""

from dataclasses import dataclass
from math import inf

import numpy as np

from plantsim.compiled import attributes_of
from plantsim.engine.ports import Owner
from plantsim.engine.site import WORST
from plantsim.engine.steps import Steps
from plantsim.physics import ZERO_CELSIUS, FloatArray

# As readers write them: the factor and offset that lead there from SI
SHOWN = {
    "": (1.0, 0.0),
    "%": (100.0, 0.0),
    "°": (180 / np.pi, 0.0),
    "°C": (1.0, -ZERO_CELSIUS),
    "K": (1.0, 0.0),
    "kW": (1e-3, 0.0),
    "bar": (1e-5, 0.0),
    "kPa": (1e-3, 0.0),
    "kg/s": (1.0, 0.0),
    "m/s": (1.0, 0.0),
    "kg/m²": (1.0, 0.0),
    "kW/m²": (1e-3, 0.0),
    "kJ/kg": (1e-3, 0.0),
}
KELVINS, SHARE = 0.5, 1e-3  # by which a temperature, or anything else, may pass a bound unremarked


@dataclass(frozen=True)
class Range:
    """A bound is in SI, or names an attribute of the component or one of its parameters, which may be None."""

    quantity: str  # as it reads after "its", and the key in `Component.exposure`
    unit: str  # of `SHOWN`
    low: float | str | None = None
    high: float | str | None = None
    about: str = ""  # what sets the bounds; it follows them in a warning, such as "the most that its tubes stand"
    rating: bool = False  # the model itself keeps to it, so to pass it is a fault of the model

    def __post_init__(self) -> None:
        if self.unit not in SHOWN:
            raise ValueError(f'range "{self.quantity}": the unit must be one of {", ".join(SHOWN)}')

    def shown(self, value: float) -> str:
        factor, offset = SHOWN[self.unit]
        number = value * factor + offset
        text = f"{number:,.0f}" if abs(number) >= 100 else f"{number:.3g}"
        return f"{text}{' ' * (self.unit not in ('', '°'))}{self.unit}"

    def describe(self) -> str:
        low, high = (
            None if bound is None else bound.replace("_", " ") if isinstance(bound, str) else self.shown(bound)
            for bound in (self.low, self.high)
        )
        span = f"from {low} to {high}" if low and high else f"at least {low}" if low else f"at most {high}"
        return f"{self.quantity}: {span}" + f" ({self.about})" * bool(self.about)

    def watch(self, component: Owner, steps: Steps, values: FloatArray | float) -> None:
        """`values` are NaN in steps in which the range does not apply."""
        for sign, side, given in ((-1, "below", self.low), (1, "above", self.high)):
            if (bound := _bound(component, given)) is None or abs(bound) == inf:
                continue
            margin = KELVINS if self.unit == "°C" else SHARE * abs(bound)
            passed = np.greater(values, bound + margin) if sign > 0 else np.less(values, bound - margin)
            if np.count_nonzero(passed):
                each, outside, _ = np.broadcast_arrays(values, passed, steps.duration)
                fault = ". That is past a rating, and so a fault of the model" * self.rating
                about = f", {self.about}" * bool(self.about)
                text = f"its {self.quantity} reached {WORST}, {side} {self.shown(bound)}{about}"
                worst, seconds = sign * float((sign * each[outside]).max()), float(steps.duration[outside].sum())
                steps.site.exceed(component.name, text + fault, sign, worst, self.shown(worst), seconds)


def _bound(component: Owner, bound: float | str | None) -> float | None:
    if isinstance(bound, str):
        own = attributes_of(component)
        return own[bound] if bound in own else getattr(component.parameters, bound)
    return bound


def watch_envelope(component: Owner, steps: Steps) -> None:
    if envelope := type(component).envelope:
        exposure = component.exposure(steps)
        for bounds in envelope:
            if bounds.quantity in exposure:
                bounds.watch(component, steps, exposure[bounds.quantity])
