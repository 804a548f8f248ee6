"""Trough plants against SAM and against the Indian database study, and the receiver against the air-gap paper."""

from importlib.resources import files
from pathlib import Path
from typing import Any

from plantsim.economics import Accounts, Economics, appraise
from plantsim.physics import ZERO_CELSIUS
from plantsim.physics.trough import Tube, heat_loss, optimal_gap
from plantsim.plant.loading import load_plant
from plantsim.results.simulation import simulate
from plantsim.shipped import examples_folder
from plantsim.validation.case import BOOK, SAM, Case
from plantsim.weather import read_weather

KUMAR = "Kumar and Kumar (2015), Int. J. Energy and Environment 6(1), Table 2"
PUROHIT = f"Purohit, Motiwala and Kumar (2018), Table 5, {BOOK}"

# The absorber's diameter in cm, the best gap in mm, and the loss in W/m
GAPS = ((1.2, 5.83, 88.29), (2.2, 6.43, 131.2), (2.54, 6.64, 144.8), (3.18, 7.0, 169.2))
MORE_GAPS = ((4.5, 7.65, 216.8), (5.08, 7.85, 236.7), (6.03, 8.1, 269.3), (7.62, 8.68, 322.0))
YIELDS = {  # MWh a year, and INR/kWh
    "jodhpur_imd": (2334, 9.37),
    "jodhpur_nasa": (1614, 13.55),
    "jodhpur_nrel": (2528, 8.65),
    "jodhpur_swera": (2189, 9.98),
    "jodhpur_solargis": (1766, 12.37),
    "jodhpur_meteonorm_6_0": (2193, 9.97),
    "jodhpur_meteonorm_7_0": (2033, 10.75),
    "jodhpur_meteonorm_7_1": (1843, 11.85),
    "bhuj_imd": (2072, 10.55),
    "bhuj_nasa": (1537, 14.22),
    "bhuj_nrel": (2090, 10.46),
    "bhuj_swera": (2193, 9.96),
    "bhuj_solargis": (1799, 12.14),
    "bhuj_meteonorm_7_0": (2164, 10.10),
}
CREDIBLE = ("jodhpur_imd", "jodhpur_nasa", "jodhpur_swera", "jodhpur_solargis")
UNLIKE = "The paper's hourly data is not known, and its yields per unit of DNI differ by 30 % among the databases."

STAGES = ("absorbed if focused", "defocused", "receiver loss", "field heat", "start-up", "gross", "annual output")
TOLERANCES = {"receiver loss": 0.05, "field heat": 0.05, "gross": 0.05, "annual output": 0.03}
CHAINS = {  # MWh a year
    "trough_1mw": (12207, 2552, 1957, 7479, 250, 2906, 2594),
    "trough_100mw": (1502627, 66295, 220840, 1188886, 34770, 436597, 382365),
    "trough_process_heat": (30605, 5502, 2191, 22651, 0, 0, 21121),
}
MONTHS: dict[str, tuple[int, ...]] = {
    "trough_1mw": (111, 143, 226, 257, 307, 319, 279, 259, 250, 216, 141, 87),
    "trough_100mw": (13316, 18561, 33087, 41708, 48465, 47659, 42983, 41726, 38456, 28773, 17268, 10362),
    "trough_process_heat": (980, 1198, 1899, 2094, 2292, 2446, 2277, 2173, 2030, 1832, 1128, 773),
}
OPEN_BOOKS = (
    "SAM's field balance leaves 2 % of its heat unaccounted for, and a larger share in winter. Its absorbed light is "
    "also lower, partly because it shades all four rows, where we leave the one nearest the sun unshaded."
)
SUPPORTS = "SAM counts the supports' loss here, and we book it with the piping."
MISSES = {
    ("trough_1mw", "worst month"): OPEN_BOOKS,
    ("trough_1mw", "receiver loss"): SUPPORTS,
    ("trough_100mw", "receiver loss"): SUPPORTS,
    (
        "trough_process_heat",
        "receiver loss",
    ): "SAM's loss per metre is below what the listed emittance radiates. The cause is not known: in trough_100mw, "
    "with the same tubes at the same temperatures, we agree.",
}

SAM_GREENSBORO = SAM.replace("the Daggett weather", "Greensboro's TMY3")
GREENSBORO: dict[str, dict[str, float]] = {  # MWh a year
    "trough_1mw": {
        "field heat": 4157,
        "freeze protection": 68.9,
        "start-up": 238,
        "gross": 1592,
        "annual output": 1327,
    },
    "trough_100mw": {
        "field heat": 590403,
        "freeze protection": 7475,
        "tank heaters": 2481,
        "start-up": 34973,
        "gross": 210543,
        "annual output": 174108,
    },
    "trough_process_heat": {"annual output": 12661},
}
UNDER_CLOUD = (
    "Over the year SAM's field delivers {} less heat than it absorbs net of all its losses; ours closes its books. "
    "Our receivers also lose less near the freeze temperature, so they need less electric heat."
)
GREENSBORO_MISSES = {"trough_1mw": UNDER_CLOUD.format("2.6 %")}


def cases() -> list[Case]:
    return [*gap_cases(), *tariff_cases(), *sam_cases(), *cloudy_cases(), *yield_cases()]


def gap_cases() -> list[Case]:
    rows, conditions = [], (0.15, ZERO_CELSIUS + 250, ZERO_CELSIUS + 10, 1.0)
    for diameter, gap, loss in (*GAPS, *MORE_GAPS):
        tube = Tube(diameter / 100, 0.0, 0.002, 0.9, evacuated=False)
        best = optimal_gap(tube, *conditions)
        lost = heat_loss(tube._replace(glass=tube.absorber + 2 * best), *conditions)[0]
        rows.append(Case("trough receiver", f"Best air gap at {diameter} cm", KUMAR, gap, best * 1e3, 0.2, "mm"))
        rows.append(Case("trough receiver", f"Its loss at {diameter} cm", KUMAR, loss, lost, loss / 100, "W/m"))
    return rows


def tariff_cases() -> list[Case]:
    settings = {"method": "cerc", "currency": "INR", "discount_rate": "10.67 %", "om_escalation": "5.72 %"}
    rows = []
    for name, (energy, tariff) in YIELDS.items():
        ours = appraise(
            Accounts({"plant": 120e6}, {"plant": 1.874e6}, energy * 1e3), Economics.model_validate(settings)
        ).lcoe
        rows.append(Case("CERC tariff", f"From the yield of {name}", PUROHIT, tariff, ours or 0.0, 0.02, "INR/kWh"))
    return rows


def _chain(summary: dict[str, Any]) -> list[float]:
    field, block = summary["components"]["field"], summary["components"].get("block", {})
    optical = sum(field[f"{name}_loss_kwh"] for name in ("stow", "cosine", "shading", "incidence", "optical"))
    stages = [field["sunlight_kwh"] - optical, field["defocus_loss_kwh"], field["receiver_loss_kwh"], field["out_kwh"]]
    return [
        kwh / 1e3
        for kwh in (
            *stages,
            block.get("start_up_loss_kwh", 0),
            block.get("gross_kwh", 0),
            summary["output"]["energy_kwh"],
        )
    ]


def sam_cases() -> list[Case]:
    rows, weather = [], read_weather(examples_folder() / "weather" / "daggett_tmy.csv")
    for name, chain in CHAINS.items():
        result = simulate(load_plant(examples_folder() / "plants" / f"{name}.yaml"), weather)
        months = zip(MONTHS[name], result.monthly["plant.output_kwh"] / 1e3, strict=True)
        worst = max(months, key=lambda pair: abs(pair[1] / pair[0] - 1))
        for stage, theirs, ours in (*zip(STAGES, chain, _chain(result.summary), strict=True), ("worst month", *worst)):
            share, note = (TOLERANCES | {"worst month": 0.06}).get(stage), MISSES.get((name, stage), "")
            kind: Any = "missed" if note else "check" if share else "comparison"
            if theirs:
                rows.append(
                    Case(
                        f"{name} and SAM",
                        stage.capitalize(),
                        SAM,
                        theirs,
                        ours,
                        (share or 0) * theirs,
                        "MWh",
                        kind,
                        note,
                    )
                )
    return rows


def cloudy_cases() -> list[Case]:
    rows, weather = [], read_weather(Path(str(files("pvlib"))) / "data" / "723170TYA.CSV")
    for name, figures in GREENSBORO.items():
        summary = simulate(load_plant(examples_folder() / "plants" / f"{name}.yaml"), weather).summary
        totals, group = summary["components"], f"{name} and SAM at Greensboro"
        ours = dict(zip(STAGES, _chain(summary), strict=True))
        ours["freeze protection"] = totals["field"]["freeze_protection_kwh"] / 1e3
        ours["tank heaters"] = totals.get("store", {}).get("heater_kwh", 0) / 1e3
        for stage, theirs in figures.items():
            share = TOLERANCES.get(stage, 0.0)
            note = GREENSBORO_MISSES.get(name, "") if stage == "annual output" else ""
            kind: Any = "missed" if note else "check" if share else "comparison"
            rows.append(
                Case(group, stage.capitalize(), SAM_GREENSBORO, theirs, ours[stage], share * theirs, "MWh", kind, note)
            )
    return rows


def yield_cases() -> list[Case]:
    rows = []
    for name, (energy, _) in YIELDS.items():
        ours = simulate(load_plant(examples_folder() / "plants" / "trough_1mw.yaml", name)).summary["output"][
            "energy_kwh"
        ]
        kind: Any = "check" if name in CREDIBLE else "comparison"
        rows.append(
            Case(
                "DNI databases",
                name,
                PUROHIT,
                energy,
                ours / 1e3,
                0.12 * energy * (name in CREDIBLE),
                "MWh",
                kind,
                UNLIKE * (name not in CREDIBLE),
            )
        )
    return rows
