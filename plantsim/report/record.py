"""What the report is drawn from."""

from dataclasses import dataclass
from typing import Any

import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Record:
    """`summary` and the tables hold what the files of the same names do."""

    summary: dict[str, Any]
    hourly: pd.DataFrame
    monthly: pd.DataFrame
    cashflow: pd.DataFrame
    settled: pd.DataFrame | None  # the hours of the settled year, where that is not the first
    _details: dict[str, Any]  # the rest of what the report shows
