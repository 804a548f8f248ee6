"""The grammar of conditions. Expected values are worked out by hand."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plantsim import InputError
from plantsim.rules.conditions import parse

VALUES = {
    "tank.top_c": 333.15,
    "hot-tank 2.top_c": 323.15,
    "plant.ambient_c": 270.15,
    "pv.generated_kw": 4000.0,
    "notch.element_kw": 6000.0,
    "holder.level_pct": 0.3,
    "roof.flow_kg_s": 0.0,
}


def holds(text):
    condition = parse(text, {name.partition(".")[0] for name in VALUES}, lambda name: None)
    return condition.holds([comparison.holds(VALUES) for comparison in condition.comparisons])


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("tank.top_c > 59 degC", "tank.top_c > 61 °C"),
        ("tank.top_c>139degF", "tank.top_c>141degF"),
        ("333 K < tank.top_c", "334 K ≤ tank.top_c"),
        ("tank.top_c - hot-tank 2.top_c > 9 K", "tank.top_c-hot-tank 2.top_c > 11 degC"),
        ("tank.top_c > hot-tank 2.top_c + 17 degF", "tank.top_c > 19 degF + hot-tank 2.top_c"),
        ("tank.top_c > 65 degC - 6 K", "tank.top_c > 55 degC + 6 K"),
        ("plant.ambient_c < -2 degC", "plant.ambient_c < −4 degC"),
        ("-4 degC < plant.ambient_c < 0 degC", "-4 degC < plant.ambient_c < -3.5 degC"),
        ("plant.ambient_c - tank.top_c < -62 K", "(plant.ambient_c - tank.top_c) < -64 K"),
        ("0.5 * (tank.top_c + hot-tank 2.top_c) > 54 degC", "0.5*tank.top_c + 0.5*hot-tank 2.top_c > 56 degC"),
        ("pv.generated_kw > 60 % * notch.element_kw", "pv.generated_kw - notch.element_kw > -1e-3 MW"),
        ("holder.level_pct < 31 %", "holder.level_pct < 29%"),
        ("roof.flow_kg_s >= 0", "roof.flow_kg_s > 0 kg/h"),
        ("pv.generated_kw > 1 kW or pv.generated_kw > 9 kW and roof.flow_kg_s > 0", "not pv.generated_kw > 1 kW"),
        (
            "NOT (pv.generated_kw > 9 kW OR roof.flow_kg_s > 0)",
            "(tank.top_c > 1 degC or roof.flow_kg_s > 0) and holder.level_pct > 50 %",
        ),
    ],
)
def test_what_a_condition_means(true, false):
    assert holds(true)
    assert not holds(false)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tank.top_c < 50", 'needs a unit. Write a temperature, such as "50 degC"'),
        ("tank.top_c < 50 kW", "beside tank.top_c, expected a temperature"),
        ("tank.top_c < pv.generated_kw", "which is a power"),
        ("tank.top_c > 6 K", "looks like a difference"),
        ("tank.top_c + plant.ambient_c > 50 degC", "do not pair off"),
        ("holder.level_pct < 30", '"30 %"'),
        ("tank.top_c == 50 degC", 'but got "=="'),
        ("tank.top_c", "but it ends"),
        ("(tank.top_c < 50 degC", 'expected ")"'),
        ("1 < 2", "only numbers"),
        ("not " * 40 + "tank.top_c < 5 degC", "nested deeper"),
    ],
)
def test_a_wrong_condition_is_named(text, message):
    with pytest.raises(InputError) as caught:
        holds(text)
    assert message in str(caught.value)


@settings(max_examples=500, derandomize=True, database=None, deadline=None)
@given(st.lists(st.sampled_from([*VALUES, *"()<>+-*!.=", "and", "or", "not", "5", "5 K", "5 kW", "1e999", "x"])))
def test_any_text_is_a_condition_or_an_input_error(words):
    def check(name):
        if name not in VALUES:
            raise InputError(name)

    try:
        assert parse(" ".join(words), {name.partition(".")[0] for name in VALUES}, check).comparisons
    except InputError as error:
        assert error.problems
