"""The salt tower beside SAM's, the dish and its nanofluid, and the coatings."""

from math import pi, sqrt

import numpy as np
from scipy.optimize import brentq

from plantsim.materials.coatings import COATINGS
from plantsim.physics import STEFAN_BOLTZMANN, ZERO_CELSIUS
from plantsim.physics.dish import SUN_SPREAD, paraboloid_intercept
from plantsim.plant.loading import load_plant
from plantsim.results.simulation import simulate
from plantsim.shipped import examples_folder
from plantsim.validation.bench import bench
from plantsim.validation.case import BOOK, SAM, Case

PAKHARE, ARORA = f"Pakhare et al. (2018), {BOOK}", f"Arora et al. (2018), Table 3, {BOOK}"
RAYS = "Exact: 400,000 rays traced off a paraboloid"
FOIL = 0.347  # reflectivity × the bare copper's absorptance, fitted to the run with water
MIXTURE = "So little alumina changes no property by more than 0.1 %. The paper's runs were made one after another."
UNKNOWN_SKY = (
    "The paper gives no sun, air or wind, and does not measure the coating. We take 900 W/m², 38 °C and 12 W/m²K on "
    "each face."
)


def cases() -> list[Case]:
    return [*tower_cases(), *dish_cases(), *coating_cases()]


def tower_cases() -> list[Case]:
    result = simulate(load_plant(examples_folder() / "plants" / "salt_tower.yaml"))
    totals, group = result.summary["components"], "salt_tower and SAM"
    receiver, area = totals["receiver"], totals["field"]["sunlight_kwh"] / result.summary["weather"]["dni_kwh_m2"]
    stages = {
        "Receiver's radiation and convection": (87.6, receiver["radiation_loss_kwh"] + receiver["convection_loss_kwh"]),
        "Receiver's start-up": (82.8, receiver["start_up_loss_kwh"]),
        "Receiver's heat": (1566.7, receiver["out_kwh"]),
        "Receiver's pump": (18.4, receiver["pumping_kwh"]),
        "Gross": (661.0, totals["block"]["gross_kwh"]),
    }
    return [
        Case(group, "Mirrors", SAM, 1348316, area, 0, "m²", "comparison"),
        *(Case(group, name, SAM, sam, kwh / 1e6, 0, "GWh", "comparison") for name, (sam, kwh) in stages.items()),
        Case(group, "Annual output", SAM, 593.1, result.summary["output"]["energy_kwh"] / 1e6, 0.03 * 593.1, "GWh"),
    ]


def dish_cases() -> list[Case]:
    ours, traced = paraboloid_intercept(8.0, 4.8, 0.08, 0.007), traced_intercept(8.0, 4.8, 0.08, 0.007)
    rows = [
        Case("dish", "Intercept of an 8 m paraboloid", RAYS, traced, ours, 0.005),
        Case("dish", "Efficiency with water", PAKHARE, 30.07, dish_efficiency(0), 0.5, "%", "calibration"),
    ]
    return rows + [
        Case.differs("dish", f"With {share} % of alumina", PAKHARE, printed, dish_efficiency(share), "%", MIXTURE)
        for share, printed in ((0.01, 32.08), (0.02, 32.8))
    ]


def traced_intercept(diameter: float, focal_length: float, radius: float, spread: float) -> float:
    """Rays leave the mirror for the focus with a Gaussian scatter, and meet the focal plane."""
    random = np.random.default_rng(0)
    x = diameter / 2 * np.sqrt(random.random(400_000))
    start = np.array([x, 0 * x, x**2 / (4 * focal_length) - focal_length])
    way = -start / np.linalg.norm(start, axis=0) + spread * random.standard_normal(start.shape)
    return float(np.mean(np.hypot(*(start - way * start[2] / way[2])[:2]) < radius))


def dish_efficiency(percent: float) -> float:
    """A dish of 1.18 m at 560 W/m², on a copper cylinder of 75 by 200 mm, with water at an assumed 60 °C."""
    sunlight = 560 * pi / 4 * 1.18**2
    caught = paraboloid_intercept(1.18, 0.298, 0.0375, sqrt(SUN_SPREAD**2 + 0.006**2), flat=False)
    receiver = {"diameter": "75 mm", "height": "200 mm", "rating": "1 kW", "minimum_load": 0, "panels": 2}
    receiver |= {"outlet_temperature": "99 degC", "absorptance": FOIL, "emissivity": 0.2}
    water = f"water with {percent} % of alumina" if percent else "water"
    light = {"light": sunlight * caught / 1e3}
    out = bench("tube_receiver", receiver, {"fluid": (water, 60, 0.058)}, powers_kw=light, ambient_c=30, wind_speed=1)
    return float(1e5 * out["out_kw"][0] / sunlight)


def coating_cases() -> list[Case]:
    coating, air = COATINGS["anodised_aluminium"], ZERO_CELSIUS + 38

    def surplus(plate: float) -> float:
        radiated = coating.emittance * STEFAN_BOLTZMANN * (plate**4 - air**4)
        return 900 * coating.absorptance - 2 * (radiated + 12 * (plate - air))

    ours = brentq(surplus, air, 500) - ZERO_CELSIUS
    return [Case.differs("coatings", "Anodised plate in the noon sun", ARORA, 68, ours, "°C", UNKNOWN_SKY)]
