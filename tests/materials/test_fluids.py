import numpy as np
import pytest

from plantsim.materials.fluids import FLUIDS, fluid
from plantsim.materials.solids import SOLIDS
from plantsim.physics import tables


@pytest.mark.parametrize("name", FLUIDS)
def test_temperature_inverts_enthalpy_in_every_form_even_beyond_the_table(name):
    medium = fluid(name)
    temperatures = np.linspace(medium.lowest - 20, medium.highest + 50, 97)
    enthalpies = np.array([medium.enthalpy(value) for value in temperatures])
    assert [tables.enthalpy_at(medium.table, value) for value in temperatures] == pytest.approx(enthalpies, abs=1e-6)
    assert [medium.temperature(value) for value in enthalpies] == pytest.approx(temperatures, abs=1e-9)
    assert [tables.temperature_at(medium.table, value) for value in enthalpies] == pytest.approx(temperatures, abs=1e-9)
    assert medium.temperatures(enthalpies) == pytest.approx(temperatures, abs=1e-9)
    assert medium.entropies(temperatures) == pytest.approx([medium.entropy(t) for t in temperatures], abs=1e-8)


@pytest.mark.parametrize("name", FLUIDS)
def test_enthalpy_is_the_integral_of_heat_capacity(name):
    table = fluid(name).table
    integral = np.trapezoid(table[:, tables.HEAT_CAPACITY], table[:, tables.TEMPERATURE])
    assert table[-1, tables.ENTHALPY] - table[0, tables.ENTHALPY] == pytest.approx(
        integral, rel=5e-3
    )  # a liquid's pressure adds a little


def test_air_follows_the_ideal_gas_law_and_the_gas_tables():
    air = fluid("air")
    assert air.properties(tables.DENSITY, np.array(1000.0)) == pytest.approx(101325 / (287.05 * 1000), rel=1e-3)
    # Keenan and Kaye's air tables: 300.19 kJ/kg at 300 K and 1046.04 at 1000 K
    assert air.enthalpy(1000) - air.enthalpy(300) == pytest.approx(745.85e3, rel=1e-3)


@pytest.mark.parametrize("name", SOLIDS)
def test_a_solids_enthalpy_integrates_its_heat_capacity_and_inverts(name):
    solid = SOLIDS[name]
    assert solid.enthalpy(700) - solid.enthalpy(300) == pytest.approx(400 * solid.heat_capacity_at(500))
    assert solid.temperature(solid.enthalpy(640.0)) == pytest.approx(640.0)
