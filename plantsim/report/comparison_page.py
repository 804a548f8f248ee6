"""report.html of a run beside its measurements: the plots in which a model's faults show."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from plantsim.money import figure as number
from plantsim.report import style
from plantsim.report.page import render
from plantsim.report.run_charts import month_labels
from plantsim.report.style import Chart, axis, figure, plain

MOST_POINTS, BINS = 4000, 12


class Comparison(NamedTuple):
    """All have the same index of times. A row that does not count is NaN in `measured`."""

    simulated: pd.DataFrame
    measured: pd.DataFrame
    hours: pd.Series  # each row's length
    against: dict[str, pd.Series]  # by title: what the residuals are plotted against


def comparison_rows(figures: Mapping[str, Any]) -> list[list[str]]:
    rows = [["column", "rows", "measured mean", "bias", "RMSE", "bias, %", "RMSE, %"]]
    for name, own in figures.items():
        mean = own["measured_mean"] if not name.endswith("_c") else 0.0
        shares = [f"{100 * own['bias'] / mean:+z.1f}", f"{100 * own['rmse'] / abs(mean):.1f}"] if mean else ["", ""]
        rows.append(
            [name, f"{own['rows']:,}", *(number(own[key], 3) for key in ("measured_mean", "bias", "rmse")), *shares]
        )
    return rows


def _dots(x: pd.Series, y: pd.Series) -> dict[str, Any]:
    """Thinned at random, since even strides would show only some hours of the day."""
    rows = np.random.default_rng(0).permutation(len(x))[:MOST_POINTS]
    marker = {"size": 3, "color": style.faded(style.SERIES[0], 0.35)}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Rows",
        "x": x.to_numpy()[rows],
        "y": y.to_numpy()[rows],
        "marker": marker,
    }


def _line(name: str, x: Any, y: Any, colour: str) -> dict[str, Any]:
    return {"type": "scatter", "mode": "lines", "name": name, "x": x, "y": y, "line": {"color": colour, "width": 2}}


def _charts(comparison: Comparison, name: str, monthly: Mapping[str, Any]) -> Iterator[Chart]:
    measured, simulated, label = comparison.measured[name], comparison.simulated[name], plain(name)
    both = measured.notna() & simulated.notna()
    sides = {"measured": style.INK, "simulated": style.SUN}
    bars = [
        {
            "type": "bar",
            "name": side.title(),
            "x": month_labels(monthly),
            "y": np.array([m[side] for m in monthly.values()]),
        }
        | {"marker": {"color": colour}}
        for side, colour in sides.items()
    ]
    title = "Sum, kWh" if name.endswith("_kw") else f"Mean {label}"
    yield Chart(
        f"{name} by month", figure(bars, 280, xaxis=axis("Month"), yaxis=axis(title)), "Of the rows that count."
    )
    first = max(int(np.argmax(measured.fillna(-np.inf).to_numpy())) - MOST_POINTS // 16, 0)
    shown = slice(first, first + MOST_POINTS // 8)
    times = list(measured.index[shown].strftime("%Y-%m-%d %H:%M:%S"))
    lines = [
        _line(s.title(), times, v.to_numpy()[shown], sides[s])
        for s, v in zip(sides, (measured, simulated), strict=True)
    ]
    yield Chart(f"{name} around its peak", figure(lines, 280, xaxis=axis("Time", type="date"), yaxis=axis(label)))
    ends = np.array([measured[both].min(), measured[both].max()])
    cloud = [_dots(measured[both], simulated[both]), _line("Equal", ends, ends, style.INK)]
    yield Chart(f"{name}: simulated against measured", figure(cloud, xaxis=axis("Measured"), yaxis=axis("Simulated")))
    apart = (simulated - measured)[both]
    hour = pd.Series(measured.index.hour + measured.index.minute / 60, measured.index)
    for title, x in (comparison.against | {"Hour of the day": hour}).items():
        if x[both].nunique() > 1:
            means = pd.DataFrame({"x": x[both], "y": apart}).groupby(pd.cut(x[both], BINS), observed=True).mean()
            data = [_dots(x[both], apart), _line("Mean", means["x"].to_numpy(), means["y"].to_numpy(), style.HEAT)]
            layout = {"xaxis": axis(title), "yaxis": axis(f"Simulated − measured {label}")}
            yield Chart(f"Residual of {name} against {title.partition(',')[0].lower()}", figure(data, 280, **layout))


def comparison_page(title: str, comparison: Comparison, figures: Mapping[str, Any], warnings: Sequence[str]) -> str:
    return render(
        "comparison.html",
        title=title,
        subtitle="A slope against temperature points to the losses, one against light to the optics, and one over the "
        "day to shade, the clock or heat capacity.",
        warnings=warnings,
        rows=comparison_rows(figures),
        charts=[chart for name, own in figures.items() for chart in _charts(comparison, name, own["monthly"])],
    )
