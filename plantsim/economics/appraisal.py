"""What every method of appraisal takes and gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True)
class Accounts:
    """A plant's capital and its first year. Product and purchases are already net of availability."""

    capital: Mapping[str, float]  # by component
    om: Mapping[str, float]  # by component
    product_kwh: float
    purchases: Mapping[str, float] = field(default_factory=dict)  # by name; negative for sales
    # If all of the sun's yield were lost: what each purchase would rise by, and the share of the product that would go
    make_up: Mapping[str, float] = field(default_factory=dict)
    fading: float = 1.0
    subsidy: Mapping[str, float] = field(default_factory=dict)  # by component
    replacements: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # its life in years, and today's cost


@dataclass(frozen=True)
class Appraisal:
    """Money is in the plant's currency. With no product, `lcoe` is None and `split` is empty."""

    lcoe: float | None  # per kWh
    split: dict[str, dict[str, float]]  # "capital", "om" and "purchases", each by name; it sums to `lcoe`
    cash_flow: pd.DataFrame  # a row a year, from year 0
    conventions: list[str]
