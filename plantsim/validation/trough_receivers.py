"""The trough's receiver, with and without its vacuum, against Sandia's LS-2 tests and NREL's PTR70 figures."""

from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import numpy as np

from plantsim.components.solar.trough_parts import Receiver
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.validation.bench import bench
from plantsim.validation.case import Case

DUDLEY = (
    "Dudley et al. (1994), SAND94-1884: the report's fit to its LS-2 tests, at their conditions, as copied in "
    "hustquick/MSHS. Assumed: the optics and the cermet's emittance, Therminol VP-1 at 0.65 kg/s in place of "
    "Syltherm 800, and Albuquerque's air at 83.4 kPa"
)
BURKHOLDER = "Burkholder and Kutscher (2009), NREL's correlation for the PTR70, as copied in the ThermoCycle library"
TOO_GOOD = (
    "The hot evacuated tube loses less than the fit says. No loss through its supports is modelled, the oil and its "
    "flow are not the test's, and the fit is not the measured points. How much each adds is not known."
)

WIDTH, LENGTH, FLOW, ALBUQUERQUE = 5.0, 7.8, 0.65, 83.4e3  # m, m, kg/s, Pa
LS2_MIRROR = {"width": f"{WIDTH} m", "length": f"{LENGTH} m", "intercept_factor": 0.9352, "reflectance": 0.935}
LS2_RECEIVER = {
    "gap": "19.5 mm",
    "glass_thickness": "3 mm",
    "transmittance": 0.935,
    "absorptance": 0.92,
    "unshaded": 0.9754,
    "cleanliness": 1,
    "emittance": [0.056, 0.0887, 0.1214, 0.1541],
}
# η in % = A + B ΔT + C ΔT / DNI + D ΔT² / DNI, with the fluid's mean ΔT over the air
LS2_FITS = {"evacuated": (73.3, -0.007276, -0.496, -0.0691), "air": (73.4, -0.004683, -14.4, -0.0637)}
LS2_TESTS = {  # DNI in W/m², air in °C, wind in m/s, inlet in °C
    "evacuated": (
        (933.7, 21.2, 2.6, 102.2),
        (968.2, 22.4, 3.7, 151),
        (982.3, 24.3, 2.5, 197.5),
        (909.5, 26.2, 3.3, 250.7),
        (937.9, 28.8, 1, 297.8),
        (880.6, 27.5, 2.9, 299),
        (903.2, 31.1, 4.2, 355.9),
        (920.9, 29.5, 2.6, 379.5),
    ),
    "air": (
        (813.1, 25.8, 3.6, 101.2),
        (858.4, 27.6, 3.1, 154.3),
        (878.7, 28.6, 3.1, 202.4),
        (896.4, 30, 0.9, 250.7),
        (889.7, 28.6, 2.8, 251.1),
        (906.7, 31.7, 0, 299.5),
        (874.1, 28.7, 4, 344.9),
        (870.4, 29.1, 0.6, 345.5),
        (879.5, 27.4, 1.8, 348.9),
        (898.6, 29.7, 2.8, 376.6),
    ),
}
# W/m = A0 + A1 ΔT + A2 T² + A3 T³ + √wind (A5 + A6 ΔT), in °C. Its term A4 is for sunlight, and these cases are dark.
PTR70_FITS = {
    "evacuated": (4.05, 0.247, -0.00146, 5.65e-6, -1.7, 0.0125),
    "lost_vacuum": (50.8, 0.904, 5.79e-4, 1.13e-5, -43.2, 0.524),
}
AIR, WIND = 25.0, 2.5  # °C, m/s


def cases() -> list[Case]:
    return [case for annulus in LS2_TESTS for case in ls2_cases(annulus)] + ptr70_cases()


def ls2_cases(annulus: str) -> list[Case]:
    dni, air, wind, inlet = np.array(LS2_TESTS[annulus]).T
    ours, outlet = _ls2(annulus, dni, air, wind, inlet)
    excess, (a, b, c, d) = (inlet + outlet) / 2 - air, LS2_FITS[annulus]
    fit = a + b * excess + (c * excess + d * excess**2) / dni
    rows = []
    for t, w, theirs, value in zip(inlet, wind, fit.tolist(), ours.tolist(), strict=True):
        case = Case(
            "trough_field", f"LS-2 efficiency, {annulus}, {t:g} °C, wind {w:g} m/s", DUDLEY, theirs, value, 2, "%"
        )
        rows.append(replace(case, kind="missed", note=TOO_GOOD) if annulus == "evacuated" and t > 190 else case)
    return rows


def _ls2(
    annulus: str, dni: FloatArray, air: FloatArray, wind: FloatArray, inlet: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Efficiency in %, and the outlet in °C. At noon an axis from east to west faces the sun squarely."""
    module = {
        "collector": LS2_MIRROR | {"cleanliness": 1},
        "receiver": LS2_RECEIVER | {"envelope": annulus},
        "loops": 1,
        "assemblies": 1,
        "axis": "east_west",
        "inlet_temperature": "60 degC",
        "outlet_temperature": "397 degC",
        "delivery_temperature": "61 degC",
        "minimum_flow": "0 kg/s",
        "piping_loss": "0 W/m^2",
    }
    noon = datetime(2002, 3, 21, 12, 7, 15, tzinfo=UTC).timestamp()
    sky: dict[str, Any] = {"dni": dni, "wind_speed": wind, "pressure": ALBUQUERQUE, "sun_instants": noon}
    out = bench("trough_field", module, {"fluid": ("therminol_vp1", inlet, FLOW)}, ambient_c=air, **sky)
    return 100e3 * out["out_kw"] / (dni * WIDTH * LENGTH), out["outlet_c"]


def ptr70_cases() -> list[Case]:
    rows = []
    for annulus, (a0, a1, a2, a3, a5, a6) in PTR70_FITS.items():
        receiver = Receiver.model_validate({"name": "schott_ptr70", "envelope": annulus})
        for t in (200, 300, 350, 400):
            theirs = a0 + a1 * (t - AIR) + a2 * t**2 + a3 * t**3 + WIND**0.5 * (a5 + a6 * (t - AIR))
            ours = receiver.heat_loss(receiver.tube(0.0), ZERO_CELSIUS + t, ZERO_CELSIUS + AIR, WIND)
            name = f"PTR70 loss, {annulus.replace('_', ' ')}, {t} °C"
            rows.append(Case("trough_field", name, BURKHOLDER, theirs, ours, 0.1 * theirs, "W/m"))
    return rows
