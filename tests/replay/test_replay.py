import io
import json

import numpy as np
import pandas as pd
import pytest

import plantsim
from plantsim.replay.intervals import blocks_of, half_widths
from tests.helpers import ROOT, problems, write_plant
from tests.replay.logs import PLANT, TRUE, log

RIGHT = ("--set", "components.field.optical_efficiency=0.78", "--set", "components.field.a1=3.5 W/m2K")


@pytest.fixture
def plant(tmp_path):
    return write_plant(tmp_path, PLANT)


def saved(folder, table, **options):
    table.to_csv(folder / "log.csv", **options)
    return folder / "log.csv"


def test_a_component_alone_gives_the_balance_by_hand(cli, plant, tmp_path):
    status, out, _ = cli("rig", plant, "field", saved(tmp_path, log()), *RIGHT, "--json", "--report", tmp_path / "page")
    heat = json.loads(out)["columns"]["heat_kw"]
    assert status == 0
    assert heat["rmse"] < 0.002 * heat["measured_mean"]
    assert heat["monthly"]["2024-04"]["measured"] == pytest.approx(log().loc["2024-04", "measured.heat_kw"].sum())
    assert "Residual of heat_kw against light" in (tmp_path / "page" / "report.html").read_text()


def test_a_log_as_a_logger_writes_it_gives_the_same(cli, plant, tmp_path):
    clean = log(14)
    expected = pd.read_csv(io.StringIO(cli("rig", plant, "field", saved(tmp_path, clean))[1]))
    density = 1000.3 - 0.0635 * clean["inlet_c"] - 0.00365 * clean["inlet_c"] ** 2
    rough = clean.assign(gti=clean["gti"].replace(0, -2), flow_kg_s=clean["flow_kg_s"] / density * 3600)
    rough["inlet_c"] = rough["inlet_c"].where(clean["flow_kg_s"] > 0) * 1.8 + 32
    rough = rough.rename(columns={"inlet_c": "TT-101 (°F)", "flow_kg_s": "FT-1 [m3/h]", "measured.heat_kw": "Q (kW)"})
    path = saved(tmp_path, rough[::-1].shift(1, "h"), sep=";", decimal=",", date_format="%d.%m.%Y %H:%M")
    names = ("inlet_c=TT-101", "flow=FT-1", "measured.heat_kw=Q")
    status, out, err = cli("rig", plant, "field", path, "--stamps", "end", *(f"--column={name}" for name in names))
    found = pd.read_csv(io.StringIO(out))
    assert (status, list(found["time"])) == (0, list(expected["time"]))
    assert found["field.heat_kw"].to_numpy() == pytest.approx(expected["field.heat_kw"], rel=1e-3)
    assert "readings of light below zero" in err


def test_nothing_is_held_across_a_gap_or_a_blank(cli, plant, tmp_path):
    table = log(3).drop(pd.date_range("2024-04-11 13:00", periods=20, freq="h"))
    table.loc["2024-04-13 12:00", "gti"] = np.nan
    status, out, err = cli("rig", plant, "field", saved(tmp_path, table), *RIGHT, "--json", "--out", tmp_path / "o.csv")
    assert json.loads(out)["columns"]["heat_kw"]["simulated_kwh"] == pytest.approx(
        table["measured.heat_kw"][table["gti"].notna()].sum(), rel=0.002
    )
    assert pd.read_csv(tmp_path / "o.csv")["field.heat_kw"].isna().sum() == 1
    assert (status, "1 gaps of 20.0 h" in err, "1 rows lack a value" in err) == (0, True, True)


def test_a_fit_finds_known_parameters_in_noise(cli, plant, tmp_path):
    path, out = saved(tmp_path, log(120, noise=0.5)), tmp_path / "fitted.yaml"
    found = json.loads(
        cli("fit", plant, "field", path, *(f"--vary={name}" for name in TRUE), "--json", "--out", out)[1]
    )
    again = json.loads(cli("rig", out, "field", path, "--scenario", "fitted", "--json")[1])
    others = [plantsim.fit(plant, "field", saved(tmp_path, log(120, seed, 0.5)), list(TRUE)) for seed in range(1, 6)]
    for name, value in TRUE.items():
        fits = [each["parameters"][name] for each in (found, *others)]
        assert np.sqrt(np.mean([(own["value"] / value - 1) ** 2 for own in fits])) < 0.01
        assert sum(own["low"] < value < own["high"] for own in fits) >= 4
    errors = found["errors"]["heat_kw"]
    assert errors["held_out"]["rows"] == 24 * 24
    assert errors["held_out"]["rmse"] < 0.2 * errors["before"]["rmse"]
    assert again["columns"]["heat_kw"]["rmse"] == pytest.approx(errors["fitted"]["rmse"], rel=0.1)


def test_parameters_that_the_data_cannot_tell_apart_are_named(plant, tmp_path):
    """In diffuse light only the product of the first two counts, and no ground is seen in light that was measured."""
    found = plantsim.fit(
        plant, "field", saved(tmp_path, log(noise=0.5)), ["optical_efficiency", "diffuse_modifier", "albedo"]
    )
    assert found["confounded"] == [["optical_efficiency", "diffuse_modifier"]]
    assert "The data say nothing of albedo" in " ".join(found["warnings"])
    assert 'Did you mean "a1"' in problems(plantsim.fit, plant, "field", tmp_path / "log.csv", "a11")


def test_intervals_cover_the_truth_in_correlated_noise():
    """Of a straight line, 400 times. Intervals that took the rows as independent would cover about half."""
    random, covered = np.random.default_rng(1), []
    slopes, days = np.column_stack([np.ones(720), np.repeat(random.uniform(0, 1, 30), 24)]), np.arange(720) // 24
    for _ in range(400):
        noise = np.convolve(random.normal(size=727), np.ones(8), "valid")
        error = np.linalg.lstsq(slopes, noise, rcond=None)[0]
        covered.append(np.abs(error) < half_widths(slopes, noise - slopes @ error, blocks_of(days)))
    assert np.mean(covered, axis=0) == pytest.approx(0.95, abs=0.03)


def test_a_whole_plant_is_compared_by_the_hour(cli, tmp_path):
    times = pd.date_range("2002-03-01", "2002-03-03", freq="15min", inclusive="left", name="time")
    path = saved(tmp_path, pd.DataFrame({"Heat (W)": np.tile([8e3, 10e3], 96)}, times).drop(times[5]))
    given = ("--weather", ROOT / "weather" / "daggett_tmy.csv", "--out", tmp_path / "out", "--measured", path)
    cli("run", ROOT / "tests/cases/accounts/boiler.yaml", *given, "--column", "measured.load.delivered_kw=Heat")
    found = json.loads((tmp_path / "out" / "measured" / "comparison.json").read_text())["columns"]["load.delivered_kw"]
    assert [found[key] for key in ("rows", "bias", "rmse", "measured_kwh")] == pytest.approx(
        [47, 1, 1, 47 * 9], rel=1e-4
    )


def test_graz_from_its_certificate(cli, shared, tmp_path):
    whole = shared / "measured" / "graz_2017_hourly.csv"
    horizontal = saved(tmp_path, pd.read_csv(whole).drop(columns=["gti", "bti"]), index=False)

    def heat(path, *more):
        plant = ROOT / "tests" / "cases" / "inputs" / "graz.yaml"
        out = cli("rig", plant, "field", path, "--column", "measured.heat_kw=power_kw", "--json", *more)[1]
        return json.loads(out)["columns"]["heat_kw"]

    for path in (whole, horizontal):
        clear = heat(path, "--where", "shadowed == 0")
        assert heat(path)["simulated_kwh"] == pytest.approx(232_370, rel=0.03)
        assert clear["rmse"] < 0.1 * clear["measured_mean"]


def test_an_exchanger_alone_takes_the_fluids_that_are_named(cli, tmp_path):
    """So small a conductance passes UA times the difference of the inlets."""
    path = write_plant(tmp_path, "components: {c: {type: heat_exchanger, conductance: 10 W/K}}")
    header = "time,inlet_c,flow_kg_s,secondary.inlet_c,secondary.flow_kg_s,measured.secondary.outlet_c"
    (tmp_path / "log.csv").write_text(f"{header}\n2024-06-01T12:00Z,300,1,50,1,50.595\n")
    out = cli("rig", path, "c", tmp_path / "log.csv", "--steady", "--fluid", "primary=therminol_vp1", "--json")[1]
    assert json.loads(out)["columns"]["secondary_outlet_c"]["bias"] == pytest.approx(0, abs=0.005)
