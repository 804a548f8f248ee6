"""Python's expressions as Cython's, with C numbers wherever mypy knows that a value is a number."""

import ast
from collections import ChainMap
from copy import copy
from typing import Any, cast

from mypy import nodes, types

from compiler.calls import Calls, path_to
from compiler.code import Code
from compiler.program import Function, Kind, kind_of

_CHECKED = ("exp", "expm1", "log", "log1p", "sqrt", "sin", "cos", "tan", "tanh")  # Python is asked where C fails
_TAKES_ALL = ("sum", "min", "max", "list", "tuple", "sorted")  # so a list may stand in for a generator
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def _common(codes: list[Code]) -> Kind:
    kinds = {code.kind for code in codes}
    return "float" if kinds == {"float", "int"} else kinds.pop() if len(kinds) == 1 else "object"


def _item(whole: Code, place: Code, kind: Kind) -> Code:
    own: Kind = "float" if kind == "float" else "object"
    return Code(f"c_item_{own}({whole.text}, {place.text})", own).to(kind)


def _rebuilt(node: ast.AST, **fields: Any) -> str:
    vars(twin := copy(node)).update(fields)
    return f"({ast.unparse(twin)})"


class Expressions:
    """Those of one function. A `boxed` value is wanted as a Python object, so it is left as one if it is one."""

    def __init__(self, function: Function, calls: Calls) -> None:
        self.function, self.module, self.calls = function, function.module, calls
        self.scope = ChainMap[str, Kind]()

    def code(self, node: ast.expr, boxed: bool = False) -> Code:
        if own := getattr(self, f"_{type(node).__name__.lower()}", None):
            return own(node, boxed)
        if isinstance(node, _COMPREHENSIONS):
            targets = (name for loop in node.generators for name in ast.walk(loop.target))
            self.scope = self.scope.new_child({name.id: "object" for name in targets if isinstance(name, ast.Name)})
        elif isinstance(node, ast.Lambda):
            self.scope = self.scope.new_child({argument.arg: "object" for argument in node.args.args})
        text = ast.unparse(self.parts(node))
        if isinstance(node, (*_COMPREHENSIONS, ast.Lambda)):
            self.scope = self.scope.parents
        return Code(text if isinstance(node, ast.Starred) else f"({text})")

    def truth(self, node: ast.expr) -> str:
        if isinstance(node, ast.BoolOp):
            return _rebuilt(node, values=[ast.Name(self.truth(value)) for value in node.values])
        if isinstance(node, ast.IfExp):
            return f"({self.truth(node.body)} if {self.truth(node.test)} else {self.truth(node.orelse)})"
        if (code := self.code(node)).path and code.kind == "object":
            return self.calls.read(code.path, "bool").text
        return code.to("bool").text

    def listed(self, node: ast.expr) -> Code:
        """Cython needs a third of the code to go through what it knows to be a list."""
        code = self.code(node, True)
        return Code(f"c_list({code.text})") if self._is_list(node) else code

    def _is_list(self, node: ast.expr) -> bool:
        known = types.get_proper_type(self.module.type_of(node))
        return isinstance(known, types.Instance) and known.type.fullname == "builtins.list"

    def parts(self, node: Any) -> Any:
        """The same node, with whatever is inside it translated."""
        twin = copy(node)
        for field, value in ast.iter_fields(node):
            inner = [self._part(field, part) for part in (value if isinstance(value, list) else [value])]
            setattr(twin, field, inner if isinstance(value, list) else inner[0])
        return twin

    def _part(self, field: str, part: Any) -> Any:
        if field in ("test", "ifs"):
            return ast.Name(self.truth(part))
        if field == "iter":
            return self.listed(part).node
        stays = isinstance(part, ast.Slice | ast.FormattedValue | ast.Constant) or field == "format_spec"
        stays = stays or (field == "slice" and isinstance(part, ast.Tuple))
        if isinstance(part, ast.expr) and not stays and isinstance(getattr(part, "ctx", ast.Load()), ast.Load):
            return self.code(part, True).node
        return self.parts(part) if isinstance(part, ast.AST) else part

    def kind(self, node: ast.expr, boxed: bool = False) -> Kind:
        return "object" if boxed else kind_of(self.module.type_of(node))

    def _constant(self, node: ast.Constant, boxed: bool) -> Code:
        kinds: dict[type, Kind] = {float: "float", int: "int", bool: "bool"}
        kind = kinds.get(type(node.value), "object")
        return Code(ast.unparse(node), kind)

    def _name(self, node: ast.Name, boxed: bool) -> Code:
        if node.id in self.scope:
            own = Code(node.id, self.scope[node.id])
            return own.to(self.kind(node, boxed)) if own.kind == "object" else own
        if node.id in self.module.tree.names:
            return self.calls.constant(self.module, node.id, self.kind(node, boxed))
        return Code(f"c_{node.id}" if node.id in ("min", "max") else node.id)

    def _attribute(self, node: ast.Attribute, boxed: bool) -> Code:
        kind = self.kind(node, boxed)
        named = isinstance(node.value, ast.Name) and node.value.id in self.module.tree.names
        if named and isinstance(self.module.meaning(node.value), nodes.MypyFile | nodes.TypeInfo):
            return self.calls.constant(self.module, ast.unparse(node), kind)
        owner = self.code(node.value, True)
        methods = self.calls.program.methods(self.module.type_of(node.value), node.attr)
        if getters := [method for method in methods if "property" in method.decorators]:
            return self.calls.dispatch(getters, node.attr, owner, None, {}, kind)
        return self.calls.read(path_to(owner, node.attr), kind)

    def _subscript(self, node: ast.Subscript, boxed: bool) -> Code:
        kind = self.kind(node, boxed)
        if isinstance(node.slice, ast.Slice | ast.Tuple):
            return Code(f"(<object>{ast.unparse(self.parts(node))})").to(kind)  # Cython fails to unpack a bare slice
        whole, place = self.code(node.value, True).to("object"), self.code(node.slice)
        if place.kind == "int":
            return _item(whole, place, kind)
        return Code(f"{whole.text}[{place.text}]").to(kind)

    def _tuple(self, node: ast.Tuple, boxed: bool) -> Code:
        codes = [self.code(part) for part in node.elts]
        if {code.kind for code in codes} == {"float"}:
            return self.calls.floats(codes)
        return Code(ast.unparse(self.parts(node)))

    def _namedexpr(self, node: ast.NamedExpr, boxed: bool) -> Code:
        kind = self.scope[node.target.id]
        return Code(f"({node.target.id} := {self.code(node.value, kind == 'object').to(kind).text})", kind)

    def _unaryop(self, node: ast.UnaryOp, boxed: bool) -> Code:
        if isinstance(node.op, ast.Not):
            return Code(f"(not {self.truth(node.operand)})", "bool")
        value = self.code(node.operand)
        value = value.to("int") if value.kind == "bool" else value
        return Code(_rebuilt(node, operand=value.node), value.kind)

    def _binop(self, node: ast.BinOp, boxed: bool) -> Code:
        return self.arithmetic(self.code(node.left), node.op, self.code(node.right))

    def arithmetic(self, left: Code, operator: ast.operator, right: Code) -> Code:
        kinds = {left.kind, right.kind}
        kind: Kind = "float" if "float" in kinds or isinstance(operator, ast.Div) else "int"
        if "object" not in kinds and isinstance(operator, ast.Pow) and kind == "float":
            return Code(f"c_power({left.text}, {right.text})", kind)
        exact = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Mod, *[ast.FloorDiv] * (kind == "int"))
        kind = kind if "object" not in kinds and isinstance(operator, exact) else "object"
        return Code(f"({ast.unparse(ast.BinOp(left.to(kind).node, operator, right.to(kind).node))})", kind)

    def _compare(self, node: ast.Compare, boxed: bool) -> Code:
        of_objects = all(isinstance(op, ast.Is | ast.IsNot | ast.In | ast.NotIn) for op in node.ops)
        sides = [self.code(side, of_objects) for side in (node.left, *node.comparators)]
        plain = all(side.kind != "object" for side in sides)
        first, *rest = ((side if plain else side.to("object")).node for side in sides)
        return Code(_rebuilt(node, left=first, comparators=rest), "bool" if plain or of_objects else "object")

    def _alternatives(self, values: list[ast.expr], boxed: bool) -> list[Code]:
        codes = [self.code(value, boxed) for value in values]
        return [code.to(_common(codes)) for code in codes]

    def _boolop(self, node: ast.BoolOp, boxed: bool) -> Code:
        codes = self._alternatives(node.values, boxed)
        return Code(_rebuilt(node, values=[code.node for code in codes]), codes[0].kind)

    def _ifexp(self, node: ast.IfExp, boxed: bool) -> Code:
        first, second = self._alternatives([node.body, node.orelse], boxed)
        return Code(f"({first.text} if {self.truth(node.test)} else {second.text})", first.kind)

    def _call(self, node: ast.Call, boxed: bool) -> Code:
        meant, kind = self.module.meaning(node.func), self.kind(node, boxed)
        name = meant.fullname if meant else ""
        if name == "typing.cast":
            return self.code(node.args[1], boxed).to(kind)
        if all(map(self._counted, node.args)) and all(keyword.arg for keyword in node.keywords):
            if name in self.calls.program.kernels and not node.keywords:
                return self.calls.kernel(self.code(node.func, True), self._arguments(node)).to(kind)
            if direct := self._built_in(name, node) or self._direct(name, node, kind):
                return direct
        if name.removeprefix("builtins.") in _TAKES_ALL and isinstance(first := node.args[0], ast.GeneratorExp):
            node = ast.Call(node.func, [ast.ListComp(first.elt, first.generators), *node.args[1:]], node.keywords)
        if isinstance(called := node.func, ast.Attribute) and called.attr == "append" and self._is_list(called.value):
            return Code(f"(<list?>{self.code(called.value, True).text}).append({self.code(node.args[0], True).text})")
        if name == "builtins.super" and self.function.owner:
            owner = self.calls.constant(self.module, self.function.owner.name, "object")
            return Code(f"super({owner.text}, self)")
        # Where mypy has tried a generic function's overloads, it may have kept the type of one that does not fit
        return Code(f"(<object>{ast.unparse(self.parts(node))})").to("float" if kind == "float" else "object")

    def _counted(self, argument: ast.expr) -> bool:
        """Whether it is known how many arguments it stands for."""
        if not isinstance(argument, ast.Starred):
            return True
        known = types.get_proper_type(self.module.type_of(argument.value))
        return isinstance(argument.value, ast.Name | ast.Attribute) and isinstance(known, types.TupleType)

    def _arguments(self, node: ast.Call) -> list[Code]:
        codes = []
        for given in node.args:
            if isinstance(given, ast.Starred):
                known, whole = self.module.type_of(given.value), self.code(given.value, True)
                items = cast(types.TupleType, types.get_proper_type(known)).items
                codes += [_item(whole, Code(str(place)), kind_of(item)) for place, item in enumerate(items)]
            else:
                codes.append(self.code(given))
        return codes

    def _built_in(self, name: str, node: ast.Call) -> Code | None:
        module, _, short = name.rpartition(".")
        if module not in ("builtins", "math", "_bisect") or node.keywords or not node.args:
            return None
        if short in ("len", "isinstance"):
            return Code(ast.unparse(self.parts(node)), "int" if short == "len" else "bool")
        if short == "bool":
            return Code(self.truth(node.args[0]), "bool")
        given = self._arguments(node)
        kind, listed = _common(given), ", ".join(code.text for code in given)
        if short == "bisect_right" and [code.kind for code in given] == ["object", "float"]:
            return Code(f"c_bisect({listed})", "int")
        if short == "enumerate" and len(given) == 1:
            return Code(f"enumerate({self.listed(node.args[0]).text})")
        if short == "range":
            return Code(f"range({', '.join(code.to('int').text for code in given)})")
        if kind not in ("float", "int"):
            return None
        if short in ("min", "max"):
            text = given[0].text
            for code in given[1:]:
                text = f"c_{short}_{kind}({text}, {code.text})"
            return Code(text, kind)
        if len(given) > 1:
            return None
        found = dict.fromkeys(_CHECKED, Code(f"c_checked(libm.{short}, {short!r}, {listed})", "float"))
        found |= {own: Code(f"c_whole(libm.{own}({listed}))", "int") for own in ("ceil", "floor")}
        found |= {own: Code(f"(libm.{own}({given[0].to('float').text}) != 0)", "bool") for own in ("isnan", "isfinite")}
        found |= {"int": Code(f"c_whole({listed})", "int"), "float": given[0].to("float")}
        return (found | {"abs": Code(f"abs({listed})", kind)}).get(short)

    def _direct(self, name: str, node: ast.Call, kind: Kind) -> Code | None:
        """A call that may reach a compiled function."""
        program, called, owner = self.calls.program, node.func, None
        target, methods = program.functions.get(name), list[Function]()
        if isinstance(called, ast.Attribute) and not target:
            if ast.unparse(called.value) == "super()" and self.function.owner:
                target, owner = program.inherited(self.function.owner, called.attr), Code("self")
            else:
                methods = program.methods(self.module.type_of(called.value), called.attr)
        signature = types.get_proper_type(self.module.type_of(called))
        meant = self.module.meaning(called)
        held = isinstance(signature, types.CallableType) and not signature.name and isinstance(meant, nodes.Var | None)
        bound = isinstance(called, ast.Name) and called.id in self.scope
        if not (target or methods or held or bound):
            return None
        given = self._arguments(node)
        named = {keyword.arg or "": self.code(keyword.value) for keyword in node.keywords}
        if target:
            return self.calls.call(target, [owner, *given] if owner else given, named)
        if methods and isinstance(called, ast.Attribute):
            return self.calls.dispatch(methods, called.attr, self.code(called.value, True), given, named, kind)
        return self.calls.dispatch(program.handed_round, None, self.code(called, True), given, named, kind)
