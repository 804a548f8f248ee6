"""Translate, compile and link the extension. In a checkout, `python -m compiler.building` does so in place."""

import hashlib
import shutil
import sys
import sysconfig
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
PACKAGE = HERE.parent / "plantsim"
TARGET = PACKAGE / f"_step{sysconfig.get_config_var('EXT_SUFFIX')}"
DIRECTIVES = {"language_level": 3, "infer_types": False, "annotation_typing": False, "auto_pickle": False}
# Without fused multiplication and folded powers, each result is the interpreter's to the last bit
FLAGS = (
    ["/O2", "/fp:precise"] if sys.platform == "win32" else ["-O2", "-g0", "-w", "-ffp-contract=off", "-fno-builtin-pow", "-fno-plt"]
)


def _stamp() -> bytes:
    """Of all that goes into it, so that installing again need not compile again."""
    sources = sorted([*PACKAGE.rglob("*.py"), *(path for path in HERE.iterdir() if path.is_file())])
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in sources)).hexdigest().encode()


def is_current() -> bool:
    return TARGET.is_file() and _stamp() in TARGET.read_bytes()


def translated() -> str:
    from compiler.extension import Extension
    from compiler.program import Program

    return Extension(Program(PACKAGE), PACKAGE).source()


def build(folder: Path) -> None:
    import numpy as np
    from Cython.Build import cythonize
    from setuptools import Distribution, Extension

    stamp, source = _stamp().decode(), folder / "_step.pyx"
    source.write_text(
        f'{translated()}\nSTAMP = STAMP_TEXT\ncdef extern from *:\n    const char *STAMP_TEXT "\\"{stamp}\\""\n',
        "utf-8",
    )
    extension = Extension("plantsim._step", [str(source)], include_dirs=[str(HERE), np.get_include()], extra_compile_args=FLAGS)
    extension.define_macros = [("CYTHON_CLINE_IN_TRACEBACK", "0")]
    modules = cythonize([extension], include_path=[str(HERE)], compiler_directives=DIRECTIVES, quiet=True)
    command = Distribution({"ext_modules": modules}).get_command_obj("build_ext")
    command.build_lib = command.build_temp = str(folder)
    command.ensure_finalized()
    command.run()
    TARGET.unlink(missing_ok=True)  # a running process keeps the old file, but would not survive a change to it
    shutil.move(command.get_ext_fullpath("plantsim._step"), TARGET)


def ensure_built() -> None:
    if not is_current():
        with tempfile.TemporaryDirectory() as folder:
            build(Path(folder))


if __name__ == "__main__":
    ensure_built()
