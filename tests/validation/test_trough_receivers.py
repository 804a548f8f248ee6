import pytest

from plantsim.components.solar.trough_parts import Receiver
from plantsim.validation.trough_receivers import ls2_cases


def loss(**given):
    receiver = Receiver.model_validate(given)
    return receiver.heat_loss(receiver.tube(0.0), 623.0, 298.0, 2.5)


def test_a_field_loses_the_mean_of_its_tubes():
    each = 0.7 * loss() + 0.2 * loss(envelope="air") + 0.1 * loss(envelope="lost_vacuum")
    assert loss(air_filled="20 %", lost_vacuum="10 %") == pytest.approx(each)


def test_shares_cannot_pass_the_whole():
    with pytest.raises(ValueError, match="at most 100 %"):
        loss(air_filled="60 %", broken="50 %")


def test_the_miss_of_the_evacuated_ls2_does_not_grow():
    assert max(abs(case.value - case.reference) for case in ls2_cases("evacuated")) < 3.6
