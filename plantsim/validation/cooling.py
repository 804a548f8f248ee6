"""The chiller against Yazaki's catalogue and the plant at Anand."""

from collections.abc import Mapping

import numpy as np

from plantsim.physics import FloatArray
from plantsim.physics.absorption import YAZAKI_RISES, YAZAKI_TABLE
from plantsim.validation.bench import bench
from plantsim.validation.case import BOOK, Case

GUNDU = f"Gundu et al. (2018), Tables 2 and 3, {BOOK}; cooling water at 30 °C is assumed"
COPS = ((75.3, 13.0, 0.58), (81.0, 14.0, 0.63), (85.4, 15.0, 0.67), (87.8, 12.5, 0.68), (89.4, 14.7, 0.71))
YAZAKI = "Yazaki's catalogue curves for the WFC-SC5, as digitised in foundation-zero/power-hub"
FLOWS = 1.2 * 0.968, 2.55 * 0.995, 0.77  # kg/s of drive, cooling and chilled water, from the catalogue's L/s


def cases() -> list[Case]:
    return [*catalogue_cases(), *anand_cases()]


def at_catalogue_points(parameters: Mapping[str, object], rows: FloatArray) -> FloatArray:
    """Ours over the rows' cold and drive heat, with the chilled inlet from which their cold would reach 7 °C."""
    cooling, drive, cold, _ = rows.T
    inlets = {"drive": drive, "cooling": cooling, "chilled": 7 + cold / (4.195 * FLOWS[2])}
    streams = {port: ("water", inlet, flow) for (port, inlet), flow in zip(inlets.items(), FLOWS, strict=True)}
    out = bench("absorption_chiller", parameters, streams)
    return np.column_stack([out["cold_kw"], out["drive_kw"]]) / rows[:, 2:]


def catalogue_cases() -> list[Case]:
    """The default is the catalogue, so it agrees by calibration. A curve left out tests the interpolation."""
    errors = 100 * np.abs(at_catalogue_points({}, YAZAKI_TABLE) - 1).max(axis=0)
    rows = [
        Case(
            "absorption_chiller",
            f"Default: worst error in {what} at 16 points",
            YAZAKI,
            0,
            error,
            10,
            "%",
            "calibration",
        )
        for what, error in zip(("cold", "drive heat"), errors.tolist(), strict=True)
    ]
    for cooling in (29.5, 31.0):
        left_out = YAZAKI_TABLE[:, 0] == cooling
        table = [
            {"cooling_inlet": f"{c} degC", "drive_inlet": f"{d} degC", "cold": f"{cold} kW", "drive": f"{heat} kW"}
            for c, d, cold, heat in YAZAKI_TABLE[~left_out]
        ]
        rises = dict(zip(("drive_drop", "cooling_rise", "chilled_drop"), (f"{k} K" for k in YAZAKI_RISES), strict=True))
        given = {"table": table, "table_conditions": {"rating": "17.5 kW", **rises}}
        error = 100 * float(np.abs(at_catalogue_points(given, YAZAKI_TABLE[left_out])[:, 0] - 1).max())
        name = f"Worst error in cold at {cooling:g} °C, from a table without that curve"
        rows.append(Case("absorption_chiller", name, YAZAKI, 0, error, 0, "%", "comparison"))
    return rows


def anand_cases() -> list[Case]:
    hot, cold, measured = np.array(COPS).T
    streams = {"drive": ("water", hot, 0.73), "chilled": ("water", cold, 0.776), "cooling": ("water", 30, 2.05)}
    out = bench("absorption_chiller", {"preset": "voltas_5tr"}, streams)
    return [
        Case("absorption_chiller", f"voltas_5tr: COP at {t} °C", GUNDU, float(m), float(cop), 0.02, kind="calibration")
        for t, m, cop in zip(hot, measured, out["cold_kw"] / out["drive_kw"], strict=True)
    ]
