"""A collector's log with known parameters."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from tests.helpers import daggett

PLANT = """
weather: {latitude: 34.85, longitude: -116.78, timezone: -8}
components:
  field:
    {type: collector, area: 100 m^2, optical_efficiency: 0.6, a1: 2 W/m2K, heat_capacity: 0 kJ/m2K, fluid: water,
     diffuse_modifier: 1, incidence_modifier: [1, 1, 1, 1, 1, 1, 1, 1]}
"""
TRUE = {"optical_efficiency": 0.78, "a1": 3.5}


def log(days=30, seed=0, noise=0.0):
    """Diffuse light on a collector with no mass, by Hottel and Whillier. The noise lasts for hours."""
    random, weather = np.random.default_rng(seed), daggett().part(2400, 24 * days)
    light, air = weather.ghi, weather.temperature - 273.15
    inlet = np.repeat(random.uniform(20, 75, days), 24)
    removal = 2 * 4185 / 350 * -np.expm1(-350 / (2 * 4185))
    heat = 0.1 * removal * (0.78 * light - 3.5 * (inlet - air))
    flow = np.where(heat > 3, 2.0, 0.0)
    error = noise * lfilter([0.6], [1, -0.8], random.normal(size=len(light)))
    columns = {"gti": light, "bti": 0.0, "temp_air": air, "wind_speed": 1.0, "inlet_c": inlet, "flow_kg_s": flow}
    columns["measured.heat_kw"] = np.where(flow > 0, heat + error, 0.0)
    return pd.DataFrame(columns, pd.date_range("2024-04-11", periods=len(light), freq="h", name="time"))
