"""The cash flow as a worksheet of formulas, with a column a year.

In a formula, `{name}` is an input. `[name]` is a row's cell in the same year, `[name<]` that of the year before,
`[name0]` that of year 0 and `[name>]` the last; `[name:]` is the whole row, and `[name+]` the row from year 1.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter

from plantsim.report.words import Summary

MONEY, SHARE, RATIO, WHOLE = "#,##0", "0.00%", "0.0000", "0"
RUPEES = r"[>=10000000]##\,##\,##\,##0;[>=100000]##\,##\,##0;#,##0"
NOTE = "Change a blue cell and the rest follows. The simulated year and the lifetime stay as they were run."


class Cell(NamedTuple):
    value: Any
    format: str = "General"
    role: str = "text"  # or head, input or formula


class Input(NamedTuple):
    name: str
    label: str
    value: Any
    format: str = MONEY


class Row(NamedTuple):
    name: str
    label: str
    first: str  # in year 0
    later: str
    format: str = MONEY


RATES = {
    "om_escalation": "O&M escalation",
    "energy_escalation": "Energy price escalation",
    "price_escalation": "Output price escalation",
    "degradation": "Yearly fall of the sun's yield",
    "salvage": "Salvage, of the installed cost",
}
AMOUNTS = {
    "capital": "Installed cost",
    "subsidy": "Subsidy",
    "om": "O&M in year 1",
    "purchases": "Purchases in year 1, less other sales",
    "make_up": "Further purchases if there were no sun",
    "revenue": "Revenue in year 1",
}


def _plant_inputs(terms: Summary, own: str, plant: Summary | None = None) -> Iterator[Input]:
    """A baseline's rates follow those of the `plant` where they are the same."""
    for name, label in RATES.items():
        yield Input(own + name, label, f"{{{name}}}" if plant and plant[name] == terms[name] else terms[name], SHARE)
    yield from (Input(own + name, label, terms[name]) for name, label in AMOUNTS.items())
    yield Input(f"{own}fading", "Share of the revenue that fades with the sun's yield", terms["fading"], SHARE)
    for place, (name, (life, cost)) in enumerate(terms["replacements"].items()):
        yield Input(f"{own}life{place}", f"Life of {name}, years", life, "General")
        yield Input(f"{own}renewal{place}", f"Replacement of {name}", cost)


def _plant_rows(terms: Summary, own: str) -> Iterator[Row]:
    renewals = "+".join(
        f"{{@renewal{n}}}*(INT(([year]+0.000000001)/{{@life{n}}})-INT(([year]-0.999999999)/{{@life{n}}}))"
        for n in range(len(terms["replacements"]))
    )
    om_rise = "(1+{@om_escalation})^([year]-1)"
    rows = [
        Row("lost", "Share of the sun's yield lost", "0", "1-(1-{@degradation})^([year]-1)", SHARE),
        Row(
            "invested",
            "Capital less subsidy, and replacements",
            "{@capital}-{@subsidy}",
            f"IF([year]<[year>],({renewals})*{om_rise},0)" if renewals else "0",
        ),
        Row("om", "O&M", "0", "{@om}*" + om_rise),
        Row("bought", "Purchases", "0", "({@purchases}+{@make_up}*[@lost])*(1+{@energy_escalation})^([year]-1)"),
        Row("salvage", "Salvage", "0", "IF([year]=[year>],{@salvage}*{@capital},0)"),
        Row("revenue", "Revenue", "0", "{@revenue}*(1-{@fading}*[@lost])*(1+{@price_escalation})^([year]-1)"),
        Row("net", "Net cash", "-[@invested]", "[@revenue]+[@salvage]-[@invested]-[@om]-[@bought]"),
    ]
    for name, label, first, later, shown in rows:
        label = f"Baseline: {label}" if own else label
        yield Row(own + name, label, first.replace("@", own), later.replace("@", own), shown)


def _project_rows(baseline: bool) -> list[Row]:
    netted = "({netted}+{netted_make_up}*[lost])*(1+{energy_escalation})^([year]-1)"
    cash = "[net]-[base_net]" if baseline else "[net]"
    paid = 'IF(ISNUMBER([paid<]),[paid<],IF([sum]<0,"not yet",IF([sum<]<0,[year]-[sum]/[cash],0)))'
    return [
        Row("cost", "Cost in the LCOE", "[invested]", f"[revenue]-[net]-{netted}"),
        Row("product", "Output, kWh", "0", "{product}*(1-{product_fading}*[lost])"),
        Row("cash", "Savings" if baseline else "The project's cash", cash, cash),
        Row("sum", "Cumulative", "[cash]", "[sum<]+[cash]"),
        Row("paid", "Paid back after, years", '"not yet"', paid, "0.00"),
    ]


def _finance_inputs(terms: Summary) -> list[Input]:
    loan, tax = terms["loan"] or {}, terms["tax"] or {}
    return [
        Input("share", "Loan, of the cost after the subsidy", loan.get("share", 0), SHARE),
        Input("interest", "Interest rate", loan.get("interest", 0), SHARE),
        Input("tenor", "Years of the loan", loan.get("years", terms["years"]), WHOLE),
        Input("moratorium", "Years of moratorium", loan.get("moratorium", 0), WHOLE),
        Input("annuity", "Annuity (1) or equal principal (0)", int(loan.get("repayment") != "equal_principal"), WHOLE),
        Input("tax", "Tax rate", tax.get("rate", 0), SHARE),
        Input("straight", "Years of depreciation in equal parts", tax.get("years") or terms["years"], WHOLE),
        Input("declining", "Written-down rate (0 for equal parts)", tax.get("written_down") or 0, SHARE),
        Input(
            "carried", "Losses carried forward (1) or offset (0)", int(tax.get("losses") == "carried_forward"), WHOLE
        ),
    ]


def _finance_rows(baseline: bool) -> list[Row]:
    spent = "[invested]-[base_invested]" if baseline else "[invested]"
    owed = (
        "[debt0]*IF({annuity}*{interest}>0,(1-(1+{interest})^(-[left]))/(1-(1+{interest})^(-[left0])),[left]/[left0])"
    )
    straight = "SUMPRODUCT([spent:]*([year:]<[year])*([year:]>=[year]-{straight}))/{straight}"
    return [
        Row("spent", "Investment", spent, spent),
        Row("operating", "Operating cash", "0", "[cash]+[spent]"),
        Row("left", "Repayments left", "{tenor}-{moratorium}", "MAX(0,MIN([left0],{tenor}-[year]))", WHOLE),
        Row("debt", "Debt at the year's end", "{share}*MAX([spent],0)", owed),
        Row("interest", "Interest", "0", "[debt<]*{interest}"),
        Row("principal", "Principal", "0", "[debt<]-[debt]"),
        Row("written", "Depreciation", "0", f"IF({{declining}}>0,{{declining}}*[book<],{straight})"),
        Row("book", "Not yet depreciated", "[spent]", "[book<]+[spent]-[written]"),
        Row("income", "Income so far", "0", "[income<]+[operating]-[interest]-[written]"),
        Row("taxed", "Income taxed so far", "0", "IF({carried}=1,MAX([taxed<],[income]),[income])"),
        Row("tax", "Tax", "0", "{tax}*([taxed]-[taxed<])"),
        Row("equity", "Equity cash", "[debt]-[spent]", "[cash]-[interest]-[principal]-[tax]"),
        Row("dscr", "DSCR", '""', 'IF([interest]+[principal]>0,[operating]/([interest]+[principal]),"")', "0.00"),
    ]


def _figures(summary: Summary, earns: bool) -> list[tuple[str, str, str, Any]]:
    """Each one's label, formula, format and simulated value."""
    lcoe, finance = summary["lcoe"], summary["finance"] or {}
    project = summary["savings"] or summary["returns"] or {}

    def npv(row: str) -> str:
        return f"([{row}0]+NPV({{discount_rate}},[{row}+]))"

    def irr(row: str, near: float | None) -> str:
        return f'IFERROR(IRR([{row}:],{0.1 if near is None else near:.4f}),"none")'

    discounted = lcoe["value"] if lcoe["method"] == "discounted" else None
    figures = [("LCOE, discounted, per kWh", f"{npv('cost')}/{npv('product')}", RATIO, discounted)]
    return figures + earns * [
        ("NPV", npv("cash"), MONEY, project.get("npv")),
        ("IRR", irr("cash", project.get("irr")), SHARE, project.get("irr")),
        ("Payback, years", 'IF(ISNUMBER([paid>]),[paid>],"never")', "0.00", project.get("payback_years")),
        ("Equity NPV", npv("equity"), MONEY, finance.get("equity_npv")),
        ("Equity IRR", irr("equity", finance.get("equity_irr")), SHARE, finance.get("equity_irr")),
        ("Least DSCR", 'IF(COUNT([dscr+])>0,MIN([dscr+]),"no debt")', "0.00", finance.get("min_dscr")),
    ]


def _inputs(terms: Summary, earns: bool) -> dict[str, list[Input]]:
    blocks = {
        "The plant": [
            Input("discount_rate", "Discount rate", terms["discount_rate"], SHARE),
            *_plant_inputs(terms, ""),
            Input("product", "Output in year 1, kWh", terms["product"]),
            Input("product_fading", "Share of the output that fades with the sun", terms["product_fading"], SHARE),
            Input("netted", "Purchases that the LCOE takes off the output instead", terms["netted"]),
            Input("netted_make_up", "More of those if there were no sun", terms["netted_make_up"]),
        ]
    }
    if terms["baseline"]:
        blocks["The baseline"] = list(_plant_inputs(terms["baseline"], "base_", terms))
    return blocks | ({"Loan and tax": _finance_inputs(terms)} if earns else {})


def live_rows(summary: Summary, terms: Summary) -> list[list[Cell]]:
    baseline, years, currency = terms["baseline"], terms["years"], summary["lcoe"]["currency"]
    earns = bool(baseline or summary["returns"])
    figures, rows = _figures(summary, earns), [Row("year", "Year", "0", "[year<]+1", WHOLE), *_plant_rows(terms, "")]
    rows += _plant_rows(baseline, "base_") if baseline else []
    rows += _project_rows(bool(baseline)) + _finance_rows(bool(baseline)) if earns else _project_rows(False)[:2]
    inputs: dict[str, int] = {}
    lines: dict[str, int] = {}

    def formula(text: str, shown: str, year: int = 0) -> Cell:
        def place(match: re.Match[str]) -> str:
            line, last = lines[match[1]], f"${get_column_letter(years + 2)}"
            spans = {"0": ["$B"], ">": [last], ":": ["$B", last], "+": ["$C", last]}
            columns = spans.get(match[2]) or [get_column_letter(year + 2 - (match[2] == "<"))]
            return ":".join(f"{column}{line}" for column in columns)

        text = re.sub(r"\{(\w+)\}", lambda match: f"$B${inputs[match[1]]}", text)
        return Cell("=" + re.sub(r"\[([a-z_]+)([0<>:+]?)\]", place, text), shown, "formula")

    sheet = [[Cell(text, role="head") for text in (f"Figures, in {currency}", "live", "as simulated")]]
    sheet += [*([] for _ in figures), [Cell(NOTE)]]
    for title, block in _inputs(terms, earns).items():
        sheet += [[], [Cell(title, role="head")]]
        for name, label, value, shown in block:
            sheet.append(
                [Cell(label), formula(value, shown) if isinstance(value, str) else Cell(value, shown, "input")]
            )
            inputs[name] = len(sheet)
    sheet.append([])
    lines |= {row.name: len(sheet) + place for place, row in enumerate(rows, 1)}
    for row in rows:
        cells = [formula(row.later if year else row.first, row.format, year) for year in range(years + 1)]
        sheet.append([Cell(row.label, role="head" if row.name == "year" else "text"), *cells])
    for place, (label, text, shown, simulated) in enumerate(figures, 1):
        sheet[place] = [Cell(label), formula(text, shown), Cell(simulated, shown)]
    shown = RUPEES if currency == "INR" else MONEY
    return [[cell._replace(format=shown) if cell.format == MONEY else cell for cell in line] for line in sheet]
