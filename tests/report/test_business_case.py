"""The first page and the live cash flow. Expected figures are the summary's, which NumPy works out apart."""

import base64
import re

import formulas
import openpyxl
import pandas as pd
import pytest

import plantsim
from plantsim.money import grouped, money
from tests.helpers import ROOT
from tests.report.browser import CHROMIUM, OVERLAPS, Browser

TERMS = {
    "economics.currency": "INR",
    "economics.subsidy": "30 %",
    "economics.salvage": "5 %",
    "economics.degradation": "1 %",
    "economics.om_escalation": "2 %",
    "economics.loan": {"share": "70 %", "interest": "9 %", "years": 12, "moratorium": 2},
    "economics.tax": {"rate": "25 %", "depreciation": {"years": 10}},
    "components.tank.cost.life": "7.5 year",
}


def run(changes):
    plant = plantsim.load_plant(ROOT / "tests/cases/accounts/collector_and_boiler.yaml", None, TERMS | changes)
    return plantsim.simulate(plant, plantsim.read_weather(ROOT / "weather" / "daggett_tmy.csv"))


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    result, folder = run({}), tmp_path_factory.mktemp("result")
    result.save(folder, xlsx=True)
    return result, folder


def recalculated(folder, scratch, changes):
    book = openpyxl.Workbook()
    for row in openpyxl.load_workbook(folder / "results.xlsx", read_only=True)["Live cash flow"].values:
        book.active.append([row[0], changes.pop(row[0])] if row and row[0] in changes else row)
    book.save(scratch / "live.xlsx")
    cells = formulas.ExcelModel().loads(str(scratch / "live.xlsx")).finish().calculate()
    return [cells[f"'[live.xlsx]SHEET'!B{line}"].value[0, 0] for line in range(2, 9)]


def expected(summary):
    savings = [summary["savings"][key] for key in ("npv", "irr", "payback_years")]
    finance = [summary["finance"][key] for key in ("equity_npv", "equity_irr", "min_dscr")]
    return pytest.approx([summary["lcoe"]["value"], *savings, *finance], rel=1e-6)


def test_the_formulas_give_the_summarys_figures(saved, tmp_path):
    result, folder = saved
    assert recalculated(folder, tmp_path, {}) == expected(result.summary)
    plain = pd.read_excel(folder / "results.xlsx", "Cash flow")
    pd.testing.assert_frame_equal(plain, result.cashflow, check_dtype=False)


def test_changed_cells_give_what_a_changed_plant_does(saved, tmp_path):
    cells = {"Discount rate": 0.11, "Energy price escalation": 0.04, "Annuity (1) or equal principal (0)": 0}
    cells |= {"Written-down rate (0 for equal parts)": 0.4, "Losses carried forward (1) or offset (0)": 1}
    changes = {
        "economics.discount_rate": "11 %",
        "economics.energy_escalation": "4 %",
        "economics.loan": TERMS["economics.loan"] | {"repayment": "equal_principal"},
        "economics.tax": {"rate": "25 %", "depreciation": {"written_down": "40 %"}, "losses": "carried_forward"},
    }
    assert recalculated(saved[1], tmp_path, cells) == expected(run(changes).summary)


def test_rupees_are_grouped_in_the_indian_way():
    assert [grouped(x, "INR") for x in (999, -12345, 123456789)] == ["999", "-12,345", "12,34,56,789"]
    assert money(1.234567e12, "INR") == "1,23,456.70 crore INR"


@pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")
def test_the_first_page_fits_a_phone_and_one_sheet_with_the_longest_texts(saved, tmp_path):
    result = plantsim.load_result(saved[1])
    result.summary.update(name="<img src=x> long name " * 20, warnings=["<img src=x> A long warning. " * 30] * 9)
    result.save(tmp_path / "out")
    browser = Browser(tmp_path / "profile")
    try:
        browser.open(tmp_path / "out" / "report.html", 380)
        assert browser.value("[document.documentElement.scrollWidth, document.images.length]") == [380, 0]
        assert (browser.faults(), browser.value(OVERLAPS)) == ([], [])
        assert money(result.summary["savings"]["first_year"], "INR") in browser.value("document.body.innerText")
        browser.value("document.querySelector('main').replaceChildren('The second page')")
        printed = base64.b64decode(browser.call("Page.printToPDF", preferCSSPageSize=True)["data"])
    finally:
        browser.close()
    assert len(re.findall(rb"/Type /Page\b", printed)) == 2
