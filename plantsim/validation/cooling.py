"""The chiller against the plant at Anand."""

import numpy as np

from plantsim.validation.bench import bench
from plantsim.validation.case import BOOK, Case

GUNDU = f"Gundu et al. (2018), Tables 2 and 3, {BOOK}; cooling water at 30 °C is assumed"
COPS = ((75.3, 13.0, 0.58), (81.0, 14.0, 0.63), (85.4, 15.0, 0.67), (87.8, 12.5, 0.68), (89.4, 14.7, 0.71))


def cases() -> list[Case]:
    hot, cold, measured = np.array(COPS).T
    streams = {"drive": ("water", hot, 0.73), "chilled": ("water", cold, 0.776), "cooling": ("water", 30, 2.05)}
    out = bench("absorption_chiller", {}, streams)
    return [
        Case("absorption_chiller", f"COP at {t} °C", GUNDU, float(m), float(cop), 0.02, kind="calibration")
        for t, m, cop in zip(hot, measured, out["cold_kw"] / out["drive_kw"], strict=True)
    ]
