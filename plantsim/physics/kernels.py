"""The decorators of every compiled function: `kernel` for what Python calls often, and `subkernel` for the rest.

A kernel that makes no new array says `allocates=False`. It then counts no references, and compiles and runs faster.

numba compiles what a kernel calls, and the constants that it reads, into the kernel, but drops its cached code only
when the kernel's own file is touched. Here the cache follows the contents of that file and of all that it imports.
"""

import hashlib
import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property, update_wrapper
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys
from numba.extending import typeof_impl

from plantsim.progress import on_compiling

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Matched and not parsed, since parsing the sources would slow every start
_IMPORT = re.compile(r"\n[ \t]*+(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+(\([^)]*\)|.*)")


def kernel(**options: Any) -> Callable[[_Function], _Function]:
    """`numba.njit(**options)`, cached on disk wherever the source can be read and a cache can be written."""

    def compiled(function: _Function) -> _Function:
        if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
            return function
        dispatcher: Any = _dispatcher(function, **options)
        with suppress(OSError, RuntimeError):  # numba raises the latter when it finds no folder to write to
            dispatcher._cache = _SourceCache(function)
        return dispatcher

    return compiled


def subkernel(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Compiled into the kernels that call it, where it can make no new array, and plain Python anywhere else.

    That compiles faster than a kernel of its own, or than numba's `inline="always"`.
    """
    return lambda function: _Subkernel(function, options)


class _Subkernel:
    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        update_wrapper(self, function)
        self.function, self.options = function, options

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.function(*arguments, **named)

    @cached_property
    def numba_type(self) -> Any:
        """The dispatcher stays hidden, since a call from Python to one without a wrapper would crash."""
        self._compiled = _dispatcher(self.function, allocates=False, no_cpython_wrapper=True, **self.options)
        compile_for = self._compiled.compile
        # numba would compile it again for each integer constant that it is given
        self._compiled.compile = lambda types: compile_for(tuple(map(numba.types.unliteral, types)))
        return numba.typeof(self._compiled)


typeof_impl.register(_Subkernel)(lambda function, _: function.numba_type)


def _dispatcher(function: Callable[..., Any], allocates: bool = True, **options: Any) -> Any:
    """Every option is stated that numba would otherwise take from whichever caller happens to be compiled first."""
    stated: dict[str, Any] = {"_nrt": allocates, "fastmath": False, "error_model": "python", "forceinline": False}
    stated.update(options, no_cfunc_wrapper=True)
    return numba.njit(**stated)(function)


class _SourceCache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = _fingerprint(function.__module__)
        self._cache_file = IndexDataCacheFile(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """numba's own first imports all that it could compile, scipy's linear algebra included."""
        rtsys.initialize(target_context)
        try:
            found = self._load_overload(sig, target_context)
        except Exception:  # a damaged file can raise anything
            found = None
            with suppress(OSError):
                self.flush()
        if found is None:
            while on_compiling:
                on_compiling.pop()()
        return found

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # the disk is full, or a damaged index cannot be replaced
            super().save_overload(sig, data)


@cache
def _fingerprint(module: str) -> str:
    """A hash of a module's source, and that of each module of its package that it imports, directly or not."""
    package = Path(sys.modules[module.partition(".")[0]].__file__ or "").parent
    found: set[str] = set()
    waiting = [sys.modules[module].__file__ or ""]
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += _imports(path, package)
    return hashlib.sha256("\0".join(_source(path) for path in sorted(found)).encode()).hexdigest()


@cache
def _source(path: str) -> str:
    return Path(path).read_text(encoding="utf-8")


@cache
def _imports(path: str, package: Path) -> list[str]:
    found: list[str] = []
    home = str(package.parent)
    for origin, listed in _IMPORT.findall(f"\n{_source(path)}"):
        dots = len(origin) - len(origin.lstrip("."))
        if not dots and package.name not in (origin or listed):
            continue
        names = re.findall(r"[\w.]+", re.sub(r"#.*|\bas\s+\w+", "", listed))
        folder = str(Path(path).parents[dots - 1]) if dots else home
        for name in [origin, *(f"{origin}.{name}" for name in names)] if origin else names:
            parts = [part for part in name.split(".") if part]
            if dots or parts[:1] == [package.name]:
                found += _files(os.sep.join([folder, *parts]))  # noqa: PTH118
    return found


@cache
def _files(stem: str) -> list[str]:
    """Paths are text here, since pathlib would add 50 ms to every start."""
    return list(filter(os.path.isfile, (f"{stem}.py", f"{stem}{os.sep}__init__.py")))
