"""Print pip constraints that hold each runtime dependency at the lower bound in pyproject.toml."""

import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in project["dependencies"]:
    if ">=" not in requirement:
        raise SystemExit(f'pyproject.toml: give "{requirement}" a lower bound.')
    print(requirement.replace(">=", "=="))
