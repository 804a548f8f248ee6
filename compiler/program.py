"""The package as mypy sees it: its functions, its classes, and the type of each expression."""

import ast
import os
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal, cast

from mypy import build, nodes, types
from mypy.find_sources import create_source_list
from mypy.options import Options
from mypy.plugin import MethodContext, Plugin
from mypy.server.subexpr import get_subexpressions

PACKAGES = ("engine", "components", "materials", "physics", "rules")  # in which a step runs
Kind = Literal["float", "int", "bool", "object"]
_KINDS: dict[str, Kind] = {"builtins.float": "float", "builtins.int": "int", "builtins.bool": "bool"}
TAKES: dict[Kind, tuple[Kind, ...]] = {  # the kinds that may be given for each
    "float": ("float", "int", "object"),
    "int": ("int", "object"),
    "bool": ("bool", "object"),
    "object": ("float", "int", "bool", "object"),
}
_LEAVES = {ast.Name: nodes.NameExpr, ast.Attribute: nodes.MemberExpr, ast.Subscript: nodes.IndexExpr}
_LEAVES |= {ast.Call: nodes.CallExpr}
_LEFT_TO_PYTHON = (ast.Yield, ast.YieldFrom, ast.Global, ast.Import, ast.ImportFrom, ast.ClassDef, ast.Match)
_ON_ARRAYS = {"FloatArray", "Steps"}


def members(given: types.Type | None) -> list[types.ProperType | None]:
    """The alternatives of a union."""
    proper = types.get_proper_type(given)
    if isinstance(proper, types.UnionType):
        return [member for item in proper.items for member in members(item)]
    if isinstance(proper, types.TupleType):
        return [proper.partial_fallback]
    return [proper.fallback if isinstance(proper, types.LiteralType) else proper]


def kind_of(given: types.Type | None) -> Kind:
    """What is "a float or anything" is taken for a float. Were it not one, reading it would raise an error."""
    known = [own for own in members(given) if not isinstance(own, types.AnyType)]
    kinds = {_KINDS.get(own.type.fullname, "object") if isinstance(own, types.Instance) else "object" for own in known}
    if "float" in kinds and kinds <= {"float", "int"}:
        return "float"
    return kinds.pop() if len(kinds) == 1 and len(known) == len(members(given)) else "object"


class _RealPowers(Plugin):
    """mypy says that a power may be anything, since that of a negative number is complex."""

    def get_method_hook(self, fullname: str) -> Callable[[MethodContext], types.Type] | None:
        return (lambda call: call.type) if fullname == "builtins.float.__pow__" else None


class Module:
    def __init__(self, tree: nodes.MypyFile, known: dict[nodes.Expression, types.Type]) -> None:
        self.tree, self.name, self.path, self._known = tree, tree.fullname, Path(tree.path), known
        self.syntax = ast.parse(self.path.read_bytes())

    @cached_property
    def _by_place(self) -> dict[tuple[object, ...], nodes.Expression]:
        return {(type(e), e.line, e.column, e.end_line, e.end_column): e for e in get_subexpressions(self.tree)}

    def checked(self, node: ast.expr) -> nodes.Expression | None:
        """mypy's node for a name, attribute, item or call."""
        place = node.lineno, node.col_offset, node.end_lineno, node.end_col_offset
        return self._by_place.get((_LEAVES.get(type(node)), *place))

    def type_of(self, node: ast.expr) -> types.Type | None:
        if isinstance(node, ast.NamedExpr):
            return self.type_of(node.value)
        return self._known.get(found) if (found := self.checked(node)) else None

    def meaning(self, node: ast.expr) -> nodes.SymbolNode | None:
        """What a name, or a name in a module, refers to."""
        return found.node if isinstance(found := self.checked(node), nodes.RefExpr) else None


@dataclass(eq=False)
class Function:
    module: Module
    syntax: ast.FunctionDef
    definition: nodes.FuncDef
    owner: nodes.TypeInfo | None

    @property
    def qualified(self) -> str:
        return self.definition.fullname.removeprefix(f"{self.module.name}.")

    @cached_property
    def decorators(self) -> set[str]:
        return {ast.unparse(own).partition("(")[0] for own in self.syntax.decorator_list}

    @cached_property
    def parameters(self) -> dict[str, Kind]:
        names = (argument.arg for argument in self.syntax.args.args + self.syntax.args.kwonlyargs)
        return dict(zip(names, map(kind_of, self._signature.arg_types), strict=True))

    @cached_property
    def defaults(self) -> dict[str, ast.expr]:
        given = self.syntax.args
        pairs = [*zip(given.args[::-1], given.defaults[::-1], strict=False)]
        pairs += [(name, value) for name, value in zip(given.kwonlyargs, given.kw_defaults, strict=True) if value]
        return {argument.arg: value for argument, value in pairs}

    @property
    def returns(self) -> Kind:
        return kind_of(self._signature.ret_type)

    def gives(self, kind: Kind) -> bool:
        nothing = isinstance(types.get_proper_type(self._signature.ret_type), types.NoneType)
        return kind == "object" or (self.returns in TAKES[kind] and not nothing)

    @property
    def _signature(self) -> types.CallableType:
        return cast(types.CallableType, self.definition.type)

    @property
    def compilable(self) -> bool:
        """Work on arrays gains nothing, and a function that takes both arrays and numbers must keep doing so."""
        given, declared = self.syntax.args, [self.syntax.args, self.syntax.returns or ast.Pass()]
        return not (
            self.decorators - {"property", "entry", "subkernel"}
            or given.vararg
            or given.kwarg
            or given.posonlyargs
            or any(isinstance(node, _LEFT_TO_PYTHON) for node in ast.walk(self.syntax))
            or any(isinstance(node, ast.Name) and node.id in _ON_ARRAYS for part in declared for node in ast.walk(part))
            or not all(isinstance(value, ast.Constant | ast.Name) for value in self.defaults.values())
        )


class Program:
    def __init__(self, package: Path) -> None:
        options = Options()
        options.incremental, options.cache_dir = False, os.devnull
        options.preserve_asts = options.export_types = options.ignore_missing_imports = True
        options.no_site_packages, options.python_executable = True, None  # the same result wherever it is built
        sources = create_source_list([str(package / name) for name in PACKAGES], options)
        result = build.build(sources, options, extra_plugins=[_RealPowers(options)])
        self.modules = [Module(result.files[source.module], result.types) for source in sources]
        self.classes: list[nodes.TypeInfo] = []
        found = [function for module in self.modules for function in self._functions_in(module)]
        self.functions = {function.definition.fullname: function for function in found if function.compilable}
        self.kernels = {function.definition.fullname for function in found if "kernel" in function.decorators}
        self._named = defaultdict[str, list[Function]](list)
        for function in self.functions.values():
            if function.owner:
                self._named[function.syntax.name].append(function)

    def _functions_in(self, module: Module) -> Iterator[Function]:
        for top in module.syntax.body:
            if isinstance(top, ast.FunctionDef | ast.ClassDef):
                named = module.tree.names[top.name].node
                owner = named if isinstance(named, nodes.TypeInfo) else None
                self.classes += [owner] if owner else []
                for syntax in top.body if owner else [top]:
                    if isinstance(syntax, ast.FunctionDef):
                        node = (owner or module.tree).names[syntax.name].node
                        node = node.func if isinstance(node, nodes.Decorator) else node
                        if isinstance(node, nodes.FuncDef):
                            yield Function(module, syntax, node, owner)

    def methods(self, receiver: types.Type | None, name: str) -> list[Function]:
        """Those that this name might find. One that is missed is still called, through Python."""
        found: set[str] = set()
        for member in members(receiver):
            if isinstance(member, types.Instance) and not member.type.is_protocol:
                heirs = (own.get(name) for own in self.classes if member.type in own.mro)
                found |= {symbol.fullname or "" for symbol in heirs if symbol}
            elif isinstance(member, types.Instance | types.AnyType):
                return self._named[name]
        return [function for function in self._named[name] if function.definition.fullname in found]

    def inherited(self, owner: nodes.TypeInfo, name: str) -> Function | None:
        """What `super()` finds, where that is the same in every subclass."""
        later = (own.mro[own.mro.index(owner) + 1 :] for own in self.classes if owner in own.mro)
        found = {next((base.names[name].fullname for base in bases if name in base.names), None) for bases in later}
        return self.functions.get(found.pop() or "") if len(found) == 1 else None

    @cached_property
    def handed_round(self) -> list[Function]:
        """The methods that are somewhere taken as a value, to be called later."""
        found: dict[Function, None] = {}
        for module in self.modules:
            called = {node.func for node in ast.walk(module.syntax) if isinstance(node, ast.Call)}
            for node in ast.walk(module.syntax):
                if isinstance(node, ast.Attribute) and self._named.get(node.attr) and node not in called:
                    known = types.get_proper_type(module.type_of(node))
                    if isinstance(known, types.CallableType | types.AnyType):
                        found |= dict.fromkeys(self.methods(module.type_of(node.value), node.attr))
        return list(found)

    def attributes(self, owner: nodes.TypeInfo) -> list[str]:
        """Of an instance: what is assigned to it, or has a plain value on its class."""
        names = sorted({name for base in owner.mro for name in base.names})
        symbols = {name: [base.names[name].node for base in owner.mro if name in base.names] for name in names}
        return [
            name for name, own in symbols.items() if all(isinstance(v, nodes.Var) and not v.is_classvar for v in own)
        ]
