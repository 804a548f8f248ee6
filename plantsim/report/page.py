"""An HTML page that holds all that it needs."""

import json
from base64 import b64encode
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from markupsafe import Markup

from plantsim.report.style import Figure
from plantsim.version import __version__


def _encoded(value: Any) -> Any:
    """Arrays go in Plotly's binary form, at a third of the size of their digits."""
    if isinstance(value, np.generic):
        return value.item()
    shape = {"shape": ", ".join(map(str, value.shape))} if value.ndim > 1 else {}
    return {"dtype": "f4", "bdata": b64encode(np.ascontiguousarray(value, "<f4").tobytes()).decode(), **shape}


def _script_json(figure: Figure) -> Markup:
    return Markup(json.dumps(figure, default=_encoded, allow_nan=False).replace("<", "\\u003c"))


def _plotly_js() -> Markup:
    spec = find_spec("plotly")
    assert spec and spec.origin
    return Markup((Path(spec.origin).parent / "package_data" / "plotly.min.js").read_text(encoding="utf-8"))


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["script_json"] = _script_json
    templates.globals |= {"plotly_js": _plotly_js, "version": __version__}
    return templates


def render(template: str, **values: Any) -> str:
    return _templates().get_template(template).render(**values)
