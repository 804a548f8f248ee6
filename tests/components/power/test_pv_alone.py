import pytest

import plantsim
from tests.helpers import assert_accounts_close, daggett, write_plant

PLANT = """
components:
  panels: {type: pv, rating: 100 kW, cost: {capital: 900 / kW}}
economics: {currency: USD, discount_rate: 6 %, lifetime: 25 year, om: 0 %}
"""


def test_a_plant_of_pv_alone_has_an_lcoe_and_a_report(tmp_path):
    result = plantsim.simulate(plantsim.load_plant(write_plant(tmp_path, PLANT)), daggett())
    energy = result.summary["output"]["energy_kwh"]
    assert energy == pytest.approx(result.hourly["panels.generated_kw"].sum())
    assert 1600 < energy / 100 < 2000
    assert_accounts_close(result)
    recovery = 0.06 / (1 - 1.06**-25)
    assert result.summary["lcoe"]["value"] == pytest.approx(90e3 * recovery / energy)
    result.save(tmp_path / "out")
    assert "LCOE" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
