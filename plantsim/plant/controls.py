"""Read a plant file's `controls`, and check their names and units against the plant."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from plantsim.engine.layout import Layout
from plantsim.errors import InputError, suggestion
from plantsim.plant.problems import checked
from plantsim.rules.conditions import parse
from plantsim.rules.readings import Columns
from plantsim.rules.rule import Rule, RuleParameters
from plantsim.rules.settings import parameters_with, target_of
from plantsim.units import shown
from plantsim.yamlfiles import Node

MOST_RULES = 200
Made = TypeVar("Made")


def rules_of(section: Node | None, layout: Layout | None, problems: list[str]) -> tuple[Rule, ...]:
    """Without a layout, only the keys can be judged."""
    if section is None:
        return ()
    if not isinstance(section.value, list) or len(section.value) > MOST_RULES:
        problems.append(
            f"{section.where}: controls: expected a list of up to {MOST_RULES} rules, such as "
            '"- {run: boiler, when: tank.top_c < 50 degC}".'
        )
        return ()
    rules, columns = [], Columns(layout) if layout else None
    for place, node in enumerate(section.value):
        given = checked(RuleParameters, node, f"controls.{place}", "a rule", Path(), problems)
        if given and layout and columns:
            rules.append(_rule(f"controls.{place}", node, given, layout, columns, problems))
    return tuple(rules)


def _rule(name: str, node: Node, given: RuleParameters, layout: Layout, columns: Columns, problems: list[str]) -> Rule:
    def attempt(key: str, make: Callable[[], Made]) -> Made | None:
        try:
            return None if getattr(given, key) is None else make()
        except InputError as error:
            problems.append(f"{node.nearest([key]).where}: {name}.{key}: {error}")
            return None

    for component in given.run or ():
        attempt("run", partial(_check_component, component, layout))
    when = attempt("when", lambda: parse(given.when or "", columns.by_owner, columns.check))
    until = attempt("until", lambda: parse(given.until or "", columns.by_owner, columns.check))
    if target := attempt("set", lambda: target_of(given.set or "", layout)):
        attempt("to", partial(parameters_with, target[0], {target[1]: given.to}, layout))
    acts = f"run: {', '.join(given.run)}" if given.run else f"set: {given.set}"
    return Rule(f"{name} ({acts})", given, when, until, target)


def _check_component(name: str, layout: Layout) -> None:
    if name not in layout.parts:
        raise InputError(f"there is no component {shown(name)}.{suggestion(name, layout.parts)}")
