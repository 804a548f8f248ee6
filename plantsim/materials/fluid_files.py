"""A liquid from the user's own table of properties."""

import re
from math import ceil
from pathlib import Path

import numpy as np

from plantsim import units
from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.textfiles import Table, read_rows

HEADER = "temperature (degC), density (kg/m3), heat capacity (kJ/kgK), viscosity (mPa s), conductivity (W/mK)"
SPACING = 1.0  # K, at most, between the rows that the kernels get

# Each column's names, its SI unit, and the values that a liquid can have
_COLUMNS = {
    "temperature": ("temperature|temp|t", "K", 50.0, 2000.0),
    "density": ("density|rho|ρ", "kg/m^3", 300.0, 20000.0),
    "heat capacity": ("(?:specific )?heat capacity|specific heat|cp", "J/kg/K", 100.0, 10000.0),
    "viscosity": ("(?:dynamic |kinematic )?viscosity|mu|μ|nu", "Pa*s", 1e-5, 1000.0),
    "conductivity": ("(?:thermal )?conductivity|k|lambda|λ", "W/m/K", 0.01, 200.0),
}
# As they end the names of plantsim's own columns, or as data sheets have them
_SPELLINGS = {
    **{"c": "degC", "f": "degF", "k": "K", "kg m3": "kg/m^3", "j kgk": "J/kg/K", "kj kgk": "kJ/kg/K"},
    **{"pa s": "Pa*s", "pas": "Pa*s", "mpa s": "mPa*s", "mpas": "mPa*s", "cp": "mPa*s", "w mk": "W/m/K"},
    **{"cst": "mm^2/s", "mm2 s": "mm^2/s", "m2 s": "m^2/s"},
}


def read_fluid_table(path: Path) -> FloatArray:
    """In the even rows and the columns of `physics.tables`. Viscosity is interpolated in its logarithm."""
    header = max(read_rows(path)[:100], key=lambda row: len(_named(row.cells)))
    named = _named(header.cells)
    if missing := [name for name in _COLUMNS if name not in named]:
        raise InputError(f'{path}:{header.line}: no column of {" or ".join(missing)}. Write a header like "{HEADER}".')
    table = Table.read(path, [cell for cell, _ in named.values()])
    columns: dict[str, FloatArray] = {}
    for name in _COLUMNS:
        columns[name] = _column(table, name, *named[name], columns.get("density"))
    order = np.argsort(columns["temperature"], kind="stable")
    given, density, capacity, viscosity, conductivity = (values[order] for values in columns.values())
    if len(given) < 2:
        raise InputError(f"{path}: a fluid needs at least two temperatures, which are the ends of its range.")
    if (repeats := np.flatnonzero(np.diff(given) == 0.0)).size:
        raise InputError(f"{table.where(int(order[repeats[0] + 1]))}: this temperature is in the table twice.")
    even = np.linspace(given[0], given[-1], max(ceil((given[-1] - given[0]) / SPACING - 1e-9), 2) + 1)
    capacity, density, logarithm, conductivity = (
        np.interp(even, given, values) for values in (capacity, density, np.log(viscosity), conductivity)
    )
    enthalpy = np.append(0.0, np.cumsum(np.diff(even) * (capacity[1:] + capacity[:-1]) / 2))
    return np.column_stack([even, enthalpy, capacity, density, np.exp(logarithm), conductivity])


def _named(cells: list[str]) -> dict[str, tuple[str, str]]:
    """By property: its header cell, and the unit in that."""
    found: dict[str, tuple[str, str]] = {}
    for cell in cells:
        for name, (names, *_) in _COLUMNS.items():
            if match := re.fullmatch(
                rf"(?:{names})(?:[\s,/]*[(\[](.*)[)\]]|[\s,/]+(.*)|)", cell.replace("_", " "), re.I
            ):
                found.setdefault(name, (cell, (match[1] or match[2] or "").strip()))
    return found


def _column(table: Table, name: str, cell: str, written: str, density: FloatArray | None) -> FloatArray:
    _, si_unit, low, high = _COLUMNS[name]
    where = f'{table.path}:{table.header.line}: "{cell}"'
    if not written:
        raise InputError(f'{where} needs a unit. Write a header like "{HEADER}".')
    try:
        unit = units.unit(_SPELLINGS.get(written.lower(), written))
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    is_kinematic = name == "viscosity" and unit.dimension == units.unit("m^2/s").dimension
    if unit.dimension != units.unit(si_unit).dimension and not is_kinematic:
        raise InputError(f"{where}: {written} is no unit of {name}, as {si_unit} is.")
    values = np.array([unit.to_si(value, absolute=name == "temperature") for value in table.floats(cell).tolist()])
    if is_kinematic and density is not None:
        values *= density
    if (bad := np.flatnonzero((values < low) | (values > high))).size:
        raise InputError(
            f"{table.where(int(bad[0]))}: {name}: {values[bad[0]]:g} {si_unit} is not a liquid's, which is from "
            f"{low:g} to {high:g}. Is {written} the right unit?"
        )
    return values
