"""The source of the extension: every function that a step can reach, and the tables that tie it to the package."""

import hashlib
from collections import defaultdict
from pathlib import Path

from compiler.calls import Calls
from compiler.code import C_TYPES, Code
from compiler.program import Function, Program
from compiler.statements import Statements

SLOTTED = "plantsim.compiled.Slotted"
# The stamp is C text, which can be found in the built file, since Cython compresses its own
_HEAD = '''cdef extern from *:
    """
    #define NAMES {names}
    #define TUPLES {tuples}
    #define STAMP "{stamp}"
    """
    const char *c_stamp "STAMP"

include "runtime.pxi"
STAMP = c_stamp'''
_ENTRY = """def entry(*arguments):
    {parameters}, = arguments
    c_link()
    try:
        return {call}
    except BaseException as error:
        c_blame(error)
        raise
ENTRIES[{name!r}] = entry"""


def source_of(package: Path, stamp: str) -> str:
    calls = Calls(Program(package))
    bodies = [_entry(calls, own) for own in calls.program.functions.values() if "entry" in own.decorators]
    for function in calls.functions:  # which grows as calls are met
        bodies.append(Statements(function, calls).translate(f"c_function{calls.number(function)}"))
    bodies += [text.replace("@", name, 1) for text, name in calls.helpers.items()]
    head = [_HEAD.format(names=len(calls.names), tuples=calls.tuples, stamp=stamp)]
    head += [f"cdef {C_TYPES[code.kind]} {code.text}" for code in calls.constants.values()]
    head += [f"cdef object c_call{place} = KernelCall()" for place in range(calls.kernels)]
    return "\n\n".join(["\n".join(head), *bodies, *_links(calls), *_tables(calls, package), ""])


def _entry(calls: Calls, function: Function) -> str:
    call = calls.call(function, [Code(name) for name in function.parameters], {})
    assert call and not function.defaults
    return _ENTRY.format(name=function.definition.fullname, parameters=", ".join(function.parameters), call=call.text)


def _links(calls: Calls) -> list[str]:
    """For each module, a function that looks up its constants."""
    lines = defaultdict[str, list[str]](list, {function.module.name: [] for function in calls.functions})
    for (module, name, kind), code in calls.constants.items():
        lines[module.name] += [f"global {code.text}", f"{code.text} = {Code(f'module.{name}').to(kind).text}"]
    return [
        "\n    ".join([f"def link{place}(module):", *own, "pass"]) + f"\nUNLINKED[{name!r}] = link{place}"
        for place, (name, own) in enumerate(lines.items())
    ]


def _tables(calls: Calls, package: Path) -> list[str]:
    program, paths = calls.program, sorted({function.module.path for function in calls.functions})
    sources = {path.relative_to(package).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}
    slotted = (own for own in program.classes if own.has_base(SLOTTED))
    slots = {own.fullname: " ".join(name for name in program.attributes(own) if name in calls.names) for own in slotted}
    methods = {own.definition.fullname: calls.number(own) for own in calls.functions if own.owner}
    return [
        f"SOURCES = {sources}",
        f"SLOTS = {slots}",
        f"METHODS = {methods}",
        f"c_name_all({' '.join(calls.names)!r})",
    ]
