"""Series as users save them. Each value follows from its own time stamp, so what a run must see is known."""

from datetime import datetime, timedelta, timezone

import numpy as np
import openpyxl
import pandas as pd
import pytest

import plantsim
from plantsim.cli.screens import check_screen
from plantsim.parameters.series import DemandSeries
from plantsim.report.run_page import run_page
from tests.helpers import ROOT, case, problems, run_text, write_plant

START = datetime(2002, 1, 1, tzinfo=timezone(timedelta(hours=5.5)))
RUN = pd.date_range("2002-01-01", periods=8760, freq="h")
CASES = ROOT / "tests" / "cases" / "inputs"
BOILER = """
components:
  heater: {type: burner, rating: 900 kW, outlet_temperature: 180 degC, efficiency: 100 %}
  load: {type: heat_load, rating: 10 kW, temperature: 70 degC, fluid: water}
connections: [heater -> load -> heater]
"""


def seasonal(times):
    return (times.month * 100 + times.hour).to_numpy(float)


def weekly(times):
    return (times.day_of_week * 100 + times.hour).to_numpy(float)


def written(folder, lines, name="load.csv"):
    (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder / name


def table(times, values, form="%Y-%m-%d %H:%M", header="time,demand_kw"):
    return [header, *(f"{time},{value:g}" for time, value in zip(times.strftime(form), values, strict=True))]


def hourly(path, **settings):
    laid = DemandSeries.model_validate({"file": path, **settings}).laid(START, 8760 * 3600)
    return laid.means(np.arange(8760) * 3600.0, 3600.0) / 1e3


def notes(path, **settings):
    series = DemandSeries.model_validate({"file": path, **settings}).read()
    return " ".join([*series.notes, *series.laid(START, 8760 * 3600).notes])


def refusal(path, **settings):
    with pytest.raises(ValueError, match=r"load\.") as caught:
        hourly(path, **settings)
    return str(caught.value)


@pytest.mark.parametrize(
    "form",
    [
        "%F %R",
        "%FT%T+05:30",
        "%d/%m/%Y %R",
        "%m/%d/%y %I:%M %p",
        "%d-%b-%Y %R",
        "%d.%m.%Y %T",
        '"%b %d, %Y %R"',
        "%Y%m%d%H%M",
    ],
)
def test_dates_in_any_common_spelling(tmp_path, form):
    times = pd.date_range("2023-04-01", "2024-04-01", freq="h", inclusive="left")
    assert hourly(written(tmp_path, table(times, seasonal(times), form))) == pytest.approx(seasonal(RUN))


@pytest.mark.parametrize(
    ("form", "header"),
    [
        ("%d-%m-%Y,%R", "Date,Time,Demand (kW)"),
        ("%F,%H", "Date,Hour,Load [kW]"),
        ("%Y,%m,%d,%H", "Year,Month,Day,Hour,load in kW"),
        ("%m,%d,%H", "month,day,hour,Heat kW"),
        ("%a,%F %R", "Day,Timestamp,demand_kw"),
    ],
)
def test_times_in_several_columns(tmp_path, form, header):
    times = pd.date_range("2023-01-01", periods=8760, freq="h")
    assert hourly(written(tmp_path, table(times, seasonal(times), form, header))) == pytest.approx(seasonal(RUN))


@pytest.mark.parametrize("first", ["2023-01-01", "2024-01-01", "2022-07-15 06:00"])
@pytest.mark.parametrize("pattern", [seasonal, weekly, lambda times: weekly(times) + 1000 * times.month.to_numpy()])
def test_dates_and_weekdays_are_kept_from_any_start(tmp_path, first, pattern):
    times = pd.date_range(first, pd.Timestamp(first) + pd.DateOffset(years=1), freq="h", inclusive="left")
    assert hourly(written(tmp_path, table(times, pattern(times)))) == pytest.approx(pattern(RUN))


@pytest.mark.parametrize(
    ("step", "unit", "factor"), [("15min", "kWh", 0.25), ("30min", "MW", 1e-3), ("10min", "kcal/h", 859.845)]
)
def test_energy_and_power_are_told_apart_by_the_unit(tmp_path, step, unit, factor):
    times = pd.date_range("2023-03-06", "2023-03-13", freq=step, inclusive="left")
    lines = table(times, weekly(times) * factor, header=f"time,Demand ({unit})")
    assert hourly(written(tmp_path, lines)) == pytest.approx(weekly(RUN), rel=1e-5)


@pytest.mark.parametrize("form", ["%F %R", "%a %R", "%A,%H"])
def test_a_week_repeats_from_the_day_that_it_names(tmp_path, form):
    times = pd.date_range("2025-01-05", periods=168, freq="h")
    header = "day,hour,demand_kw" if "," in form else "time,demand_kw"
    assert hourly(written(tmp_path, table(times, weekly(times), form, header))) == pytest.approx(weekly(RUN))


@pytest.mark.parametrize("form", ["%R", "%H", "%I %p", "%d/%m/%Y %R", "%R-%H:59"])
def test_a_day_repeats_from_the_hour_that_it_names(tmp_path, form):
    times = pd.date_range("2025-01-20 06:00", periods=24, freq="h")
    assert hourly(written(tmp_path, table(times, times.hour, form))) == pytest.approx(RUN.hour)


@pytest.mark.parametrize("form", ["%F %R", "%FT%T+05:30", "%d/%m/%Y %R", "%R", "%H"])
@pytest.mark.parametrize(("first", "rows"), [("2025-01-06", 168), ("2025-01-01 01:00", 8760), ("2025-02-01 00:30", 24)])
def test_labels_from_the_start_to_the_end_of_their_rows_change_nothing(tmp_path, first, rows, form):
    labelled = hourly(written(tmp_path, table(pd.date_range(first, periods=rows, freq="h"), range(rows), form)))
    assert labelled == pytest.approx(hourly(written(tmp_path, ["demand_kw", *map(str, range(rows))], "bare.csv")))


def test_stamps_in_utc_move_to_the_site(tmp_path):
    times = pd.date_range("2023-01-01", periods=2 * 8760, freq="30min")
    local = times + pd.Timedelta(hours=5.5)
    assert hourly(written(tmp_path, table(times, seasonal(local), "%FT%TZ"))) == pytest.approx(seasonal(RUN))


@pytest.mark.parametrize("zone", ["Europe/Berlin", "Australia/Sydney"])
def test_a_clock_with_daylight_saving_is_put_back(tmp_path, zone):
    standard = pd.date_range("2023-01-01", periods=8760, freq="h")
    clock = (standard - pd.Timedelta(hours=1 if "Berlin" in zone else 10)).tz_localize("UTC").tz_convert(zone)
    path = written(tmp_path, table(clock, seasonal(standard)))
    assert hourly(path) == pytest.approx(seasonal(RUN))
    assert "daylight saving" in notes(path)


def test_of_several_years_the_first_or_the_chosen_is_used(tmp_path):
    times = pd.date_range("2022-01-01", "2025-01-01", freq="D", inclusive="left")
    path = written(tmp_path, table(times, 24 * (times.year - 2000), "%F", "date,kWh"))
    assert hourly(path) == pytest.approx(22)
    assert "first twelve months" in notes(path)
    assert hourly(path, year=2024) == pytest.approx(24)


@pytest.mark.parametrize("form", ["%b", "%B", "%b-%y", "%Y-%m", "%m", "%d/%m/%Y"])
def test_twelve_monthly_totals(tmp_path, form):
    months = pd.date_range("2023-04-01", periods=12, freq="MS")
    path = written(tmp_path, [*table(months, months.month * 1000, form, "Month,Heat (kWh)"), "Total,78000"])
    assert pd.Series(hourly(path), RUN).resample("MS").sum().tolist() == pytest.approx(np.arange(1, 13) * 1000)


def test_a_months_total_falls_in_its_shifts(tmp_path):
    written(tmp_path, ["month,kWh", *(f"{month},3100" for month in range(1, 13))])
    changes = {"load__profile": "load.csv", "load__rating": None, "load__schedule": {"start": "08:00", "end": "18:00"}}
    delivered = run_text(tmp_path, BOILER, 24, 0, **changes).hourly["load.delivered_kw"]
    assert delivered.tolist() == pytest.approx([0] * 8 + [10] * 10 + [0] * 6, rel=1e-4)


def test_a_workbook_with_a_title_units_and_totals(tmp_path):
    book, times = openpyxl.Workbook(), pd.date_range("2025-01-06", periods=168, freq="h")
    rows = [["Dairy, 2025"], [], ["S.No", "Date", "Time", "Air (°C)", "Demand"], [None, None, None, None, "MWh"]]
    rows += [
        [n + 1, t.date(), t.time(), 25, v / 1e3] for n, (t, v) in enumerate(zip(times, weekly(times), strict=True))
    ]
    for row in [*rows, ["Total", None, None, None, 52.3]]:
        book.active.append(row)
    book.save(tmp_path / "load.xlsx")
    assert hourly(tmp_path / "load.xlsx") == pytest.approx(weekly(RUN))


def test_a_short_gap_is_filled_and_a_long_one_named(tmp_path):
    lines = table(pd.date_range("2025-01-06", periods=168, freq="h"), range(168))
    short = written(tmp_path, lines[:11] + lines[13:])
    assert hourly(short)[6 * 24 : 7 * 24] == pytest.approx(range(24))
    assert "2 missing values, the first at 2025-01-06 10:00" in notes(short)
    assert "load.csv:12: there is no value for 2025-01-06 10:00" in refusal(written(tmp_path, lines[:11] + lines[30:]))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (
            ["date,demand_kw", "01/02/2025 00:00,1", "01/02/2025 12:00,1", "03/04/2025 00:00,1"],
            "load.csv:2: .*day or the month",
        ),
        (["time,demand", *(f"{h}:00,1" for h in range(24))], "it has no unit"),
        (["time,Heat load (kW),Cooling load (kW)", *(f"{h}:00,1,2" for h in range(24))], "several columns"),
        (["time,demand_kw", *(f"{h}:00,{-999 if h == 3 else 1}" for h in range(24))], "load.csv:5: .*not possible"),
        (["time,demand_kw", *(f"{h}:00,1" for h in range(24)), "5:00,2"], "load.csv:26: .*line 7"),
        (["time,demand_kw", *(f"2025-03-{d:02},1" for d in range(1, 32))], "Give a whole year"),
    ],
)
def test_what_cannot_be_placed_is_refused_with_its_cause(tmp_path, lines, cause):
    with pytest.raises(ValueError, match=cause):
        hourly(written(tmp_path, lines))


def test_the_cases_give_their_right_values():
    monthly = pd.Series(hourly(CASES / "april_to_march.csv"), RUN).resample("MS").sum()
    assert monthly[monthly > 0].index.month.tolist() == [1, 2, 12]
    assert hourly(CASES / "weekdays_2023.csv")[RUN.day_of_week < 5].sum() == pytest.approx(62500, rel=0.005)
    day = pd.read_csv(CASES / "day_15min.csv")["demand_kw"].to_numpy().reshape(24, 4).mean(axis=1)
    assert hourly(CASES / "day_15min.csv") == pytest.approx(np.tile(day, 365))


def test_check_and_the_report_say_how_it_was_understood(tmp_path):
    written(tmp_path, ["time,Heat (kWh),Other (kWh)", *(f"{h}:{m},2,0" for h in range(24) for m in ("00", "30"))])
    text = BOILER.replace("rating: 10 kW", "profile: load.csv")
    plant = plantsim.load_plant(write_plant(tmp_path, text), overrides={"components.load.profile.column": "heat"})
    assert "span a day that repeats; step 30 min; total 96.00 kWh, peak 4.000 kW" in check_screen(plant)
    assert "Series of load.profile" in run_page(run_text(tmp_path, text, 24))


def test_steam_draws_mains_and_outages_come_from_series(tmp_path):
    rows = (f"{h}:00,{h / 100},{10 * h},{10 + h},{int(h == 5)}" for h in range(24))
    written(tmp_path, ["time,Steam (TPH),Draw (L),Mains (°C),outage", *rows])
    steam = {"type": "steam_generator", "pressure": "2 bar", "profile": "load.csv", "fluid": "water"}
    steam["outages"] = {"file": "load.csv", "column": "outage"}
    raised = run_text(tmp_path, BOILER, 24, load=steam).hourly["load.steam_t"]
    assert raised.tolist() == pytest.approx([0 if h == 5 else h / 100 for h in range(24)], abs=1e-4)
    tap = {"type": "hot_water_load", "draw": {"file": "load.csv", "column": "Draw"}, "mains_temperature": "load.csv"}
    heat = run_text(tmp_path, BOILER, 24, load=tap).hourly["load.delivered_kw"]
    assert heat.tolist() == pytest.approx([9.9 * h * 4.18 * (40 - h) / 3600 for h in range(24)], rel=0.01)


def test_a_price_series_is_paid_hour_by_hour(tmp_path):
    path = written(tmp_path, ["time,price_per_mwh", *(f"{h}:00,{300 if h >= 18 else -20}" for h in range(24))])
    paid = case("accounts/boiler", economics__electricity_price=str(path)).cashflow["electricity_purchase_usd"][1]
    assert paid == pytest.approx(10 * 365 * (6 * 0.3 - 18 * 0.02), rel=1e-3)
    assert "is in INR" in problems(
        case, "accounts/boiler", economics__electricity_price={"file": path, "unit": "Rs/kWh"}
    )


@pytest.mark.parametrize(
    ("price", "value", "per_kwh"),
    [
        ("9 / kg", "36 MJ/kg", 0.9),
        ("9 / L", "36 MJ/L", 0.9),
        ("9 / SCM", "8598.45 kcal/SCM", 0.9),
        ("42.7 / kg", None, 3.6),
    ],
)
def test_fuel_is_priced_as_it_is_sold(price, value, per_kwh):
    burner = {"type": "burner", "rating": "50 kW", "outlet_temperature": "80 degC", "efficiency": 1, "fuel": "diesel"}
    prices = {"fuel_prices": {"diesel": price}, "heating_values": {"diesel": value} if value else {}}
    result = case("accounts/boiler", heater=burner, economics=prices)
    assert result.cashflow["diesel_purchase_usd"][1] == pytest.approx(87600 * per_kwh, rel=1e-3)
    assert any("assumed 42.7 MJ/kg" in text for text in result.summary["warnings"]) == (value is None)


@pytest.mark.parametrize(
    ("above", "cell", "kwh"),
    [
        (["Month,Consumption in Lakhs (kWh)"], "1.5", 18e5),
        (["(Figures in lakh)", "Month,Heat (kWh)"], "1.5", 18e5),
        (["Month,Heat (kWh in lakhs)"], "1.5", 18e5),
        (["Month,Heat ('000 kWh)"], "2", 24e3),
        (["Month,Energy (MU)"], "2", 24e6),
        (["Month,Avg daily consumption (kWh)"], "1000", 365e3),
        (["Month,Heat (kWh)"], '"1,10,000"', 132e4),
    ],
)
def test_bills_as_accountants_write_them(tmp_path, above, cell, kwh):
    rows = [f"{month:%b},{cell}" for month in pd.date_range("2023-04-01", periods=12, freq="MS")]
    assert hourly(written(tmp_path, [*above, *rows[:3], "Q1 Total,9", *rows[3:]])).sum() == pytest.approx(kwh)


def test_a_bill_that_is_read_early_in_a_month_is_the_month_befores(tmp_path):
    dates = pd.date_range("2023-05-01", periods=12, freq="MS") + pd.Timedelta(days=3)
    path = written(tmp_path, table(dates, dates.month == 5, "%d.%m.%Y", "Reading date,kWh"))
    assert set(RUN.month[hourly(path) > 0]) == {4}


def test_a_log_sheet_keeps_the_small_hours_under_the_day_before(tmp_path):
    times = pd.date_range("2025-01-06 06:00", periods=168, freq="h")
    rows = [f"{t - pd.Timedelta(hours=6):%d.%m.%Y},{t:%H%M} hrs,{v}" for t, v in zip(times, weekly(times), strict=True)]
    assert hourly(written(tmp_path, ["Date,Time,kW", *rows])) == pytest.approx(weekly(RUN))


def test_a_day_may_have_slots_of_different_lengths(tmp_path):
    path = written(tmp_path, ["Slot,kW", "22:00-06:00,1", "06:00-09:30,2", "09:30-22:00,Nil"])
    assert hourly(path)[:24].tolist() == pytest.approx([1] * 6 + [2] * 3 + [1] + [0] * 12 + [1] * 2)


@pytest.mark.parametrize(
    ("name", "words"), [("Grid Status", ("ON", "OFF")), ("Supply (Y/N)", "YN"), ("Power cut", "01")]
)
def test_an_outage_log_is_read_the_right_way_up(tmp_path, name, words):
    written(tmp_path, [f"time,{name}", *(f"{h}:00,{words[h == 5]}" for h in range(24))])
    unmet = run_text(tmp_path, BOILER, 24, heater__outages="load.csv").hourly["load.unmet_kw"]
    assert np.flatnonzero(unmet > 5).tolist() == [5]


def test_a_step_that_changes_and_a_doubtful_point_are_refused(tmp_path):
    times = pd.date_range("2025-01-06", periods=48, freq="h").append(
        pd.date_range("2025-01-08", periods=480, freq="15min")
    )
    assert "load.csv:3: from here" in refusal(written(tmp_path, table(times, [20] * 48 + [5] * 480, header="time,kWh")))
    rows = [f"{h}:00;{'1.250' if h == 9 else 850}" for h in range(24)]
    assert "decimals or thousands" in refusal(written(tmp_path, ["Zeit;Leistung (W)", *rows]))


@pytest.mark.parametrize(("form", "header"), [("%F %R,UTC", "time,Time zone,kW"), ("%F %R GMT", "time,kW")])
def test_a_zone_in_a_column_or_a_cell_keeps_weekdays_and_months(tmp_path, form, header):
    times = pd.date_range("2023-01-01", periods=2 * 8760, freq="30min")
    local = times + pd.Timedelta(hours=5.5)
    path = written(tmp_path, table(times, weekly(local) + 1000 * local.month.to_numpy(), form, header))
    assert hourly(path) == pytest.approx(weekly(RUN) + 1000 * RUN.month.to_numpy())


def test_sorted_stamps_with_daylight_saving_warn_until_their_zone_is_named(tmp_path):
    standard = pd.date_range("2023-01-01", periods=2 * 8760, freq="30min")
    clock = (standard - pd.Timedelta(hours=1)).tz_localize("UTC").tz_convert("Europe/Berlin").tz_localize(None)
    header, *rows = table(clock, (standard.hour == 8) * 1.0)
    path = written(tmp_path, [header, *sorted(rows)])
    assert "daylight saving" in notes(path)
    assert hourly(path, timezone="Europe/Berlin")[12::24] == pytest.approx(0.5)  # 08:00 there is 12:30 here


def test_fifty_two_weekly_totals_are_a_year(tmp_path):
    weeks = pd.date_range("2023-01-02", periods=52, freq="7D")
    assert hourly(written(tmp_path, table(weeks, [3360] * 52, "%F", "Week start,kWh"))) == pytest.approx(20)
