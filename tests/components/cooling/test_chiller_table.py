"""Expected values are Yazaki's catalogue, or the table that a test gives."""

import numpy as np
import pytest
from pydantic import ValidationError

from plantsim.components.cooling.absorption_chiller import AbsorptionChillerParameters
from plantsim.physics.absorption import MACHINES, duties, tabulate
from plantsim.validation.bench import bench

ROWS = [(25, 75, 80, 110), (25, 95, 120, 180), (30, 80, 70, 100), (30, 85, 90, 128), (30, 95, 100, 160)]


def written(rows):
    return [
        {"cooling_inlet": f"{c} degC", "drive_inlet": f"{d} degC", "cold": f"{cold} kW", "drive": f"{heat} kW"}
        for c, d, cold, heat in rows
    ]


def default(drive=87, cooling=31, chilled=12.4):
    streams = {
        "drive": ("water", drive, 1.16),
        "cooling": ("water", cooling, 2.54),
        "chilled": ("water", chilled, 0.77),
    }
    out = bench("absorption_chiller", {"chilled_temperature": "3 degC"}, streams)
    return out["cold_kw"], out["cold_kw"] / out["drive_kw"]


def test_the_default_has_the_catalogues_trends():
    cold, cop = default(drive=[80, 84, 87, 91, 95])
    assert (np.diff(cold) > 0).all()
    assert (np.diff(cop) < 0).all()
    assert (cold[2], cop[2]) == pytest.approx((17.5, 0.7), rel=0.01)
    assert (np.diff(default(cooling=[23, 26, 28, 30, 32, 36, 40])[0]) < 0).all()
    cold, cop = default(chilled=[9, 11, 12.4])
    assert (np.diff(cold) > 0).all()
    assert (np.diff(cop) >= 0).all()


@pytest.mark.parametrize("form", ["rows", "file"])
def test_a_ragged_table_is_met_at_its_points_and_scales(tmp_path, form):
    path = tmp_path / "maker.csv"
    path.write_text("cooling_inlet_c,drive_inlet_c,cold_kw,drive_kw\n" + "\n".join(",".join(map(str, r)) for r in ROWS))
    cooling, drive, cold, heat = np.array(ROWS).T
    given = {"table": path if form == "file" else written(ROWS), "table_conditions": {"rating": "100 kW"}}
    for size in (1, 3):
        streams = {
            "drive": ("water", drive, size * 160 / 8.3 / 4.2),
            "cooling": ("water", cooling, size * 260 / 5 / 4.18),
            "chilled": ("water", 7 + cold * 5.4 / 100, size * 100 / 5.4 / 4.195),
        }
        out = bench("absorption_chiller", given | {"rating": f"{size * 100} kW"}, streams)
        assert out["cold_kw"] == pytest.approx(size * cold, rel=0.005)
        assert out["drive_kw"] == pytest.approx(size * heat, rel=0.005)


@pytest.mark.parametrize("machine", [MACHINES["yazaki_wfc_sc5"], tabulate(np.array(ROWS, float), 7.0)])
def test_cold_has_no_jump_from_far_below_a_table_to_far_above(machine):
    scale, streams = 1e4 / machine.capacity, (2e3, 5e3, 2e3)
    drives = [duties(machine, scale, (t, 303.0, 285.0), streams, 1e9)[0] for t in np.arange(305, 400, 0.1)]
    coolings = [duties(machine, scale, (360.0, t, 285.0), streams, 1e9)[0] for t in np.arange(345, 280, -0.1)]
    for cold in (drives, coolings):
        assert cold[0] == 0
        assert -1e-6 < np.diff(cold).min() < np.diff(cold).max() < 200


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"table": written(ROWS), "preset": "kuehn"}, "either preset or table"),
        ({"table_conditions": {"rating": "1 kW"}}, "none is given"),
        ({"table": []}, "two cooling temperatures"),
        ({"table": written(ROWS[1:])}, "two drive temperatures"),
        ({"table": written(ROWS + ROWS[:1])}, "several rows at 75 °C"),
        ({"table": written([*ROWS, (30, 70, 5, 0)])}, "no machine makes 5 kW"),
    ],
)
def test_a_bad_table_is_refused(given, message):
    with pytest.raises(ValidationError, match=message):
        AbsorptionChillerParameters.model_validate(given)
