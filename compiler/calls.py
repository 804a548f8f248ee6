"""What translated code refers to: other functions, attributes, constants and kernels, each under a C name."""

import ast

from compiler.code import C_TYPES, Code, heading
from compiler.program import TAKES, Function, Kind, Module, Program

BLAMED = "plantsim.engine.component.Component"  # an error is told which of these raised it
NAME_BITS = 12  # as in attributes.h
LONGEST_PATH = 4


def path_to(owner: Code, name: str) -> tuple[str, ...]:
    return (*owner.path, name) if 0 < len(owner.path) <= LONGEST_PATH else (owner.text, name)


def _parameters(codes: list[Code]) -> list[Code]:
    return [Code(f"a{place}", code.kind) for place, code in enumerate(codes)]


def _listed(codes: list[Code]) -> str:
    return ", ".join(code.text for code in codes)


class Calls:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.functions: list[Function] = []  # each one's number is its place, from 1
        self.names = {"": 0}  # of attributes. A path ends at 0
        self.constants: dict[tuple[Module, str, Kind], Code] = {}
        self.helpers: dict[str, str] = {}  # text: name
        self.tuples = self.kernels = 0  # the places that make a tuple of floats, and that call a kernel

    def number(self, function: Function) -> int:
        if function not in self.functions:
            self.functions.append(function)
        return self.functions.index(function) + 1

    def _name(self, name: str) -> int:
        assert len(self.names) < 2**NAME_BITS
        return self.names.setdefault(name, len(self.names))

    def _along(self, path: tuple[str, ...]) -> str:
        number = sum(self._name(name) << NAME_BITS * place for place, name in enumerate(path[1:]))
        return f"{path[0]}, {number}ULL"

    def read(self, path: tuple[str, ...], kind: Kind) -> Code:
        return Code(f"c_get_{kind}({self._along(path)})", kind, path)

    def write(self, path: tuple[str, ...], value: Code) -> str:
        return f"c_set_{'float' if value.kind == 'float' else 'object'}({value.text}, {self._along(path)})"

    def constant(self, module: Module, name: str, kind: Kind) -> Code:
        """A name of a module, which is looked up once."""
        return self.constants.setdefault((module, name, kind), Code(f"c_constant{len(self.constants)}", kind))

    def _helper(self, given: list[Code], kind: Kind, lines: list[str]) -> Code:
        """A call to a function with these lines, whose parameters are a0, a1 and so on."""
        text = "\n    ".join([heading("@", _parameters(given), kind), *lines])
        return Code(f"{self.helpers.setdefault(text, f'c_helper{len(self.helpers)}')}({_listed(given)})", kind)

    def floats(self, codes: list[Code]) -> Code:
        site, count, self.tuples = Code(str(self.tuples), "int"), len(codes), self.tuples + 1
        numbers = f"cdef double[{count}] numbers = [{_listed(_parameters(codes))}]"
        return self._helper([*codes, site], "object", [numbers, f"return c_floats(a{count}, {count}, numbers)"])

    def kernel(self, kernel: Code, given: list[Code]) -> Code:
        site, count, self.kernels = Code(f"c_call{self.kernels}"), len(given), self.kernels + 1
        lines = [f"cdef KernelCall call = <KernelCall>a{count}", f"call.begin({count})"]
        lines += [f"call.put_{code.kind}({place}, a{place})" for place, code in enumerate(given)]
        return self._helper([*given, site, kernel], "object", [*lines, f"return call.make(a{count + 1})"])

    def call(self, target: Function, given: list[Code], named: dict[str, Code]) -> Code | None:
        """None if it cannot be called with these."""
        kinds = target.parameters
        if len(given) > len(target.syntax.args.args) or not set(named) <= set(list(kinds)[len(given) :]):
            return None
        values = dict(zip(kinds, given, strict=False)) | named
        for name, default in target.defaults.items():
            if name not in values and isinstance(default, ast.Name):
                values[name] = self.constant(target.module, default.id, kinds[name])
            values.setdefault(name, Code(ast.unparse(default), kinds[name]))
        if not all(name in values and values[name].kind in TAKES[kind] for name, kind in kinds.items()):
            return None
        arguments = [values[name].to(kind) for name, kind in kinds.items()]
        return Code(f"c_function{self.number(target)}({_listed(arguments)})", target.returns)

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
        codes, count = [owner.to("object"), *(given or []), *named.values()], len(given or [])
        own = _parameters(codes)[1:]
        positional, keywords = own[:count], dict(zip(named, own[count:], strict=True))
        receiver, cases = Code("a0" if name else "c_receiver(a0)"), list[str]()
        for method in methods:
            if method.gives(kind) and (direct := self.call(method, [receiver, *positional], keywords)):
                cases.append(f"{'el' * bool(cases)}if which == {self.number(method)}: result = {direct.to(kind).text}")
        listed = _listed([*positional, *(Code(f"{key}={code.text}") for key, code in keywords.items())])
        plain = Code((f"a0.{name}" if name else "a0") + ("" if given is None else f"({listed})")).to(kind)
        cases.append(f"{'else: ' * bool(cases)}result = {plain.text}")
        if owner.text != "self" and any(method.owner and method.owner.has_base(BLAMED) for method in methods):
            entering = [
                "global c_within",
                "outer = c_within",
                f"c_within = {'a0' if name else 'c_receiver(a0) if PyMethod_Check(a0) else outer'}",
            ]
            cases = [*entering, *cases, "c_within = outer"]
        which = f"c_method(a0, {self._name(name)})" if name else "c_bound(a0)"
        declared = [f"cdef int which = {which}", f"cdef {C_TYPES[kind]} result"]
        return self._helper(codes, kind, [*declared, *cases, "return result"])
