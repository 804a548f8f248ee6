"""Equity IRR, NPV and least DSCR against SAM's single-owner model, on random terms.

Usage: python benchmarks/against_single_owner.py [--write]. That rewrites the tests' copy of SAM's figures.
"""

import json
import sys
from pathlib import Path
from random import Random

import numpy as np
from PySAM import Singleowner

from plantsim.economics.finance import cover, schedule
from plantsim.economics.returns import internal_rate, worth
from plantsim.economics.settings import Economics

ZEROS = (
    "construction_financing_cost cost_debt_fee dscr_reserve_months months_working_reserve insurance_rate "
    "reserves_interest inflation_rate debt_option depr_alloc_sl_20_percent"
)


def case(seed: int) -> dict:
    random = Random(seed)
    years, capital = random.randint(15, 30), random.uniform(1e5, 1e7)
    loan = {
        "share": random.uniform(0.3, 0.8),
        "interest": random.uniform(0.04, 0.12),
        "years": random.randint(8, years),
    }
    loan |= {"repayment": ("annuity", "equal_principal")[seed % 2], "moratorium": random.choice([0, 0, 1, 2])}
    way = random.choice([{"years": random.randint(5, 15)}, {"written_down": random.uniform(0.15, 0.6)}])
    rate, tax, salvage = random.uniform(0.04, 0.1), random.uniform(0, 0.35), random.choice([0, 0.1])
    subsidy, kw = random.choice([0, 0.3]) * capital, capital * random.uniform(0.14, 0.25) / 0.1 / 8760
    fall, rise, om_rise = random.uniform(0, 0.01), random.uniform(0, 0.03), random.uniform(0, 0.04)
    age = np.arange(years)
    shares = (
        (age < way["years"]) / way["years"]
        if "years" in way
        else way["written_down"] * (1 - way["written_down"]) ** age
    )
    model = Singleowner.default("CustomGenerationProfileSingleOwner")
    inputs = dict.fromkeys(ZEROS.split(), 0) | {
        "analysis_period": years,
        "total_installed_cost": capital,
        "gen": [kw] * 8760,
        "degradation": [100 * fall],
        "ppa_price_input": [0.1],
        "ppa_escalation": 100 * rise,
        "om_capacity": [0],
        "om_fixed": [0.02 * capital],
        "om_fixed_escal": 100 * om_rise,
        "real_discount_rate": 100 * rate,
        "federal_tax_rate": [100 * tax],
        "state_tax_rate": [0],
        "debt_percent": 100 * loan["share"],
        "term_int_rate": 100 * loan["interest"],
        "term_tenor": loan["years"],
        "payment_option": seed % 2,
        "loan_moratorium": loan["moratorium"],
        "salvage_percentage": 100 * salvage,
        "depr_alloc_custom_percent": 100,
        "depr_custom_schedule": (100 * shares).tolist(),
        "ibi_fed_amount": subsidy,
        "ibi_fed_amount_tax_fed": 0,
        "ibi_fed_amount_deprbas_fed": 1,
    }
    for name, value in inputs.items():
        model.value(name, value)
    model.execute()
    operating = kw * 876 * ((1 - fall) * (1 + rise)) ** age - 0.02 * capital * (1 + om_rise) ** age
    operating[-1] += salvage * capital
    found = model.Outputs
    irr = found.project_return_aftertax_irr / 100
    return {
        "economics": {
            "lifetime": f"{years} year",
            "discount_rate": rate,
            "loan": loan,
            "tax": {"rate": tax, "depreciation": way},
        },
        "invested": [round(capital - subsidy, 2)] + [0.0] * years,
        "operating": [0.0, *operating.round(2).tolist()],
        "sam": [None if np.isnan(irr) else irr, found.project_return_aftertax_npv, found.min_dscr],
    }


def errors(case: dict) -> np.ndarray:
    economics = Economics.model_validate(case["economics"])
    rows = schedule(np.array(case["invested"]), np.array(case["operating"]), economics)
    equity, rate = rows["equity_cash"], economics.discount_rate
    ours = internal_rate(equity, rate), worth(equity, rate), cover(rows)[rows["debt_interest"] > 0].min()
    return np.abs(np.array(ours, float) / np.array(case["sam"], float) - 1)


if __name__ == "__main__":
    cases = [case(seed) for seed in range(100)]
    irr, npv, dscr = np.nanmax([errors(each) for each in cases], axis=0)
    print(f"The worst of {len(cases)} cases: equity IRR {irr:.2e}, NPV {npv:.2e}, least DSCR {dscr:.2e} of SAM's.")
    print(f"SAM finds no IRR in {sum(each['sam'][0] is None for each in cases)} of them.")
    if "--write" in sys.argv:
        lines = ",\n".join(map(json.dumps, cases[:12]))
        (Path(__file__).parent.parent / "tests" / "economics" / "single_owner.json").write_text(f"[\n{lines}\n]\n")
