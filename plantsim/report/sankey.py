"""The Sankey diagram of a summary's flows."""

from collections import defaultdict
from collections.abc import Iterator

import networkx as nx

from plantsim.report import style
from plantsim.report.style import Chart, faded, plain
from plantsim.report.words import EnergyScale, Summary

NODES = {
    ".sun": ("Sunlight", style.SUN),
    ".fuel": ("Fuel", style.FUEL),
    ".grid": ("Grid", style.ELECTRICITY),
    ".electricity": ("Electricity", style.ELECTRICITY),
    ".cooled": ("Heat removed", style.COLD),
    ".surroundings": ("Surroundings", style.LOSS),
    ".from_stores": ("From stores", style.LOSS),
    ".optical_loss": ("Optical losses", style.LOSS),
    ".dumped": ("Dumped", style.LOSS),
    ".heat_loss": ("Heat losses", style.LOSS),
    ".rejected": ("Heat rejected", style.LOSS),
    ".stored": ("Left in stores", style.LOSS),
    ".output": ("Output", style.PRODUCT),
    ".products": ("Other products", style.PRODUCT),
    ".unavailable": ("Unavailable", style.LOSS),
    ".reused": ("Used in the plant", style.ELECTRICITY),
    ".own": ("Own electricity", style.ELECTRICITY),
    ".sold": ("Sold", style.ELECTRICITY),
    ".auxiliaries": ("Fans, pumps, drives", style.ELECTRICITY),
}
COLUMN = 100  # px: a node, and a label of 14 characters
NARROW_COLUMN, PAGE = 80, 1130  # px: columns are squeezed this far to fit the page


def _without_rings(flows: list[Summary]) -> Iterator[Summary]:
    """Electricity that goes back upstream leaves on the right and comes in again on the left."""
    graph = nx.DiGraph((flow["from"], flow["to"]) for flow in flows)
    for flow in flows:
        if flow["from"] == ".electricity" and nx.has_path(graph, flow["to"], ".electricity"):
            yield from ({**flow, "to": ".reused"}, {**flow, "from": ".own"})
        else:
            yield flow


def sankey(summary: Summary, wiring: Summary) -> Chart:
    scale = EnergyScale.of(summary)
    # What rounds to nothing at the edge of the picture would only add a label
    flows = [
        flow
        for flow in summary["flows"]
        if scale.text(flow["kwh"]).strip("0.") or {flow["from"], flow["to"]}.isdisjoint(NODES)
    ]
    flows = list(_without_rings(flows))
    names = list(dict.fromkeys(flow[end] for flow in flows for end in ("from", "to")))
    sums: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
    graph = nx.DiGraph()
    for flow in flows:
        sums[flow["from"]][0] += flow["kwh"]
        sums[flow["to"]][1] += flow["kwh"]
        graph.add_edge(flow["from"], flow["to"])
    carried = {(edge["from"], edge["to"]): edge["carries"] for edge in reversed(wiring["edges"])}

    def colour(start: str, end: str) -> str:
        if start in (".sun", ".fuel", ".cooled") or end in NODES or start in NODES:
            return NODES[end if end in NODES else start][1]
        if all(wiring["nodes"][name]["chilled"] for name in (start, end)):
            return style.COLD
        return {"light": style.SUN, "fuel": style.FUEL}.get(carried.get((start, end), ""), style.HEAT)

    def called(name: str) -> str:
        return NODES[name][0] if name in NODES else plain(name, 14)

    trace = {
        "type": "sankey",
        "valueformat": ",.4~r",
        "valuesuffix": f" {scale.unit}",
        "textfont": {"size": 11, "color": style.INK, "shadow": "none"},
        "node": {
            "label": [f"{called(name)}<br>{scale.text(max(sums[name]))}" for name in names],
            "color": [NODES.get(name, ("", "#5F6B7A"))[1] for name in names],
            "pad": 34,
            "thickness": 10,
            "line": {"width": 0},
        },
        "link": {
            "source": [names.index(flow["from"]) for flow in flows],
            "target": [names.index(flow["to"]) for flow in flows],
            "value": [scale.number(flow["kwh"]) for flow in flows],
            "label": [plain(flow["what"]) for flow in flows],
            "color": [faded(c := colour(flow["from"], flow["to"]), 0.25 if c == style.LOSS else 0.5) for flow in flows],
        },
    }
    columns = nx.dag_longest_path_length(nx.condensation(graph)) + 1
    ends = max(sum(not degree for _, degree in degrees) for degrees in (graph.in_degree, graph.out_degree))
    caption = f"{scale.unit} {scale.period}. Point at a band for its name and size."
    if summary["output"]["kind"] == "cold":
        caption += " Cooling is heat removed, so it enters on the left and leaves with the heat rejected."
    elif ".output" not in names and summary["output"]["energy_kwh"] > 0:
        caption += " The output is counted on its way through, and ends among the losses."
    margin = {"l": 4, "r": 120, "t": 20, "b": 24}
    return Chart(
        "Where the energy goes",
        style.figure([trace], max(420, 72 * ends), margin=margin),
        caption,
        max(NARROW_COLUMN * columns + 70, min(COLUMN * columns + 70, PAGE)),
    )
