"""A piece of Cython, and the C type of its value."""

from __future__ import annotations

import ast
from typing import NamedTuple

from compiler.program import Kind

C_TYPES: dict[Kind, str] = {"float": "double", "int": "long long", "bool": "bint", "object": "object"}
# The value that tells a caller to look for an exception
RAISES: dict[Kind, str] = {"float": " except? -1e300", "int": " except? -99", "bool": " except -1", "object": ""}


class Code(NamedTuple):
    text: str
    kind: Kind = "object"
    path: tuple[str, ...] = ()  # of an attribute: the object from which it is reached, and the names on the way

    def to(self, kind: Kind) -> Code:
        """No conversion may lose a fraction, which a C cast would do in silence."""
        if kind == self.kind:
            return self
        if kind == "int" and self.kind != "bool":
            return Code(f"c_int({self.text})", kind)
        if kind == "float" and self.kind == "object":
            return Code(f"c_float({self.text})", kind)
        if kind == "bool" and self.kind != "object":
            return Code(f"({self.text} != 0)", kind)
        return Code(f"(<{C_TYPES[kind]}>{self.text})", kind)

    @property
    def node(self) -> ast.Name:
        """`ast.unparse` writes a name as it stands, so any text can pass for one."""
        return ast.Name(self.text)


def heading(name: str, parameters: list[Code], returns: Kind) -> str:
    listed = ", ".join(f"{C_TYPES[own.kind]} {own.text}" for own in parameters)
    return f"cdef {C_TYPES[returns]} {name}({listed}){RAISES[returns]}:"
