"""The command line: parse, call, print. Imports are late, so that `--help` is instant."""

import atexit
import gc
import os
import sys
from collections.abc import Callable

from plantsim.errors import InputError, SimulationError
from plantsim.progress import on_compiling

_QUICK_START = {
    "OPENBLAS_NUM_THREADS": "1",  # the arrays are too small for threads
    "NUMBA_DISABLE_ERROR_MESSAGE_HIGHLIGHTING": "1",  # it colours thousands of errors that it then catches
    "PYDANTIC_DISABLE_PLUGINS": "__all__",  # it reads every installed package's metadata to find them
}


def _say_compiling() -> None:
    print("Compiling the models that this needs. Later runs will start sooner.", file=sys.stderr)


def _on_a_large_stack(work: Callable[[], object]) -> None:
    """CPython keeps frames in blocks of 16 kB, and maps and unmaps one whenever a call crosses a block's end.

    Deep recursion, as in compiling, does so tens of thousands of times. A frame of just over 512 kB gets a block of
    1 MB, and leaves the rest of it to all that it calls.
    """

    def call() -> None:
        work()

    call.__code__ = call.__code__.replace(co_stacksize=2**16)
    call()


def main() -> None:
    """Exit status: 0 done, 2 the user's input is at fault, 1 anything else."""
    from plantsim.cli.commands import app

    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a console that lacks a character must not stop a run
    for name, value in _QUICK_START.items():
        os.environ.setdefault(name, value)
    thresholds = gc.get_threshold()
    if sys.argv[1:2] == ["run"]:
        # Imports and compiling make millions of objects that stay, and the collector would search them again and
        # again. A study needs it, to free one run before the next.
        gc.set_threshold(100_000, 50, 100)
        atexit.register(gc.freeze)
    on_compiling.append(_say_compiling)
    try:
        _on_a_large_stack(lambda: app(prog_name="plantsim"))
    except (InputError, SimulationError) as error:
        print(error, file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    finally:
        on_compiling.clear()
        gc.set_threshold(*thresholds)
