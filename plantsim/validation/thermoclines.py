"""The packed bed against Sandia's molten-salt thermocline, started from its measured profile."""

from pathlib import Path

import numpy as np

from plantsim.components.storage.packed_bed import PackedBed
from plantsim.components.storage.profiles import middles
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.textfiles import Table
from plantsim.validation.bench import bench
from plantsim.validation.case import Case

PACHECO = "Pacheco, Showalter and Kolb (2002), as digitised in SolarTherm and not checked against the paper"
DATA = Path(__file__).parent / "data" / "pacheco_2002.csv"
HEIGHT, INLET, FLOW, EVERY = 6.1, 289.0, 5.46, 1800  # m, °C, kg/s, s
BED = {
    "height": f"{HEIGHT} m",
    "diameter": "3 m",
    "void_fraction": 0.22,
    "particle_diameter": "19.1 mm",
    "density": "2500 kg/m3",
    "heat_capacity": "830 J/kgK",
}
UNMEASURED = (
    "The lowest reading is 0.34 m up, and the result hangs on what is assumed below it. The check takes a straight "
    "line down to the inlet's 289 °C. Held level at that reading's 331 °C, the bed starts with more heat and misses. "
    "Hoffmann's model (2016), which starts from 323 °C there, has 6.9 K."
)


def cases() -> list[Case]:
    errors = misfits(INLET)
    sloped, level = (_rms(np.concatenate(list(each.values()))) for each in (errors, misfits(None)))
    return [
        Case("packed_bed", "RMSE of 197 readings, with the bottom starting at the inlet's", PACHECO, 0, sloped, 7, "K"),
        *(
            Case("packed_bed", f"Of those after {hours:g} h", PACHECO, 0, _rms(error), 0, "K", "comparison")
            for hours, error in errors.items()
        ),
        Case(
            "packed_bed",
            "RMSE with the bottom starting at the lowest reading",
            PACHECO,
            0,
            level,
            7,
            "K",
            "missed",
            UNMEASURED,
        ),
    ]


def _rms(errors: FloatArray) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def misfits(floor: float | None) -> dict[float, FloatArray]:
    """Ours less the measured temperatures, by hours since the start. `floor` is the bottom's at the start, in °C."""
    table = Table.read(DATA, ["time_h"])
    hours, heights, measured = map(table.floats, ("time_h", "height_m", "temperature_c"))
    first = [*([(0.0, floor)] if floor else []), *zip(heights[hours == 0], measured[hours == 0], strict=True)]
    start = [{"height": f"{height} m", "temperature": f"{celsius} degC"} for height, celsius in first]
    profiles: dict[float, list[float]] = {}

    class Probed(PackedBed):
        def commit(self, duration: float) -> tuple[float, ...]:
            terms = super().commit(duration)
            profiles[(self.site.now + duration) / 3600] = [self.cell(k) - ZERO_CELSIUS for k in range(self.parts)]
            return terms

    later = np.unique(hours)[1:].tolist()
    bench(
        Probed, BED | {"initial_profile": start}, {"fluid": ("solar_salt", INLET, -FLOW)}, seconds=[EVERY] * len(later)
    )
    return {
        hour: np.interp(-heights[hours == hour], -middles(HEIGHT, len(profiles[hour])), profiles[hour])
        - measured[hours == hour]
        for hour in later
    }
