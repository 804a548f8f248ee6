"""Translate, compile and link the extension. `python -m compiler.building` does so in place."""

import hashlib
import shutil
import sys
import sysconfig
import tempfile
from contextlib import chdir
from pathlib import Path

import numpy as np
import setuptools
from Cython.Build import cythonize

from compiler.extension import source_of
from compiler.program import PACKAGES

HERE = Path(__file__).parent
PACKAGE = HERE.parent / "plantsim"
IN_PLACE = PACKAGE / f"_step{sysconfig.get_config_var('EXT_SUFFIX')}"
DIRECTIVES = {"language_level": 3, "infer_types": False, "annotation_typing": False, "auto_pickle": False}
# Without fused multiplication and folded powers, each result is the interpreter's to the last bit
GCC = ["-O2", "-g0", "-w", "-ffp-contract=off", "-fno-builtin-pow", "-fno-plt"]
FLAGS = ["/O2", "/fp:precise"] if sys.platform == "win32" else GCC


def _stamp() -> str:
    """Of all that goes into it, so that installing again need not compile again."""
    sources = [path for name in PACKAGES for path in (PACKAGE / name).rglob("*.py")]
    sources += [path for path in HERE.iterdir() if path.is_file()]
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in sorted(sources))).hexdigest()


def is_current(built: Path) -> bool:
    return built.is_file() and _stamp().encode() in built.read_bytes()


def _compile(extension: setuptools.Extension, folder: Path) -> Path:
    command = setuptools.Distribution({"ext_modules": [extension]}).get_command_obj("build_ext")
    command.build_lib = command.build_temp = str(folder)
    command.ensure_finalized()
    command.run()
    return Path(command.get_ext_fullpath(extension.name))


def _try_the_compiler(folder: Path) -> None:
    """Translating takes a minute, which would be wasted where nothing can compile its result."""
    if sys.implementation.name != "cpython" or sysconfig.get_config_var("Py_GIL_DISABLED"):
        raise RuntimeError("it needs CPython with its global lock")
    (source := folder / "trial.c").write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_trial(void) { return 0; }\n")
    _compile(setuptools.Extension("trial", [str(source)], extra_compile_args=FLAGS), folder)


def build(target: Path, folder: Path) -> None:
    _try_the_compiler(folder)
    (folder / "_step.pyx").write_text(source_of(PACKAGE, _stamp()), "utf-8")
    for part in (*HERE.glob("*.pxi"), *HERE.glob("*.h")):
        shutil.copy(part, folder)
    extension = setuptools.Extension("plantsim._step", ["_step.pyx"], [np.get_include()], extra_compile_args=FLAGS)
    with chdir(folder):  # so that a traceback names no folder
        (module,) = cythonize([extension], compiler_directives=DIRECTIVES, quiet=True)
        built = _compile(module, folder)
    target.unlink(missing_ok=True)  # a running process keeps the old file, but would not survive a change to it
    shutil.move(built, target)


def ensure_built(target: Path = IN_PLACE) -> None:
    if not is_current(target):
        with tempfile.TemporaryDirectory() as folder:
            build(target, Path(folder))


if __name__ == "__main__":
    ensure_built()
