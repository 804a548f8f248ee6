"""Builds the extension when the package is installed. Where it cannot be built, the package goes without it."""

import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompiledStep(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if os.environ.get("PLANTSIM_COMPILED", "").lower() == "off":
            return
        sys.path.insert(0, self.root)
        try:
            from compiler.building import IN_PLACE, ensure_built

            self._scratch = tempfile.TemporaryDirectory()
            built = IN_PLACE if os.access(IN_PLACE.parent, os.W_OK) else Path(self._scratch.name, IN_PLACE.name)
            ensure_built(built)
        except Exception as error:
            self.app.display_warning(f"The step was not compiled, so a run will be slower: {error}")
            return
        if version != "editable":
            build_data["force_include"][str(built)] = f"plantsim/{built.name}"
            build_data["infer_tag"], build_data["pure_python"] = True, False
