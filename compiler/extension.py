"""The source of the extension: every function that a step can reach, and the tables that tie it to the package."""

import hashlib
from collections import defaultdict
from pathlib import Path

from compiler.expressions import C_TYPES, Code
from compiler.program import Function, Kind, Module, Program
from compiler.statements import Statements, heading

SLOTTED = "plantsim.compiled.Slotted"
BLAMED = "plantsim.engine.component.Component"  # C frames have no `self`, so an error is told whose method raised it
_TAKES: dict[Kind, tuple[Kind, ...]] = {
    "float": ("float", "int", "object"),
    "int": ("int", "object"),
    "bool": ("bool", "object"),
    "object": ("float", "int", "bool", "object"),
}


class Extension:
    def __init__(self, program: Program, package: Path) -> None:
        self.program, self.package = program, package
        self.functions: list[Function] = []  # each one's number is its place, from 1
        self.names: dict[str, int] = {}
        self.sites = 0
        self.constants: dict[tuple[Module, str, Kind], Code] = {}
        self.dispatchers: dict[str, str] = {}  # text: name

    def _number(self, function: Function) -> int:
        if function not in self.functions:
            self.functions.append(function)
        return self.functions.index(function) + 1

    def _site(self, name: str) -> str:
        self.sites += 1
        return f"{self.sites}, {self.names.setdefault(name, len(self.names))}"

    def read(self, owner: Code, name: str, kind: Kind) -> Code:
        return Code(f"c_get_{kind}({owner.text}, {self._site(name)})", kind)

    def write(self, owner: Code, name: str, value: Code) -> str:
        return f"c_set_{'float' if value.kind == 'float' else 'object'}({value.text}, {owner.text}, {self._site(name)})"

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
        fits = all(name in values and values[name].kind in _TAKES[kind] for name, kind in target.parameters.items())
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
        lines = [
            f"cdef int which = {f'c_method(owner, {self.names.setdefault(name, len(self.names))})' if name else 'c_bound(owner)'}"
        ]
        receiver, cases = "owner" if name else "c_receiver(owner)", list[str]()
        for method in methods:
            returns_none = getattr(method.syntax.returns, "value", ...) is None
            if kind == "object" or not (returns_none or method.returns not in _TAKES[kind]):
                if direct := self.call(method, [Code(receiver), *positional], keywords):
                    cases += [f"{'el' * bool(cases)}if which == {self._number(method)}: return {direct.to(kind).text}"]
        if cases and owner.text != "self" and any(m.owner and m.owner.has_base(BLAMED) for m in methods):
            cases = ["try:", *(f"    {case}" for case in cases), "except Exception as error:"]
            cases += [f"    c_blame(error, {receiver})", "    raise"]
        listed = ", ".join([*(code.text for code in positional), *(f"{k}={v.text}" for k, v in keywords.items())])
        plain = Code((f"owner.{name}" if name else "owner") + ("" if given is None else f"({listed})"))
        parameters: dict[str, Kind] = {"owner": "object"} | {code.text: code.kind for code in own}
        text = "\n    ".join([heading("@", parameters, kind), *lines, *cases, f"return {plain.to(kind).text}"])
        dispatcher = self.dispatchers.setdefault(text, f"c_dispatch{len(self.dispatchers)}")
        return Code(f"{dispatcher}({', '.join(code.text for code in [owner, *codes])})", kind)

    def source(self) -> str:
        entries = [function for function in self.program.functions.values() if "entry" in function.decorators]
        bodies = [self._entry(function) for function in entries]
        for function in self.functions:  # which grows as calls are met
            bodies.append(Statements(function, self).translate(f"c_function{self._number(function)}"))
        bodies += [text.replace("@", name, 1) for text, name in self.dispatchers.items()]
        sizes = f'cdef extern from *:\n    """\n    #define SITES {self.sites + 1}\n    #define NAMES {len(self.names)}\n    """'
        declared = "\n".join(f"cdef {C_TYPES[code.kind]} {code.text}" for code in self.constants.values())
        return "\n\n".join(
            [sizes, 'include "runtime.pxi"', declared, *bodies, *self._links(), self._tables(entries), ""]
        )

    def _entry(self, function: Function) -> str:
        given = [Code(name) for name in function.parameters]
        call = self.call(function, given, {})
        assert call and not function.defaults
        return f"def entry{self._number(function)}({', '.join(function.parameters)}):\n    c_link()\n    return {call.text}"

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
        return "\n".join([*lines, f"c_name_all({' '.join(self.names)!r}.split())"])
