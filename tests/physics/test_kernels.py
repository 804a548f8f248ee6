"""A kernel's cached code follows the source of what it calls."""

import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from numba.core.caching import CacheImpl

from plantsim.physics.kernels import kernel, subkernel
from tests.helpers import ROOT

KERNEL = "from plantsim.physics.kernels import kernel\n{}\n@kernel()\ndef {}():\n    return {}\n"


def test_the_cache_follows_the_contents_of_imported_modules_only(tmp_path):
    package = tmp_path / "sample"
    package.mkdir()
    files = {
        "__init__": "",
        "constants": "VALUE = 1\n",
        "inner": KERNEL.format("from .constants import VALUE", "value", "VALUE"),
        "outer": KERNEL.format("from sample import (\n    inner as other,\n)", "twice", "2 * other.value()"),
    }

    def result_and_hits(**changes):
        for name, text in (files | changes).items():
            (package / f"{name}.py").write_text(text)
        code = "from sample.outer import twice; print(twice(), len(twice.stats.cache_hits))"
        env = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (ROOT, tmp_path)))}
        return subprocess.check_output([sys.executable, "-B", "-c", code], env=env, text=True).split()

    assert result_and_hits() == ["2", "0"]
    assert result_and_hits(unrelated="VALUE = 3\n") == ["2", "1"]
    assert result_and_hits(constants="VALUE = 5\n") == ["10", "0"]


def test_a_kernel_runs_where_no_cache_can_be_written(monkeypatch):
    monkeypatch.setattr(CacheImpl, "_locator_classes", [])
    assert kernel()(lambda x: 2 * x)(1.5) == pytest.approx(3)


def test_no_kernel_uses_numbas_own_cache():
    assert not [path for path in (ROOT / "plantsim").rglob("*.py") if "cache=True" in path.read_text(encoding="utf-8")]


def test_a_damaged_cache_is_compiled_again_and_that_is_said(tmp_path):
    (tmp_path / "sample.py").write_text(KERNEL.format("", "value", "7"))
    code = "from plantsim.progress import on_compiling; on_compiling.append(lambda: print('compiling')); "
    command = [sys.executable, "-B", "-c", code + "import sample; print(sample.value())"]
    env = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (ROOT, tmp_path))), "NUMBA_CACHE_DIR": str(tmp_path)}
    printed = [subprocess.check_output(command, env=env, text=True).split()]
    next(tmp_path.rglob("*.nbi")).write_bytes(b"damaged")
    printed += [subprocess.check_output(command, env=env, text=True).split() for _ in range(2)]
    assert printed == [["compiling", "7"], ["compiling", "7"], ["7"]]


@subkernel()
def _share(values, place):
    return values[place] / values[-1]


def test_a_subkernel_is_plain_python_outside_a_kernel():
    assert _share([Fraction(1), Fraction(3)], place=0) == Fraction(1, 3)


def test_a_subkernel_is_compiled_once_and_keeps_its_own_options(monkeypatch):
    monkeypatch.setattr(CacheImpl, "_locator_classes", [])
    both = kernel(allocates=False, error_model="numpy")(lambda values: _share(values, 0) + _share(values, 1))
    assert both(np.array([1.0, 2.0, 4.0])) == 0.75
    assert len(_share._compiled.signatures) == 1
    with pytest.raises(ZeroDivisionError):
        both(np.zeros(3))
