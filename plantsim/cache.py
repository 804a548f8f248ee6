"""Arrays that are slow to work out, kept between runs in the user's cache folder.

An entry is named by a hash of its inputs, of plantsim's sources and of the libraries' versions, and holds a hash of
its own contents. One that is missing, damaged or cannot be written is worked out again.
"""

import hashlib
import io
import os
import re
import sys
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

VARIABLE = "PLANTSIM_CACHE"  # a folder, or "off"
MOST_BYTES = 200_000_000
MOST_ENTRIES = 1000

_OURS = re.compile(r"[0-9a-f]{64}\.arrays(\.\w+)?")
_HASH_BYTES = 32


def folder() -> Path | None:
    """None if there is to be no cache."""
    if given := os.environ.get(VARIABLE):
        return None if given.lower() == "off" else Path(os.path.expanduser(given))  # noqa: PTH111 (it never raises)
    if base := os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"):
        return Path(base, "plantsim")
    try:
        return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache") / "plantsim"
    except RuntimeError:
        return None


def remembered(inputs: Sequence[object], work: Callable[[], Sequence[np.ndarray]]) -> Sequence[np.ndarray]:
    """What `work` gives. `inputs` are all that it depends on: arrays, and values whose `repr` says all about them."""
    arrays = fetch(inputs)
    if arrays is None:
        arrays = work()
        keep(inputs, arrays)
    return arrays


def fetch(inputs: Sequence[object]) -> Sequence[np.ndarray] | None:
    with suppress(OSError, ValueError):
        if path := _path(inputs):
            content = path.read_bytes()
            if content[:_HASH_BYTES] == _seal(path, content[_HASH_BYTES:]):
                with suppress(OSError):
                    os.utime(path)  # the entries that go first are those unused for longest
                stream, arrays = io.BytesIO(content), []
                stream.seek(_HASH_BYTES)
                while stream.tell() < len(content):
                    arrays.append(np.load(stream, allow_pickle=False))
                return arrays
    return None


def keep(inputs: Sequence[object], arrays: Sequence[np.ndarray]) -> None:
    with suppress(OSError):
        if (path := _path(inputs)) is None or sum(array.nbytes for array in arrays) > MOST_BYTES // 4:
            return
        stream = io.BytesIO()
        for array in arrays:
            np.save(stream, array, allow_pickle=False)
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, scratch = tempfile.mkstemp(prefix=f"{path.name}.", dir=path.parent)
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(_seal(path, stream.getvalue()) + stream.getvalue())
            Path(scratch).replace(path)
        finally:
            Path(scratch).unlink(missing_ok=True)
        _trim(path.parent)


def _seal(path: Path, content: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + content).digest()


def _trim(place: Path) -> None:
    entries = [(entry.stat(), entry.path) for entry in os.scandir(place) if _OURS.fullmatch(entry.name)]
    total = 0
    for count, (status, path) in enumerate(sorted(entries, key=lambda entry: -entry[0].st_mtime_ns), 1):
        total += status.st_size
        if total > MOST_BYTES or count > MOST_ENTRIES:
            Path(path).unlink(missing_ok=True)


def _path(inputs: Sequence[object]) -> Path | None:
    if (place := folder()) is None:
        return None
    key = hashlib.sha256(_code())
    for part in inputs:
        if isinstance(part, np.ndarray):
            part = part.dtype, part.shape, hashlib.sha256(part.tobytes()).digest()
        key.update(repr(part).encode() + b"\0")
    return place / f"{key.hexdigest()}.arrays"


@cache
def _code() -> bytes:
    """A library is known by its place and the time of its install, since asking its version would import it."""
    stamp = hashlib.sha256(sys.version.encode())
    for path in sorted(map(str, Path(__file__).parent.rglob("[a-z_]*.*"))):
        if path.endswith((".py", ".npz", ".npy", ".csv", ".json")):
            stamp.update(Path(path).read_bytes())
    for library in ("numpy", "scipy", "numba", "pandas", "pvlib"):
        if (spec := find_spec(library)) and spec.origin:
            stamp.update(f"{spec.origin} {Path(spec.origin).stat().st_mtime_ns}".encode())
    return stamp.digest()
