"""Tables as lists of rows, kept in memory by their contents.

A year's rows are thousands of new lists, and every few runs these send the garbage collector over the whole heap.
"""

from functools import lru_cache
from itertools import chain

import numpy as np

MOST_VALUES = 100_000  # of a table that is kept


def rows_of(table: np.ndarray) -> list[list[float]]:
    """`table.tolist()`. Runs share the rows, so only read them; once one is changed, all are made anew."""
    if table.size <= MOST_VALUES:
        rows, values = _rows(np.asarray(table, float).tobytes(), table.shape)
        if tuple(chain.from_iterable(rows)) == values:
            return rows.copy()
        _rows.cache_clear()
    return table.tolist()


@lru_cache(maxsize=4)
def _rows(content: bytes, shape: tuple[int, ...]) -> tuple[list[list[float]], tuple[float, ...]]:
    rows = np.frombuffer(content).reshape(shape).tolist()
    return rows, tuple(chain.from_iterable(rows))
