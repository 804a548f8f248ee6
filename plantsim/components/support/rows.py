"""A parameter that is a small table: a file, or its rows written in place."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, ClassVar, TypeVar

import numpy as np
from pydantic import AfterValidator, Discriminator, Tag

from plantsim.contract import FilePath, Parameters
from plantsim.errors import InputError
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.textfiles import Table

TO_SI = {"m": (1.0, 0.0), "kw": (1e3, 0.0), "c": (1.0, ZERO_CELSIUS)}  # by a column's ending: factor and offset


class Row(Parameters):
    """A subclass declares the keys of a row, and in the same order the `columns` that a file has for them."""

    columns: ClassVar[Mapping[str, tuple[float, float]]]  # the least and the most, in the column's unit

    @classmethod
    def read(cls, given: Path | Sequence["Row"]) -> FloatArray:
        """In SI: [row, key]."""
        if not isinstance(given, Path):
            return np.array([list(vars(row).values()) for row in given]).reshape(-1, len(cls.columns))
        table, columns = Table.read(given, list(cls.columns)), []
        for name, bounds in cls.columns.items():
            factor, offset = TO_SI[name.rpartition("_")[2]]
            columns.append(table.floats(name, *bounds) * factor + offset)
        return np.column_stack(columns)


def _form(value: object) -> str:
    if isinstance(value, Mapping):
        raise InputError("expected a file name or a list of rows, but got a mapping.")
    return "rows" if isinstance(value, list | tuple) else "file"


AnyRow = TypeVar("AnyRow", bound=Row)
FileOrRows = Annotated[
    Annotated[FilePath, Tag("file")] | Annotated[Sequence[AnyRow], AfterValidator(tuple), Tag("rows")],
    Discriminator(_form),
]
