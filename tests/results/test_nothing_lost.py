"""A second write replaces only what is as plantsim wrote it."""

import os
import shutil
from pathlib import Path

import pytest

import plantsim
from plantsim import shipped, writing
from plantsim.results import folder
from tests.helpers import ROOT, problems

RELEASED = ROOT / "tests" / "released" / "result"


@pytest.fixture(scope="module")
def result():
    return plantsim.load_result(RELEASED)


def kept(directory):
    return {path.name: path.read_bytes() for path in directory.glob("*.kept-*")}


def test_only_edited_files_are_kept(result, tmp_path, capsys):
    result.save(tmp_path, xlsx=True)
    for name in ("results.xlsx", "plant.yaml"):
        (tmp_path / name).write_text("mine")
    result.save(tmp_path)
    (tmp_path / "plant.yaml").write_text("again")
    result.save(tmp_path)
    assert kept(tmp_path) == {
        "results.kept-1.xlsx": b"mine",
        "plant.kept-1.yaml": b"mine",
        "plant.kept-2.yaml": b"again",
    }
    error = capsys.readouterr().err
    assert all(name in error for name in kept(tmp_path))


def test_an_edited_mark_is_kept(tmp_path):
    mark = tmp_path / "weather.json"
    folder.write(mark, {"site": "Bhuj"}, {"report.html": "a"})
    mark.write_text(mark.read_text().replace("Bhuj", "Mine"))
    folder.write(mark, {"site": "Bhuj"}, {"report.html": "b"})
    assert list(kept(tmp_path)) == ["weather.kept-1.json"]


def test_a_folder_without_hashes_loses_no_edit(result, tmp_path):
    out = shutil.copytree(RELEASED, tmp_path / "out")
    (out / "monthly.csv").write_text("mine")
    result.save(out)
    assert kept(out)["monthly.kept-1.csv"] == b"mine"
    assert "hourly.kept-1.csv" not in kept(out)


def test_a_failed_workbook_leaves_the_other_results(result, tmp_path, monkeypatch):
    write = Path.write_bytes

    def fill_the_disk(path, content):
        if path.suffix == ".xlsx":
            raise OSError(28, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    error = problems(result.save, tmp_path, xlsx=True)
    assert "results.xlsx: cannot be written: No space left on device. The other results are in" in error
    assert plantsim.load_result(tmp_path).summary == result.summary
    assert not list(tmp_path.glob(".writing-*"))


def test_a_loose_file_is_kept_once_it_is_edited(tmp_path):
    for text in ("a", "b"):
        writing.write_recorded(tmp_path, {"rig.csv": text})
    (tmp_path / "rig.csv").write_text("mine")
    writing.write_recorded(tmp_path, {"rig.csv": "c"})
    assert kept(tmp_path) == {"rig.kept-1.csv": b"mine"}


def test_init_renews_old_examples_and_leaves_edited_ones(tmp_path):
    plants = tmp_path / "plants"
    writing.write_recorded(plants, {"cold_store.yaml": "old", "heat_pump.yaml": "old"})
    (plants / "heat_pump.yaml").write_text("mine")
    assert "heat_pump.yaml" in problems(shipped.copy_examples, tmp_path)
    assert (plants / "heat_pump.yaml").read_text() == "mine"
    assert (plants / "cold_store.yaml").read_bytes() == (ROOT / "plants" / "cold_store.yaml").read_bytes()


def test_scratch_of_a_killed_run_goes_and_a_running_ones_stays(tmp_path):
    for name in ("killed", "old", "starting"):
        (tmp_path / f".writing-{name}").mkdir()
    (tmp_path / ".writing-killed" / writing.LOCK).write_text("locked")
    os.utime(tmp_path / ".writing-old", (0, 0))
    with writing.scratch_in(tmp_path) as running:
        os.utime(running, (0, 0))
        folder.write(tmp_path / "study.json", {}, {"cases.csv": ""})
        assert set(tmp_path.glob(".writing-*")) == {running, tmp_path / ".writing-starting"}
