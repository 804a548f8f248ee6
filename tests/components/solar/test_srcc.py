from math import exp, log

import numpy as np
import pytest

from plantsim.components.solar.collector import Collector
from plantsim.components.solar.plane import PlaneLight
from plantsim.validation.bench import bench
from tests.helpers import problems, run_text

SRCC = {"intercept": 0.689, "slope": "3.85 W/m2K", "b0": 0.2, "test_flow": "0.015 kg/s/m^2"}
FIELD = {"area": "10 m^2", "srcc": SRCC, "tilt": "0 deg", "sky": "isotropic", "diffuse_modifier": 1}


@pytest.mark.parametrize("inlet", [25, 50, 80])
def test_at_the_test_flow_it_is_on_the_certificates_line(inlet):
    out = bench("collector", FIELD, {"fluid": ("water", inlet, 0.15)}, ghi=900, dhi=900)
    assert out["out_kw"][0] == pytest.approx((0.689 * 900 - 3.85 * (inlet - 25)) / 100, rel=1e-3)


def test_another_flow_has_duffie_and_beckmans_correction():
    plate = -0.015 * 4181 * log(1 - 3.85 / (0.015 * 4181))
    ratio = 0.005 * 4181 * (1 - exp(-plate / (0.005 * 4181))) / 3.85
    out = bench("collector", FIELD, {"fluid": ("water", 50, 0.05)}, ghi=900, dhi=900)
    assert out["out_kw"][0] == pytest.approx(ratio * (0.689 * 900 - 3.85 * 25) / 100, rel=2e-3)


def test_b0_takes_its_share_at_60_degrees():
    collector = Collector.__new__(Collector)
    collector.parameters, collector.area = Collector.Parameters(**FIELD), 1.0
    angles, none = np.radians([0.0, 60.0, 90.0]), np.zeros(3)
    collector.prepare(PlaneLight(0.0, np.ones(3), none, none, angles, angles, none))
    assert collector.absorbed_series / collector.absorbed_series[0] == pytest.approx([1, 0.8, 0])


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({}, "optical_efficiency and a1"),
        ({"it__srcc": SRCC, "it__a1": "3 W/m2K"}, "in place of a1"),
        ({"it__srcc": SRCC | {"test_flow": "0.0005 kg/s/m^2"}}, "test_flow is too small"),
    ],
)
def test_it_needs_one_possible_certificate(tmp_path, changes, fault):
    assert fault in problems(run_text, tmp_path, "components: {it: {type: collector, area: 2 m^2}}", **changes)
