"""Every type's description as plain data, from its class alone."""

from collections.abc import Iterable
from dataclasses import asdict
from inspect import cleandoc
from typing import Any

from plantsim.components import catalogue
from plantsim.engine.component import Component, ComponentParameters
from plantsim.engine.ports import FluidPort, Port
from plantsim.engine.terms import Kind
from plantsim.parameters.groups import ParameterInfo, describe


def reference() -> dict[str, dict[str, Any]]:
    return {name: _entry(kind) for name, kind in catalogue().items()}


def _entry(kind: type[Component]) -> dict[str, Any]:
    own_first = sorted(describe(kind.Parameters), key=lambda info: info.name in ComponentParameters.model_fields)
    return {
        "type": kind.type_name,
        "about": cleandoc(kind.__doc__ or kind.type_name),
        "example": dict(kind.example),
        "parameters": _parameters(own_first),
        "ports": [{"name": port.name, "kind": port.kind, "description": _port(port)} for port in kind.ports],
        "columns": [term.column for term in kind.terms + kind.derived if term.kind is not Kind.STORED],
        "settable": list(kind.settable),
        "envelope": [bounds.describe() for bounds in kind.envelope],
        "excused": {str(law): reason for law, reason in kind.excused.items()},
        "product": kind.product,
        "sizes": list(kind.size_units),
    }


def _parameters(infos: Iterable[ParameterInfo]) -> dict[str, dict[str, Any]]:
    return {
        info.name: {key: value for key, value in asdict(info).items() if key not in ("name", "group")}
        | {"parameters": _parameters(info.group)}
        for info in infos
    }


def _port(port: Port) -> str:
    if isinstance(port, FluidPort):
        text = f"{' or '.join(port.fluids) or 'any fluid'}; {port.role.value}{' of cold' * port.cools}"
    else:
        text = f"{port.kind} {'out' if port.sends else 'in'}"
    return text + "; optional" * port.optional
