"""Write files so that a failure leaves the earlier ones whole, and nobody else's are lost."""

import csv
import io
import json
import re
import tempfile
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from plantsim.errors import InputError
from plantsim.version import __version__


def as_text(cell: str) -> str:
    """Keep a spreadsheet from reading the user's words as a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def csv_text(table: pd.DataFrame) -> str:
    """A table of numbers with its index first. Twelve digits let the books be checked from the file."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(map(as_text, [table.index.name, *table.columns]))
    is_time = isinstance(table.index, pd.DatetimeIndex)
    labels = [label.isoformat() for label in table.index.to_pydatetime()] if is_time else table.index
    line = "%s" + ",%.12g" * len(table.columns) + "\n"
    rows = (table.to_numpy(dtype=float) + 0.0).tolist()  # adding zero turns -0 into 0
    text.writelines(line % (label, *row) for label, row in zip(labels, rows, strict=True))
    return text.getvalue()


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


def write(mark: Path, data: Mapping[str, Any], texts: Mapping[str, str | bytes], keep: Collection[str] = ()) -> None:
    """Write `texts` beside a JSON `mark` that lists them. The earlier mark's other files would mislead, and go."""
    directory, earlier = mark.parent, listed_in(mark)
    check_free(directory, [*texts, mark.name], earlier)
    files = [*texts, *(name for name in earlier if name in keep and name not in texts)]
    replace_files(directory, {**texts, mark.name: json_text({**data, "plantsim": __version__, "files": files})})
    for name in set(earlier) - {*files, mark.name}:
        try:
            (directory / name).unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"{directory / name}: it is out of date, and cannot be removed: {error.strerror}."
            ) from None


def replace_files(directory: Path, texts: Mapping[str, str | bytes]) -> None:
    """All files are written in full before the first takes its place."""
    try:
        directory.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=directory, prefix=".writing-") as scratch:
            for name, text in texts.items():
                # The mark lets Excel show names beyond ASCII
                marked = name.endswith(".csv") and not text.isascii()
                content = text if isinstance(text, bytes) else text.encode("utf-8-sig" if marked else "utf-8")
                Path(scratch, name).write_bytes(content)
                if (directory / name).exists():
                    (directory / name).open("ab").close()  # fails now if a spreadsheet has it open
            for name in texts:
                Path(scratch, name).replace(directory / name)
    except OSError as error:
        raise InputError(f"{error.filename or directory}: cannot be written: {error.strerror}.") from None
