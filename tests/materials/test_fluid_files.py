import jsonschema
import numpy as np
import pytest

import plantsim
from plantsim.materials.fluids import fluid
from plantsim.physics import tables
from plantsim.plant.schema import plant_schema
from plantsim.studies.jobs import execute, job_of, unpacked
from tests.helpers import assert_books_close, days, problems, run_text, write_plant

OIL = """temperature (degC), density (kg/m3), heat capacity (kJ/kgK), viscosity (mPa s), conductivity (W/mK)
0, 880, 1.80, 300, 0.136
100, 815, 2.16, 5, 0.129
300, 685, 2.88, 0.5, 0.114
"""
PLANT = """
components:
  roof: {type: collector, area: 20 m^2, optical_efficiency: 75 %, a1: 3.5 W/m2K, horizon: [[0, 5], [180, 9]]}
  line: {type: pipe, length: 10 m, diameter: 30 mm, fluid: oil.csv}
  tank: {type: tank, volume: 1 m^3}
  load: {type: heat_load, rating: 2 kW, temperature: 60 degC, return_temperature: 40 degC}
connections: [tank -> roof -> line -> tank, tank -> load -> tank]
"""


@pytest.fixture
def oil(tmp_path):
    (tmp_path / "oil.csv").write_text(OIL)
    return tmp_path / "oil.csv"


def test_properties_follow_the_rows(oil):
    own = fluid(oil)
    assert own is fluid(own.name)
    assert own.enthalpy(573.15) - own.enthalpy(273.15) == pytest.approx(300 * (1800 + 2880) / 2)
    assert tables.property_at(own.table, tables.DENSITY, 473.15) == pytest.approx(750)
    assert tables.property_at(own.table, tables.VISCOSITY, 473.15) == pytest.approx(np.sqrt(5 * 0.5) / 1e3)


@pytest.mark.parametrize(
    "text",
    [
        "Oil\nT [°F];Cp [J/kgK];Density [g/cm3];Kinematic viscosity [cSt];k [W/(m K)]\n"
        "212;2000;0,8;5;0,1\n32;2000;0,8;5;0,1",
        "temperature_c,heat_capacity_j_kgk,density_kg_m3,viscosity_pa_s,conductivity_w_mk\n"
        "0,2000,800,0.004,0.1\n100,2000,800,0.004,0.1",
    ],
)
def test_other_headers_and_an_edited_file(oil, text):
    fluid(oil)
    oil.write_text(text, encoding="utf-8")
    assert fluid(oil).table[-1] == pytest.approx([373.15, 2e5, 2000, 800, 0.004, 0.1])


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (" (kg/m3)", "", "needs a unit"),
        ("kg/m3", "kg", "no unit of density"),
        ("kJ/kgK", "J/kgK", "the right unit?"),
        ("conductivity", "colour", "no column of conductivity"),
        ("100,", "0,", "oil.csv:3: this temperature is in the table twice"),
        ("815", "x", "not a number"),
    ],
)
def test_a_faulty_table_is_refused_with_the_plant(oil, old, new, fault):
    oil.write_text(OIL.replace(old, new))
    assert fault in problems(run_text, oil.parent, PLANT)


def test_a_table_of_water_gives_waters_results(oil):
    header = "temperature_k,enthalpy,heat_capacity_j_kgk,density_kg_m3,viscosity_pa_s,conductivity_w_mk"
    np.savetxt(oil, fluid("water").table, delimiter=",", header=header, comments="")
    own, water = (run_text(oil.parent, PLANT, 48, line__fluid=name).hourly for name in ("oil.csv", "water"))
    assert_books_close(own)
    assert own["roof.out_kw"].sum() == pytest.approx(water["roof.out_kw"].sum(), rel=2e-3)


def test_its_name_and_range_are_held_to(oil):
    assert "unlike fluids" in problems(run_text, oil.parent, PLANT, tank__fluid="water")
    assert "range of oil.csv" in problems(run_text, oil.parent, PLANT, load__temperature="350 degC")
    assert "no such file" in problems(run_text, oil.parent, PLANT, line__fluid="oyl.csv")
    assert "glycol" in problems(run_text, oil.parent, PLANT, line__fluid="glycoll")


def test_a_study_ships_it(oil):
    plant = plantsim.load_plant(write_plant(oil.parent, PLANT))
    jsonschema.validate(plant.to_data(), plant_schema())
    job = job_of(plant, days(24), None)
    oil.unlink()
    assert not isinstance(unpacked(execute(job)), str)


def test_glycol_goes_on_smoothly_past_its_data():
    glycol, water = fluid("glycol"), fluid("water")
    assert glycol.refuses(453.15) is None
    assert glycol.enthalpy(373.15) == pytest.approx(452260.31)  # CoolProp's last row
    assert np.abs(np.diff(np.log(glycol.table[45:, tables.HEAT_CAPACITY :]), 2, axis=0)).max() < 5e-3
    hot = np.array(423.15)
    assert 1 < glycol.properties(tables.VISCOSITY, hot) / water.properties(tables.VISCOSITY, hot) < 2
