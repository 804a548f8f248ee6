"""The source of the extension: every function that a step can reach, and the tables that tie it to the package."""

import hashlib
from collections import defaultdict
from pathlib import Path

from compiler.expressions import C_TYPES, Code
from compiler.program import TAKES, Function, Kind, Module, Program
from compiler.statements import Statements, heading

SLOTTED = "plantsim.compiled.Slotted"
BLAMED = "plantsim.engine.component.Component"  # an error is told which of these raised it
NAME_BITS = 12  # as in attributes.h
_HEAD = '''cdef extern from *:
    """
    #define NAMES {names}
    #define TUPLES {tuples}
    """

include "runtime.pxi"
'''
_ENTRY = """def entry{number}({parameters}):
    c_link()
    try:
        return {call}
    except BaseException as error:
        c_blame(error)
        raise"""


class Extension:
    def __init__(self, program: Program, package: Path) -> None:
        self.program, self.package = program, package
        self.functions: list[Function] = []  # each one's number is its place, from 1
        self.names = {"": 0}  # of attributes. A path ends at 0
        self.tuples = 0
        self.constants: dict[tuple[Module, str, Kind], Code] = {}
        self.helpers: dict[str, str] = {}  # text: name
        self.kernel_calls = 0

    def _number(self, function: Function) -> int:
        if function not in self.functions:
            self.functions.append(function)
        return self.functions.index(function) + 1

    def _name(self, name: str) -> int:
        return self.names.setdefault(name, len(self.names))

    def _along(self, path: tuple[str, ...]) -> str:
        number = sum(self._name(name) << NAME_BITS * place for place, name in enumerate(path[1:]))
        return f"{path[0]}, {number}ULL"

    def read(self, path: tuple[str, ...], kind: Kind) -> Code:
        return Code(f"c_get_{kind}({self._along(path)})", kind, path)

    def write(self, path: tuple[str, ...], value: Code) -> str:
        return f"c_set_{'float' if value.kind == 'float' else 'object'}({value.text}, {self._along(path)})"

    def floats(self, codes: list[Code]) -> Code:
        self.tuples += 1
        names = [f"a{place}" for place in range(len(codes))]
        lines = [heading("@", {"site": "int"} | dict.fromkeys(names, "float"), "object")]
        lines += [f"cdef double[{len(codes)}] numbers = [{', '.join(names)}]"]
        return self._helper([*lines, f"return c_floats(site, {len(codes)}, numbers)"], [Code(f"{self.tuples - 1}"), *codes])

    def kernel(self, kernel: Code, given: list[Code]) -> Code:
        self.kernel_calls += 1
        parameters = {f"a{place}": code.kind for place, code in enumerate(given)}
        lines = [heading("@", {"site": "object", "kernel": "object"} | parameters, "object")]
        lines += ["cdef KernelCall call = <KernelCall>site", f"call.begin({len(given)})"]
        lines += [f"call.put_{code.kind}({place}, a{place})" for place, code in enumerate(given)]
        return self._helper([*lines, "return call.make(kernel)"], [Code(f"c_call{self.kernel_calls}"), kernel, *given])

    def _helper(self, lines: list[str], given: list[Code], kind: Kind = "object") -> Code:
        """A call to the function with these lines, in which "@" stands for its name."""
        name = self.helpers.setdefault("\n    ".join(lines), f"c_helper{len(self.helpers)}")
        return Code(f"{name}({', '.join(code.text for code in given)})", kind)

    def constant(self, module: Module, name: str, kind: Kind) -> Code:
        """A name of a module, which is looked up once."""
        return self.constants.setdefault((module, name, kind), Code(f"c_constant{len(self.constants)}", kind))

    def _arguments(self, target: Function, given: list[Code], named: dict[str, Code]) -> list[Code] | None:
        """In the order of its parameters; None if it cannot be called so."""
        names, translator = list(target.parameters), Statements(target, self)
        if len(given) > len(target.syntax.args.args) or not set(named) <= set(names[len(given) :]):
            return None
        values = {name: translator.code(value) for name, value in target.defaults.items()}
        values |= dict(zip(names, given, strict=False)) | named
        fits = all(name in values and values[name].kind in TAKES[kind] for name, kind in target.parameters.items())
        return [values[name] for name in names] if fits else None

    def call(self, target: Function, given: list[Code], named: dict[str, Code]) -> Code | None:
        if (arguments := self._arguments(target, given, named)) is None:
            return None
        return Code(f"c_function{self._number(target)}({', '.join(code.text for code in arguments)})", target.returns)

    def dispatch(
        self,
        methods: list[Function],
        name: str | None,
        owner: Code,
        given: list[Code] | None,
        named: dict[str, Code],
        kind: Kind,
    ) -> Code:
        """Call whichever of `methods` the object turns out to have, and any other through Python.

        With no `name`, the owner is a bound method. With nothing `given`, it is a property that is read.
        """
        codes = [*(given or []), *named.values()]
        own = [Code(f"a{place}", code.kind) for place, code in enumerate(codes)]
        positional, keywords = own[: len(given or [])], dict(zip(named, own[len(given or []) :], strict=True))
        receiver, cases = Code("owner" if name else "c_receiver(owner)"), list[str]()
        for method in methods:
            if method.gives(kind) and (direct := self.call(method, [receiver, *positional], keywords)):
                cases.append(f"if which == {self._number(method)}: result = {direct.to(kind).text}")
        listed = ", ".join([*(code.text for code in positional), *(f"{k}={v.text}" for k, v in keywords.items())])
        plain = Code((f"owner.{name}" if name else "owner") + ("" if given is None else f"({listed})")).to(kind)
        lines = [f"cdef int which = {f'c_method(owner, {self._name(name)})' if name else 'c_bound(owner)'}"]
        lines += [f"cdef {C_TYPES[kind]} result", *cases[:1], *(f"el{case}" for case in cases[1:])]
        lines.append(f"{'else: ' * bool(cases)}result = {plain.text}")
        if owner.text != "self" and any(method.owner and method.owner.has_base(BLAMED) for method in methods):
            lines[2:2] = ["global c_within", "outer = c_within", f"if which: c_within = {receiver.text}"]
            lines.append("c_within = outer")
        parameters: dict[str, Kind] = {"owner": "object"} | {code.text: code.kind for code in own}
        return self._helper([heading("@", parameters, kind), *lines, "return result"], [owner, *codes], kind)

    def source(self) -> str:
        entries = [function for function in self.program.functions.values() if "entry" in function.decorators]
        bodies = [self._entry(function) for function in entries]
        for function in self.functions:  # which grows as calls are met
            bodies.append(Statements(function, self).translate(f"c_function{self._number(function)}"))
        bodies += [text.replace("@", name, 1) for text, name in self.helpers.items()]
        assert len(self.names) < 2**NAME_BITS
        head = _HEAD.format(names=len(self.names), tuples=self.tuples)
        declared = "\n".join(f"cdef {C_TYPES[code.kind]} {code.text}" for code in self.constants.values())
        calls = "\n".join(f"cdef object c_call{place + 1} = KernelCall()" for place in range(self.kernel_calls))
        return "\n\n".join([head, declared, calls, *bodies, *self._links(), self._tables(entries), ""])

    def _entry(self, function: Function) -> str:
        call = self.call(function, [Code(name) for name in function.parameters], {})
        assert call and not function.defaults
        return _ENTRY.format(number=self._number(function), parameters=", ".join(function.parameters), call=call.text)

    def _links(self) -> list[str]:
        """For each module, a function that looks up its constants."""
        lines = defaultdict[str, list[str]](list, {function.module.name: [] for function in self.functions})
        for (module, name, _), code in self.constants.items():
            lines[module.name] += [f"global {code.text}", f"{code.text} = module.{name}"]
        texts = ["\n    ".join([f"def link{place}(module):", *own, "pass"]) for place, own in enumerate(lines.values())]
        return [*texts, f"UNLINKED = {{{', '.join(f'{name!r}: link{place}' for place, name in enumerate(lines))}}}"]

    def _tables(self, entries: list[Function]) -> str:
        paths = sorted({function.module.path for function in self.functions})
        sources = {p.relative_to(self.package).as_posix(): hashlib.sha256(p.read_bytes()).hexdigest() for p in paths}
        slotted = (own for own in self.program.classes if own.has_base(SLOTTED))
        slots = {own.fullname: " ".join(n for n in self.program.attributes(own) if n in self.names) for own in slotted}
        methods = {f.definition.fullname: self._number(f) for f in self.functions if f.owner}
        named = ", ".join(f"{f.definition.fullname!r}: entry{self._number(f)}" for f in entries)
        lines = [f"SOURCES = {sources}", f"SLOTS = {slots}", f"METHODS = {methods}", f"ENTRIES.update({{{named}}})"]
        return "\n".join([*lines, f"c_name_all({' '.join(self.names)!r}.split(' '))"])
