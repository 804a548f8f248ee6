import pytest

import plantsim
from tests.helpers import ROOT, days, example, write_plant, year
from tests.report.browser import CHROMIUM, EMPTY, OVERLAPS, Browser

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")
HOSTILE = "</script><img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


def assert_sound(browser, folder, charts, widths=(1280, 390)):
    assert (folder / "report.html").stat().st_size < 8e6
    for width in widths:
        browser.open(folder / "report.html", width)
        assert browser.value("[+document.body.dataset.drawn, document.documentElement.scrollWidth]") == [charts, width]
        assert (browser.faults(), browser.value(EMPTY), browser.value(OVERLAPS)) == ([], 0, [])


def test_a_years_report(browser, tmp_path):
    year("solar_furnace").save(tmp_path)
    assert_sound(browser, tmp_path, 7)


def test_a_night_with_no_output_and_no_lcoe(browser, tmp_path):
    plantsim.simulate(example("trough_1mw"), days(3, 1)).save(tmp_path)
    browser.open(tmp_path / "report.html", 390)
    assert browser.faults() == []
    assert "delivers nothing" in browser.value("document.querySelector('main').innerText")


@pytest.mark.parametrize("name", [HOSTILE, "सौर भट्टी"])
def test_names_show_as_text(browser, tmp_path, name):
    text = (ROOT / "tests" / "released" / "plants" / "gas_filled_flat_plate.yaml").read_text()
    text = text.replace("../weather", str(ROOT / "weather"))
    text = (
        text.replace("  tank: {", f'  "{name}": {{').replace("tank ->", f"{name} ->").replace("-> tank", f"-> {name}")
    )
    plantsim.simulate(plantsim.load_plant(write_plant(tmp_path, text), None, {"name": name}), days()).save(
        tmp_path / "out"
    )
    assert_sound(browser, tmp_path / "out", 4, [1280])
    assert browser.value("[document.title, document.querySelector('h1').textContent]") == [name, name]
    assert browser.value("document.querySelectorAll('img').length") == 0
    assert name in browser.value("document.querySelector('.diagram').textContent")
    assert name[:12] in browser.value("document.querySelector('.chart').textContent")


def test_the_reports_of_studies_and_weather(browser, tmp_path, cli):
    plant, options = ROOT / "plants" / "trough_1mw.yaml", {"workers": 1, "out": tmp_path}
    capital, rate = "components.field.cost.capital", "economics.discount_rate"
    plantsim.compare(plant, ["base", "daggett"], **options)
    assert_sound(browser, tmp_path, 3, [390])
    plantsim.sweep(plant, {capital: "6..8 crore:3", rate: "8 %,12 %"}, **options)
    assert_sound(browser, tmp_path, 2, [390])
    uncertainty = {"economics.availability": {"distribution": "uniform", "low": 0.9, "high": 1}}
    plantsim.risk(plant, samples=10, sobol=8, overrides={"uncertainty": uncertainty}, **options)
    assert_sound(browser, tmp_path, 4, [390])
    plantsim.optimize(plant, {capital: "6..8 crore"}, **options)
    assert_sound(browser, tmp_path, 1, [390])
    assert cli("weather", ROOT / "weather" / "daggett_tmy.csv", "--out", tmp_path / "weather")[0] == 0
    assert_sound(browser, tmp_path / "weather", 6, [390])
