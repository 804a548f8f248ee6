"""One Python function as a C function of Cython's."""

import ast
from collections.abc import Iterator

from mypy import nodes

from compiler.calls import path_to
from compiler.code import C_TYPES, Code, heading
from compiler.expressions import Expressions
from compiler.program import Kind, kind_of


def _in_scope(node: ast.AST) -> Iterator[ast.AST]:
    """All that is inside it, but for what binds names of its own."""
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.comprehension) and child is node.target):
            yield child
            if not isinstance(child, ast.FunctionDef | ast.Lambda):
                yield from _in_scope(child)


def _set_by_cython(node: ast.AST) -> list[ast.AST]:
    """The targets that it would fill itself, from objects, cutting a float short if one were declared an integer."""
    if isinstance(node, ast.For):
        called = ast.unparse(node.iter.func) if isinstance(node.iter, ast.Call) else ""
        counted = node.target.elts[0] if called == "enumerate" and isinstance(node.target, ast.Tuple) else None
        return [] if called == "range" else [name for name in ast.walk(node.target) if name is not counted]
    return list(ast.walk(node)) if isinstance(node, ast.Tuple) and not _unstarred(node) else []


def _line(text: str) -> ast.stmt:
    return ast.Expr(ast.Name(text))


class Statements(Expressions):
    def translate(self, name: str) -> str:
        function = self.function
        body = ast.unparse(ast.Module(self._body(function.syntax, function.parameters, function.returns), []))
        lines = [
            heading(name, [Code(*own) for own in function.parameters.items()], function.returns),
            *body.splitlines(),
        ]
        return f"# {function.definition.fullname}\n" + "\n    ".join(lines)

    def _body(self, syntax: ast.FunctionDef, parameters: dict[str, Kind], returns: Kind) -> list[ast.stmt]:
        outer = self.scope, getattr(self, "own", {}), getattr(self, "returns", returns)
        self.own = {name: kind for name, kind in self._variables(syntax).items() if name not in parameters}
        self.scope, self.returns = self.scope.new_child(parameters).new_child(self.own), returns
        body = self._block(syntax.body[bool(ast.get_docstring(syntax)) :]) or [ast.Pass()]
        declared = [_line(f"cdef {C_TYPES[kind]} {name} = 0") for name, kind in self.own.items() if kind != "object"]
        self.scope, self.own, self.returns = outer
        return declared + body

    def _variables(self, syntax: ast.FunctionDef) -> dict[str, Kind]:
        found: dict[str, Kind] = {}
        shared = {name for node in _in_scope(syntax) if isinstance(node, ast.Nonlocal) for name in node.names}
        unpacked = {name for node in _in_scope(syntax) for name in _set_by_cython(node)}
        for node in _in_scope(syntax):
            if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load) and node.id not in shared:
                kind = kind_of(meant.type) if isinstance(meant := self.module.meaning(node), nodes.Var) else "object"
                kind = "object" if kind == "int" and node in unpacked else kind
                found[node.id] = kind if found.get(node.id, kind) == kind else "object"
            elif isinstance(node, ast.FunctionDef | ast.ExceptHandler) and node.name:
                found[node.name] = "object"
        return found

    def _block(self, statements: list[ast.stmt]) -> list[ast.stmt]:
        return [line for statement in statements for line in self._statement(statement)]

    def _statement(self, node: ast.stmt) -> list[ast.stmt]:
        if isinstance(node, ast.Assign):
            return self._assign(node.targets, node.value)
        if isinstance(node, ast.AnnAssign):
            return self._assign([node.target], node.value) if node.value else [ast.Pass()]
        if isinstance(node, ast.AugAssign) and (plain := self._update(node)):
            return plain
        if isinstance(node, ast.Return) and node.value:
            return [ast.Return(self.code(node.value, self.returns == "object").to(self.returns).node)]
        if isinstance(node, ast.FunctionDef):
            names = [argument.arg for argument in node.args.args]
            body = ast.unparse(ast.Module(self._body(node, dict.fromkeys(names, "object"), "object"), []))
            assert not (node.args.defaults or node.args.kwonlyargs or node.decorator_list), node.name
            shell = ast.parse(f"def {node.name}({', '.join(names)}): pass").body[0]
            vars(shell).update(body=list(map(_line, body.splitlines())))
            return [shell]
        return [self._compound(node)]

    def _compound(self, node: ast.AST) -> ast.stmt:
        blocks = {name: own for name in ("body", "orelse", "finalbody", "handlers") if (own := getattr(node, name, []))}
        vars(node).update({name: [] for name in blocks})
        twin = self.parts(node)
        vars(node).update(blocks)
        vars(twin).update({name: self._block(own) for name, own in blocks.items()})
        return twin

    def _temporary(self, value: Code, lines: list[ast.stmt]) -> Code:
        name = f"c_{len(self.scope.maps)}_{len(self.own)}"
        self.own[name] = value.kind
        lines += [_line(f"{name} = {value.text}")] if value.text else []
        return Code(name, value.kind)

    def _assign(self, targets: list[ast.expr], value: ast.expr) -> list[ast.stmt]:
        """As in Python: all of the right side first, and then the targets from the left."""
        lines: list[ast.stmt] = []
        first, together = targets[0], len(targets) == 1
        if together and isinstance(first, ast.Tuple) and isinstance(value, ast.Tuple) and _unstarred(first, value):
            values = [self._temporary(self._for(*pair), lines) for pair in zip(first.elts, value.elts, strict=True)]
            targets = first.elts
        else:
            code = self._for(first, value)
            values = [code] if together else [self._temporary(code, lines)] * len(targets)
        for target, code in zip(targets, values, strict=True):
            self._store(target, code, lines)
        return lines

    def _for(self, target: ast.expr, value: ast.expr) -> Code:
        if isinstance(target, ast.Name):
            return self.code(value, self.scope[target.id] == "object")
        return self.code(value)

    def _store(self, target: ast.expr, value: Code, lines: list[ast.stmt]) -> None:
        if isinstance(target, ast.Attribute):
            lines.append(_line(self.calls.write(path_to(self.code(target.value, True), target.attr), value)))
        elif isinstance(target, ast.Name):
            lines.append(_line(f"{target.id} = {value.to(self.scope[target.id]).text}"))
        elif isinstance(target, ast.Tuple) and _unstarred(target):
            parts = [self._temporary(Code(""), lines) for _ in target.elts]
            lines.append(_line(f"{', '.join(part.text for part in parts)}, = {value.text}"))
            for own, part in zip(target.elts, parts, strict=True):
                self._store(own, part, lines)
        elif isinstance(target, ast.Subscript) and value.kind in ("float", "int") and (place := self._place(target)):
            whole = self.code(target.value, True).text
            lines.append(_line(f"c_put_{value.kind}({value.text}, {whole}, {place.text})"))
        else:
            lines.append(_line(f"{ast.unparse(self.parts(target))} = {value.text}"))

    def _place(self, target: ast.Subscript) -> Code | None:
        place = None if isinstance(target.slice, ast.Slice | ast.Tuple) else self.code(target.slice)
        return place if place and place.kind == "int" else None

    def _update(self, node: ast.AugAssign) -> list[ast.stmt]:
        """Nothing unless it is a number that is updated, and finding it twice does no harm."""
        lines: list[ast.stmt] = []
        if not any(isinstance(part, ast.Call | ast.NamedExpr) for part in ast.walk(node.target)):
            before = self.code(node.target)
            if before.kind != "object":
                self._store(node.target, self.arithmetic(before, node.op, self.code(node.value)), lines)
        return lines


def _unstarred(*tuples: ast.Tuple) -> bool:
    return not any(isinstance(part, ast.Starred) for own in tuples for part in own.elts)
