"""The power block's rejected heat against a Rankine cycle worked out state by state from CoolProp's steam."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from tests.helpers import run_text

BOILER, LIVE, TURBINE, PUMP = 100e5, 644.15, 0.82, 0.75  # Pa, K and isentropic efficiencies; assumed
BLEEDS = (35e5, 17e5, 6e5, 1.5e5)  # Pa, to open feed heaters. The steam is reheated after the second
PLANT = """
components:
  burner: {type: burner, rating: 4 MW, outlet_temperature: 391 degC}
  block: {type: power_block, rating: 1 MW, fluid: therminol_vp1}
  condenser: {type: condenser}
connections: [burner -> block -> burner, block -> condenser]
"""


def steam(wanted, *state):
    return PropsSI(wanted, *state, "Water")


def expand(enthalpy, start, end):
    ideal = steam("H", "P", end, "S", steam("S", "P", start, "H", enthalpy))
    return enthalpy - TURBINE * (enthalpy - ideal)


def pumped(start, end):
    return steam("H", "P", start, "Q", 0) + (end - start) / steam("D", "P", start, "Q", 0) / PUMP


def rankine(condensing):
    """Per unit of heat: the turbine's work less the pumps', and the exhaust's flow times its drop in enthalpy."""
    pressures = (BOILER, *BLEEDS, steam("P", "T", condensing, "Q", 0))
    flow, enthalpy, work = 1.0, steam("H", "P", BOILER, "T", LIVE), 0.0
    heat = enthalpy - pumped(BLEEDS[0], BOILER)
    for stage in range(1, len(pressures)):
        above, here = pressures[stage - 1 : stage + 1]
        expanded, liquid = expand(enthalpy, above, here), steam("H", "P", here, "Q", 0)
        work += flow * (enthalpy - expanded - (pumped(here, above) - liquid))
        enthalpy = expanded
        if here in BLEEDS:
            feed = pumped(pressures[stage + 1], here)
            flow *= 1 - (liquid - feed) / (enthalpy - feed)
        if here == BLEEDS[1]:
            enthalpy = steam("H", "P", here, "T", LIVE)
            heat += flow * (enthalpy - expanded)
    return work / heat, flow * (enthalpy - liquid) / heat


@pytest.mark.parametrize("difference", ["20 K", "50 K"])
def test_the_condenser_gets_what_the_exhaust_steam_gives_up(tmp_path, difference):
    """Only the design's efficiency is shared, at 58 °C. How the exhaust's heat moves from there is the check."""
    efficiency, at_design = rankine(331.15)
    changes = {"block__efficiency": efficiency, "condenser__design_difference": difference}
    hourly = run_text(tmp_path, PLANT, hours=24, first_hour=4500, **changes).hourly.iloc[3:]
    condensing = hourly["block.condensing_c"].to_numpy()
    shares = (hourly["condenser.rejected_loss_kw"] / hourly["block.in_kw"]).to_numpy()
    hour = np.abs(condensing - 58).argmax()
    assert abs(condensing[hour] - 58) > 10
    assert shares[hour] - at_design == pytest.approx(rankine(condensing[hour] + 273.15)[1] - at_design, rel=0.15)
