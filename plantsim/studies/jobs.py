"""A simulation packed by value, so that it runs on a machine that shares no disk, and its packed answer."""

import hashlib
import io
import json
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, fields
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from plantsim.errors import InputError, SimulationError
from plantsim.parameters.groups import Parameters
from plantsim.physics import FloatArray
from plantsim.plant.loading import load
from plantsim.plant.patching import node_of
from plantsim.plant.plant import Plant
from plantsim.plant.source import UNFILED, Source
from plantsim.results.outcome import Outcome
from plantsim.results.simulation import run_plant
from plantsim.runs.journal import Journal
from plantsim.runs.parties import Party
from plantsim.studies.samples import Sample, sampled_year
from plantsim.version import __version__
from plantsim.weather import Weather

JOURNALS, LEFT_OUT = ("journal", "settled"), ("hourly", "settled_hourly", "details", "baseline")
# The endings of the keys of `economics` that a plan, or its gain, hangs on
STEERING = ("price", "prices", "periods", "heating_values", "demand_charge", "currency", "availability")


@dataclass(frozen=True)
class Job:
    """All that the physics depends on, and no price unless it has `dispatch`."""

    text: str  # the plant, as JSON
    files: dict[str, bytes]
    weather: Weather
    step: str | None
    version: str
    samples: tuple[Sample, ...] = ()  # which run in place of the whole weather

    def key(self) -> str:
        """Equal for equal inputs and equal code, wherever the files lie."""
        weather = self.weather
        digest = hashlib.sha256(repr((_code(), self.text, self.step, self.files, bool(self.samples))).encode())
        for entry in fields(weather):
            if entry.name not in ("path", "settings", "description"):
                value = getattr(weather, entry.name)
                digest.update(value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode())
        return digest.hexdigest()[:32]


@cache
def _code() -> str:
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def job_of(plant: Plant, weather: Weather, step: str | None) -> Job:
    data = plant.to_data()
    keys = ("version", "plugins", "components", "connections", "controls", "output")
    physics = {key: data[key] for key in keys if key in data}
    for component in physics["components"].values():
        component.pop("cost", None)
    paths = [*plant.plugins, *(path for part in plant.components.values() for path in paths_in(part.parameters))]
    if plant.dispatch and plant.dispatch.method == "optimal" and plant.economics:
        prices = {key: value for key, value in data["economics"].items() if key.endswith(STEERING)}
        physics |= {"dispatch": data["dispatch"], "economics": prices}
        paths += paths_in(plant.economics)
    names = {str(path): f"{place}/{path.name}" for place, path in enumerate(paths)}
    files = {name: Path(path).read_bytes() for path, name in names.items()}
    return Job(json.dumps(renamed(physics, names), ensure_ascii=False), files, weather, step, __version__)


def paths_in(value: object) -> Iterator[Path]:
    if isinstance(value, Path):
        yield value
    elif isinstance(value, Parameters | dict | tuple | list):
        inner = vars(value) if isinstance(value, Parameters) else value
        for item in inner.values() if isinstance(inner, dict) else inner:
            yield from paths_in(item)


def renamed(data: Any, names: dict[str, str]) -> Any:
    if isinstance(data, dict):
        return {key: renamed(item, names) for key, item in data.items()}
    if isinstance(data, list):
        return [renamed(item, names) for item in data]
    return names.get(data, data) if isinstance(data, str) else data


def execute(job: Job) -> bytes:
    """What a worker does. A fault of the plant is an answer too, since it would come again."""
    if job.version != __version__:
        raise RuntimeError(f"a worker has plantsim {__version__}, and the study has {job.version}")
    with tempfile.TemporaryDirectory(prefix="plantsim-") as folder:
        for name, content in job.files.items():
            Path(folder, name).parent.mkdir(exist_ok=True)
            Path(folder, name).write_bytes(content)
        try:
            source = Source(Path(folder, "plant.yaml"), root := node_of(json.loads(job.text), UNFILED), root)
            plant = load(source, None, None, allow_plugins=True)  # the study has had the user's leave
            if job.samples:
                return _packed(sampled_year(plant, job.weather, job.samples, job.step))
            return _packed(run_plant(plant, job.weather, job.step))
        except (InputError, SimulationError) as error:
            return _zipped({"error": str(error).replace(folder, "")}, {})


def _packed(outcome: Outcome) -> bytes:
    journals = {key: journal for key in JOURNALS if (journal := getattr(outcome, key)) is not None}
    plain = {key: value for key, value in vars(outcome).items() if key not in (*JOURNALS, *LEFT_OUT)}
    plain |= {key: list(journal.entries) for key, journal in journals.items()}
    plain |= {"start": outcome.start.isoformat(), "parties": {key: vars(each) for key, each in outcome.parties.items()}}
    arrays = {}
    if outcome.settled is not None:
        plain["rejoined"] = shared = _shared_steps(outcome.journal, outcome.settled)
        own = len(outcome.settled["time"]) - shared
        journals["settled"] = Journal({key: values[:own] for key, values in outcome.settled.entries.items()})
    for key, journal in journals.items():
        arrays[key], arrays[f"{key}_changes"], plain[f"{key}_rows"] = _squeezed(journal)
        plain[f"{key}_steps"] = len(journal["time"])
    return _zipped(plain, arrays)


def _shared_steps(first: Journal, settled: Journal) -> int:
    """How many steps end both alike, as all do once a repeat has rejoined the first year. Each keeps one of its own."""
    count = min(len(first["time"]), len(settled["time"])) - 1
    for key in settled.entries:
        differ = np.flatnonzero(_last(first[key], count) != _last(settled[key], count))
        count -= int(differ[-1]) + 1 if differ.size else 0
    return count


def _last(values: FloatArray, count: int) -> FloatArray:
    return values[len(values) - count :]


def _squeezed(journal: Journal) -> tuple[FloatArray, Any, list[int]]:
    """Equal entries are kept once, and of each only the values that change. This is exact, and quicker than zlib."""
    places: dict[bytes, int] = {}
    rows = [places.setdefault(np.asarray(own, np.float64).tobytes(), len(places)) for own in journal.entries.values()]
    bits = np.frombuffer(b"".join(places), np.uint64)
    changes = np.append(True, bits[1:] != bits[:-1])
    return bits[changes].view(np.float64), np.packbits(changes), rows


def _spread(values: FloatArray, changes: Any, rows: list[int], steps: int) -> list[FloatArray]:
    places = np.unpackbits(changes, count=(max(rows) + 1) * steps).astype(np.intp)
    places[0] = 0
    table = values.take(np.cumsum(places, out=places)).reshape(-1, steps)
    return [table[row] for row in rows]


def _zipped(plain: dict[str, Any], arrays: dict[str, Any]) -> bytes:
    buffer = io.BytesIO()
    np.savez(buffer, plain=np.frombuffer(json.dumps(plain).encode(), np.uint8), **arrays)
    return buffer.getvalue()


def unpacked(answer: bytes) -> Outcome | str:
    """The outcome, with its accounts but no hours; or the error."""
    with np.load(io.BytesIO(answer), allow_pickle=False) as arrays:
        plain = json.loads(arrays["plain"].tobytes())
        if "error" in plain:
            return str(plain["error"])
        for key in JOURNALS:
            if plain.setdefault(key) is not None:
                shape = plain.pop(f"{key}_rows"), plain.pop(f"{key}_steps")
                table = _spread(arrays[key], arrays[f"{key}_changes"], *shape)
                plain[key] = Journal(dict(zip(plain[key], table, strict=True)))
    if shared := plain.pop("rejoined", 0):
        first, own = plain["journal"], plain["settled"].entries
        plain["settled"] = Journal({key: np.concatenate([own[key], _last(first[key], shared)]) for key in own})
    plain["start"] = datetime.fromisoformat(plain["start"])
    plain["parties"] = {name: Party(**party) for name, party in plain["parties"].items()}
    return Outcome(**plain, hourly=pd.DataFrame(), settled_hourly=None, details={})
