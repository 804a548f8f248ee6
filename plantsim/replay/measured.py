"""The columns of a log that were measured at a component's outputs, and the rows in which they count."""

import operator
import re
from collections.abc import Collection, Sequence

import numpy as np

from plantsim.errors import InputError, suggestion
from plantsim.physics import FloatArray
from plantsim.series.labels import plain, split_label
from plantsim.series.log import Log

PREFIX = "measured."
HEAT = "heat_kw"  # that the first stream gains
UNITS = {
    "_c": "degC",
    "_kw": "kW",
    "_kwh": "kWh",
    "_kg_s": "kg/s",
    "_w_m2": "W/m2",
    "_pct": "%",
    "_kg": "kg",
    "_t": "t",
}
SENSOR_FAULTS = (888.8, 888.0)  # °C that controllers show for an open circuit
_RELATIONS = {"<=": operator.le, ">=": operator.ge, "==": operator.eq, "!=": operator.ne}
_RELATIONS |= {"<": operator.lt, ">": operator.gt, "=": operator.eq}


def unit_of(column: str) -> str:
    return next((unit for ending, unit in UNITS.items() if column.endswith(ending)), "")


def measured_in(log: Log, columns: Collection[str], owner: str = "") -> dict[str, FloatArray]:
    """By our column, and in its unit. A name may leave that unit to its header, as "measured.outlet (°F)" does."""
    found = {}
    for name in (name for name in log.names if name.lower().startswith(PREFIX)):
        key = name[len(PREFIX) :].removeprefix(f"{owner}.")
        stem = split_label(key)[0]
        fits = [own for own in columns if plain(own).replace(".", "_") == plain(key).replace(".", "_")]
        fits = fits or [own for own in columns if unit_of(own) and split_label(own)[0] == stem]
        fits = fits or [HEAT] * (stem == "power" and HEAT in columns)
        if not fits:
            raise InputError(
                f'{log.table.name}: {name}: there is no result "{key}" to compare.{suggestion(key, columns)}'
            )
        unit = unit_of(fits[0])
        found[fits[0]] = values = log.values(name, unit, *filter(None, [unit]))[0]
        if unit == "degC" and (wrong := (values < -100) | np.isin(values, SENSOR_FAULTS)).any():
            log.table.notes.append(f"{wrong.sum()} values such as {values[wrong][0]:g} in {name} count as blanks")
            values[wrong] = np.nan
    return found


def rows_where(log: Log, conditions: Sequence[str]) -> np.ndarray:
    """Those that meet all of conditions such as "shadowed == 0", in the file's own numbers."""
    kept = np.ones(len(log), bool)
    for text in conditions:
        found = re.fullmatch(rf"\s*(.+?)\s*({'|'.join(_RELATIONS)})\s*([-+]?(?:\d+\.?\d*|\.\d+))\s*", text)
        if not found:
            raise InputError(f'--where {text}: expected a column, a relation and a number, such as "shadowed == 0".')
        if (name := log.named(plain(found[1]))) is None:
            raise InputError(f'--where {text}: there is no column "{found[1]}".{suggestion(found[1], log.names)}')
        kept &= _RELATIONS[found[2]](log.values(name, "")[0], float(found[3]))
    return kept
