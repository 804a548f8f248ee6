"""Write files so that a failure leaves the earlier ones whole, and no edit of the user's is lost."""

import hashlib
import json
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO

from plantsim.errors import InputError

SCRATCH, LOCK = ".writing-", ".writing-lock"
RECORD = ".plantsim-written.json"  # the hashes of files that belong to no result folder
ABANDONED = 3600.0  # s, after which a scratch folder that was never locked has no owner


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def encoded(name: str, text: str | bytes) -> bytes:
    """The byte-order mark lets Excel show names beyond ASCII."""
    if isinstance(text, bytes):
        return text
    return text.encode("utf-8-sig" if name.endswith(".csv") and not text.isascii() else "utf-8")


def is_edited(path: Path, recorded: str | None, coming: bytes | None = None) -> bool:
    """Whether replacing it with `coming` could lose anything. A file that cannot be read counts as edited."""
    try:
        content = path.read_bytes()
    except OSError:
        return path.exists()
    return digest(content) != recorded and content != coming


def set_aside(path: Path, reason: str) -> None:
    """Move a file to a free name beside it, and tell the user."""
    names = (path.with_name(f"{path.stem}.kept-{number}{path.suffix}") for number in count(1))
    kept = path.rename(next(name for name in names if not os.path.lexists(name)))
    print(f"warning: {path} {reason}, so it is kept as {kept}", file=sys.stderr)


def replace_files(directory: Path, texts: Mapping[str, str | bytes], aside: Mapping[str, str] | None = None) -> None:
    """All files are written in full before the first takes its place. `aside` says why some old ones are kept."""
    target = directory
    try:
        directory.mkdir(parents=True, exist_ok=True)
        with scratch_in(directory) as scratch:
            for name, text in texts.items():
                target = directory / name
                (scratch / name).write_bytes(encoded(name, text))
                if target.exists():
                    target.open("ab").close()  # fails now if a spreadsheet has it open
            for name in texts:
                target = directory / name
                if aside and name in aside:
                    set_aside(target, aside[name])
                (scratch / name).replace(target)
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {error.strerror or error}.") from None


def recorded_in(directory: Path) -> dict[str, str]:
    """The hashes that `write_recorded` left in a folder."""
    try:
        return dict(json.loads((directory / RECORD).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def write_recorded(directory: Path, texts: Mapping[str, str | bytes]) -> None:
    """Write loose files and note their hashes. A file in the way that plantsim did not write so is set aside."""
    contents, hashes = {name: encoded(name, text) for name, text in texts.items()}, recorded_in(directory)
    edited = [n for n, new in contents.items() if is_edited(directory / n, hashes.get(n), new)]
    hashes |= {name: digest(content) for name, content in contents.items()}
    clear_scratch(directory)
    aside = dict.fromkeys(edited, "is not known to be as plantsim wrote it")
    replace_files(directory, {**contents, RECORD: json.dumps(hashes, indent=2) + "\n"}, aside)


@contextmanager
def scratch_in(directory: Path) -> Iterator[Path]:
    """A folder with a lock, which the system lets go however this process ends."""
    scratch = Path(tempfile.mkdtemp(dir=directory, prefix=SCRATCH))
    try:
        with (scratch / LOCK).open("wb", buffering=0) as lock:
            if _take(lock):
                lock.write(b"locked")
            yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def clear_scratch(directory: Path) -> None:
    """Remove the scratch folders of killed runs, and leave those of running ones."""
    for scratch in directory.glob(f"{SCRATCH}*"):
        with suppress(OSError):
            if _is_abandoned(scratch):
                shutil.rmtree(scratch)


def _is_abandoned(scratch: Path) -> bool:
    if (scratch / LOCK).is_file() and (scratch / LOCK).stat().st_size:
        with (scratch / LOCK).open("r+b") as lock:
            return _take(lock)
    # Its owner may be about to lock it, or be on a disk that has no locks
    return time.time() - scratch.stat().st_mtime > ABANDONED


def _take(lock: BinaryIO) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True
