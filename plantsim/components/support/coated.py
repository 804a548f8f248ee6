"""An absorber whose surface a coating's name can give."""

from collections.abc import Callable
from typing import Any, ClassVar, Self

from pydantic import model_validator

from plantsim.contract import Component, Parameters, Range, Steps, parameter
from plantsim.errors import InputError
from plantsim.materials.coatings import COATINGS, CoatingName
from plantsim.physics import ZERO_CELSIUS, FloatArray


class Coated(Parameters):
    """A subclass has the parameters `absorptance` and `emissivity`, or names its own for the second."""

    emits: ClassVar[str] = "emissivity"
    coating: CoatingName | None = parameter(None, about="Sets absorptance and emittance, and warns above its limit")

    @model_validator(mode="wrap")
    @classmethod
    def _from_the_coating(cls, data: Any, handler: Callable[[Any], Self]) -> Self:
        name = data.get("coating") if isinstance(data, dict) else None
        if not isinstance(name, str) or name not in COATINGS:
            return handler(data)
        coating = COATINGS[name]
        curve = tuple(round(coating.emittance_at(ZERO_CELSIUS + t), 4) for t in (100, 200, 300, 400))
        own = {"absorptance": coating.absorptance, cls.emits: coating.emittance if cls.emits == "emissivity" else curve}
        group = handler(own | data)
        for key, value in own.items():
            if getattr(group, key) != value:
                raise InputError(f"coating and {key} both give the surface, and they differ. Remove one.")
        group.model_fields_set.difference_update(own.keys() - data.keys())
        return group

    def emissivity_at(self, temperature: float) -> float:
        return COATINGS[self.coating].emittance_at(temperature) if self.coating else getattr(self, self.emits)

    def watch(self, component: Component, steps: Steps, surface: FloatArray, vacuum: bool = False) -> None:
        if self.coating:
            limit = COATINGS[self.coating].in_vacuum if vacuum else COATINGS[self.coating].in_air
            about = f"the most that it stands in {'vacuum' if vacuum else 'air'}"
            Range(self.coating, "°C", high=ZERO_CELSIUS + limit, about=about).watch(component, steps, surface)
