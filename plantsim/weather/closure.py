"""What the irradiance columns really hold, by closure: GHI = DHI + DNI cos z."""

from itertools import permutations

import numpy as np

from plantsim.physics import FloatArray
from plantsim.weather.gaps import LOW_SUN
from plantsim.weather.quality import Sky, rare_limits
from plantsim.weather.values import IRRADIANCE

CLOSES, FAILS = 0.03, 0.08  # median misfit, as a share of the beam on the horizontal
FEWEST_ROWS = 6


def identified(columns: dict[str, FloatArray], sky: Sky, notes: list[str]) -> tuple[dict[str, FloatArray], set[str]]:
    """The columns under their true names, with any beam as DNI, and which irradiances are as measured."""
    columns = dict(columns)
    flat = columns.pop("bhi", None)
    horizontal, reason = False, "its beam is on the horizontal"
    if flat is not None and "dni" not in columns:
        columns["dni"], horizontal = flat, True
    if all(name in columns for name in IRRADIANCE):
        three = [columns[name] for name in IRRADIANCE]
        as_normal, as_flat = _misfit(three, sky.cosine), _misfit(three, 1.0)
        if horizontal and as_normal < CLOSES and as_flat > FAILS:
            horizontal = False
            notes.append("its beam is named as horizontal, but closes with GHI and DHI as DNI, and is read as DNI")
        elif not horizontal and as_flat < CLOSES and as_normal > FAILS:
            horizontal, reason = True, "the column named as DNI equals GHI less DHI, so it is beam on the horizontal"
        elif not horizontal and as_normal > FAILS:
            columns |= _exchanged(columns, sky, notes)
    measured = set(columns) & set(IRRADIANCE)
    if horizontal:
        columns["dni"] = _normal(columns["dni"], columns.get("ghi"), sky)
        notes.append(f"{reason}. It is converted to DNI by the sun's height")
        measured.remove("dni")
    return columns, measured


def _misfit(three: list[FloatArray], projection: FloatArray | float) -> float:
    """Of DNI, GHI and DHI in that order; NaN where too few rows have a beam to judge by."""
    beam, ghi, dhi = three
    sunny = (beam > 100) & (np.abs(ghi - dhi) > 50)
    if np.count_nonzero(sunny) < FEWEST_ROWS:
        return np.nan
    return float(np.median(np.abs((beam * projection)[sunny] / (ghi - dhi)[sunny] - 1)))


def _exchanged(columns: dict[str, FloatArray], sky: Sky, notes: list[str]) -> dict[str, FloatArray]:
    """The three columns in the one other order in which they close, if there is one."""
    closing = [
        order for order in permutations(IRRADIANCE) if _misfit([columns[name] for name in order], sky.cosine) < CLOSES
    ]
    if len(closing) != 1:
        return {}
    moves = {true: named for true, named in zip(IRRADIANCE, closing[0], strict=True) if true != named}
    told = " and ".join(f"{true.upper()} from that named as {named.upper()}" for true, named in moves.items())
    notes.append(f"its columns close only under each other's names, so plantsim reads {told}")
    return {true: columns[named] for true, named in moves.items()}


def _normal(beam: FloatArray, ghi: FloatArray | None, sky: Sky) -> FloatArray:
    ceiling = sky.top * sky.cosine if ghi is None else np.fmin(sky.top * sky.cosine, ghi)
    code = np.isin(beam, (999.0, 999.9)) & (beam > ceiling)
    dni = np.minimum(beam / np.maximum(sky.cosine, LOW_SUN) * (sky.cosine > 0), rare_limits(sky)["dni"])
    return np.where(code, np.nan, dni)
