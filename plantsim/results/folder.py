"""A folder of results, and the JSON mark that says which files in it are as plantsim wrote them."""

import csv
import io
import json
import re
from collections.abc import Collection, Iterable, Mapping
from datetime import timezone
from pathlib import Path
from typing import Any

import pandas as pd

from plantsim.errors import InputError
from plantsim.results.digits import lines
from plantsim.version import __version__
from plantsim.writing import clear_scratch, digest, encoded, is_edited, replace_files, set_aside

HASHES = "sha256"


def as_text(cell: str) -> str:
    """Keep a spreadsheet from reading the user's words as a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def csv_text(table: pd.DataFrame) -> str:
    """A table of numbers with its index first. Twelve digits let the books be checked from the file."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(map(as_text, [table.index.name, *table.columns]))
    labels = _stamps(table.index) if isinstance(table.index, pd.DatetimeIndex) else table.index
    rows = zip(labels, lines(table.to_numpy(dtype=float)), strict=True)
    return "".join([text.getvalue(), *(f"{label!s}{row}\n" for label, row in rows)])


def _stamps(times: pd.DatetimeIndex) -> list[str]:
    """Their `isoformat`, which is slow, and is needed only once for whole seconds at a fixed offset."""
    seconds = times.tz_localize(None).to_numpy().astype("datetime64[s]")
    if len(times) and isinstance(times.tz, timezone) and (seconds == times.tz_localize(None)).all():
        offset = times[0].isoformat()[len("2000-01-01T00:00:00") :]
        return [stamp + offset for stamp in seconds.astype(str).tolist()]
    return [time.isoformat() for time in times.to_pydatetime()]


def json_text(data: Any) -> str:
    return json.dumps(data, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def folder_name(*words: str | None) -> str:
    """The user's words, joined into one safe name."""
    return re.sub(r"[/\\:*?\"<>|]|^\.", "_", "-".join(word for word in words if word))


def check_free(directory: Path, names: Iterable[str], ours: Collection[str] = ()) -> None:
    """Refuse a folder in which these files would replace somebody else's."""
    blocker = next((path for path in (directory, *directory.parents) if path.exists()), directory)
    if not blocker.is_dir():
        raise InputError(f"{blocker}: this is a file, and results need a folder.")
    taken = [name for name in names if name not in ours and (directory / name).exists()]
    if taken:
        raise InputError(
            f"{directory}: its {', '.join(taken)} did not come from this command and would be replaced. "
            "Choose another folder."
        )


def listed_in(mark: Path) -> list[str]:
    """The files that an earlier command wrote beside its JSON `mark`, and the mark itself."""
    try:
        data = json.loads(mark.read_text(encoding="utf-8"))
        return [mark.name, *(name for name in data["files"] if name == Path(name).name)] if data["plantsim"] else []
    except (OSError, ValueError, TypeError, KeyError):
        return []


def _hashes_in(mark: Path) -> dict[str, str]:
    """By file. The mark's own is there only if it is unedited, since it is taken of the rest of the mark."""
    try:
        content = mark.read_bytes()
        data = json.loads(content)
        hashes, own = data[HASHES], data[HASHES].pop(mark.name)
        return {**hashes, mark.name: digest(content) if own == digest(json_text(data).encode()) else ""}
    except (OSError, ValueError, TypeError, KeyError, AttributeError):
        return {}


def write(mark: Path, data: Mapping[str, Any], texts: Mapping[str, str | bytes], keep: Collection[str] = ()) -> None:
    """Write `texts` beside a JSON `mark` that lists them with their hashes.

    The earlier mark's other files would mislead, and go unless they are in `keep`. One that has been edited is
    never replaced or removed, but set aside.
    """
    directory, earlier, hashes = mark.parent, listed_in(mark), _hashes_in(mark)
    check_free(directory, [*texts, mark.name], earlier)
    clear_scratch(directory)
    contents = {name: encoded(name, text) for name, text in texts.items()}
    others = [name for name in earlier if name not in (*texts, mark.name) and (directory / name).exists()]
    aside = {}
    for name in earlier:
        # A plant file may have been read back from this folder, so being equal does not show it to be unedited
        coming = None if name.endswith(".yaml") else contents.get(name)
        if is_edited(directory / name, hashes.get(name), coming):
            aside[name] = "has been edited" if name in hashes else "is from an earlier version and may have been edited"

    def marked(left: Iterable[str]) -> dict[str, str]:
        known = {name: digest(content) for name, content in contents.items()} | {n: hashes.get(n) for n in left}
        record = {**data, "plantsim": __version__, "files": list(known), HASHES: {n: h for n, h in known.items() if h}}
        record[HASHES][mark.name] = digest(json_text(json.loads(json_text(record))).encode())
        return {mark.name: json_text(record)}

    # The files that go stay listed until they are gone, so that a failure leaves them known
    replace_files(directory, {**contents, **marked(others)}, aside)
    if stale := [name for name in others if name not in keep]:
        for name in stale:
            _retire(directory / name, aside.get(name))
        replace_files(directory, marked(name for name in others if name in keep))


def _retire(path: Path, reason_to_keep: str | None) -> None:
    try:
        if reason_to_keep:
            set_aside(path, reason_to_keep)
        else:
            path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: it is out of date, and cannot be removed: {error.strerror}. The new results are written."
        ) from None
