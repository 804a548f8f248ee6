"""What the commands print, as plain text."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from plantsim.report.words import EnergyScale, audit_rows, headline_rows, quality_rows, site_of, title_of, weather_rows

if TYPE_CHECKING:
    from plantsim.plant.plant import Plant
    from plantsim.results.result import Result
    from plantsim.validation.case import Case


def table(rows: Sequence[Sequence[str]], align: str) -> str:
    """`align` has a "<" or ">" for each column."""
    widths = [max(len(row[column]) for row in rows) for column in range(len(align))]
    lines = ("  ".join(f"{c:{a}{w}}" for c, a, w in zip(row, align, widths, strict=True)) for row in rows)
    return "\n".join(line.rstrip() for line in lines)


def wrapped_table(rows: Sequence[Sequence[str]]) -> str:
    """The last column is prose, and wraps to the terminal."""
    indent = sum(max(len(row[column]) for row in rows) + 2 for column in range(len(rows[0]) - 1))
    width = max(shutil.get_terminal_size((120, 24)).columns - indent, 30)
    lines = []
    for *cells, prose in rows:
        first, *rest = textwrap.wrap(prose, width) or [""]
        lines += [[*cells, first], *([""] * len(cells) + [line] for line in rest)]
    return table(lines, "<" * len(rows[0]))


def run_screen(result: Result) -> str:
    summary = result.summary
    scale = EnergyScale.of(summary)
    rows = [row[:5] + row[6:] for row in audit_rows(summary, scale, losses=3)]
    title = f"{title_of(summary)}\n{site_of(summary, scale)}"
    return "\n\n".join([title, table(rows, "<>>>><"), table(headline_rows(summary, scale), "<<")])


def check_screen(plant: Plant) -> str:
    from plantsim.plant.series import descriptions
    from plantsim.series.description import in_words

    lines = [f"{plant.path.name} is valid. Its output is {plant.output}."]
    for loop in plant.layout.loops:
        names = [stop.component for stop in loop.stops]
        lines.append(f"  {loop.fluid}: {' -> '.join([*names, names[0]])}")
    lines += [f"  {link.kind}: {link.sender.component} -> {link.receiver.component}" for link in plant.layout.links]
    lines += [f"  {path}: {in_words(about)}" for path, about in descriptions(plant).items()]
    return "\n".join(lines)


def weather_screen(about: Mapping[str, Any]) -> str:
    return "\n\n".join([about["name"], table(weather_rows(about), "<<"), table(quality_rows(about), "<>>>")])


def catalogue_screen(types: dict[str, dict[str, Any]]) -> str:
    return wrapped_table([[name, entry["about"].splitlines()[0]] for name, entry in types.items()])


def type_screen(entry: dict[str, Any]) -> str:
    ports = [[port["name"], port["description"]] for port in entry["ports"]]
    parts = [f"{entry['type']}: {entry['about']}"]
    parts += [table([["port", "takes"], *ports], "<<")] if ports else []
    parts += ["\n  ".join(["Envelope:", *entry["envelope"]])] if entry["envelope"] else []
    parts += [f"A rule can set: {', '.join(entry['settable'])}"] if entry["settable"] else []
    parts.append(wrapped_table([["parameter", "default", "meaning"], *_parameter_rows(entry["parameters"])]))
    parts.append(
        "* an assumed default. Costs may be a lump sum" + "".join(f" or per {u}" for u in entry["sizes"]) + "."
    )
    return "\n\n".join(parts)


def _parameter_rows(parameters: dict[str, dict[str, Any]], indent: str = "") -> Iterator[list[str]]:
    """A group's parameters stand indented under it, as in the plant file."""
    for name, info in parameters.items():
        default, about = parameter_default(info), info["about"]
        takes = " | ".join(info["choices"]) or (
            f"e.g. {info['example']}" if info["example"] and info["default"] is None else ""
        )
        about += f" ({takes})" if takes else ""
        if len(default) > 18:
            default, about = "...", f"{about}. Default: {default}"
        yield [indent + name, default + " *" * info["assumed"], about]
        yield from _parameter_rows(info["parameters"], indent + "  ")


def parameter_default(info: dict[str, Any]) -> str:
    default = info["default"]
    if info["required"]:
        return "required"
    if default in (None, {}, []) or (isinstance(default, list) and info["parameters"]):
        return "-"
    if isinstance(default, dict):
        return ", ".join(f"{key}: {value}" for key, value in default.items())
    if isinstance(default, bool):
        return str(default).lower()
    return ", ".join(map(str, default)) if isinstance(default, list) else str(default)


def validation_screen(cases: Sequence[Case]) -> str:
    rows = [["case", "reference", "value", "tolerance", "unit", "against", ""]]
    for case in cases:
        verdict = "FAILED" if case.failed else "ok" if case.kind == "check" else case.kind
        numbers = [f"{case.reference:.6g}", f"{case.value:.6g}", f"{case.tolerance:.3g}"]
        rows.append([f"{case.group}: {case.name}", *numbers, case.unit, case.basis, verdict])
    sources = dict.fromkeys((f"{case.group}:", case.source) for case in cases)
    fitted = sum(case.kind == "calibration" for case in cases)
    tally = f"{sum(case.failed for case in cases)} of {len(cases)} cases failed."
    tally += f" {fitted} are calibrations: the model was fitted to their data." if fitted else ""
    return "\n\n".join([table(rows, "<>>><<<"), f"Sources\n{wrapped_table(list(sources))}", tally])
