"""Tell a battery when to sell, where its file does not: the physics of a run never reads a price."""

from typing import Any

from plantsim.economics.settings import Economics
from plantsim.economics.time_of_day import dearest
from plantsim.engine.layout import Part
from plantsim.parameters.groups import as_written
from plantsim.parameters.series import PriceSeries
from plantsim.units import Price


def with_selling_times(parts: dict[str, Part], economics: Economics | None) -> dict[str, Part]:
    changed = {}
    for name, part in parts.items():
        if getattr(part.parameters, "sell", ()) is None and part.type.overrides("settle"):
            written = as_written(part.parameters)
            if shifts := _times(parts, economics, getattr(part.parameters, "efficiency", 1.0)):
                changed[name] = Part(part.type, part.type.Parameters.model_validate(written | {"sell": shifts}))
                changed[name].parameters.model_fields_set.intersection_update(part.parameters.model_fields_set)
    return parts | changed


def _times(parts: dict[str, Part], economics: Economics | None, efficiency: float) -> list[dict[str, Any]]:
    """None of this asks which component is the output, so that choice changes no flow."""
    only_sells = {part.type.product for part in parts.values() if part.type.product} == {"electricity"}
    limits = [
        getattr(part.parameters, key, None) for key in ("export_limit", "import_limit") for part in parts.values()
    ]
    capped, rationed = any(limits[: len(parts)]), any(limit is not None for limit in limits[len(parts) :])
    always: list[dict[str, Any]] = [{}] if only_sells and capped and not rationed else []
    if economics:
        by_price = only_sells and economics.price_periods
        price = economics.price if by_price else economics.export_price
        factor, shifts = dearest(economics.price_periods if by_price else economics.export_periods, efficiency)
        rebought = 0.0 if only_sells or not economics.electricity_price else _mean(economics.electricity_price)
        if price and shifts and factor * _mean(price) > rebought:
            # Near noon the sun itself fills the export limit, and the battery would never be emptied
            return always if always and all("08:00" <= s["start"] < s["end"] <= "16:00" for s in shifts) else shifts
    return always


def _mean(price: Price | PriceSeries) -> float:
    return float(price.read().values.mean()) if isinstance(price, PriceSeries) else price.value
