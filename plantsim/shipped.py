"""The example plants and weather that come with the package."""

from pathlib import Path

from plantsim.errors import InputError
from plantsim.writing import is_edited, recorded_in, write_recorded


def examples_folder() -> Path:
    """Holds `plants` and `weather`: inside an installed package, or beside it in a checkout."""
    packed = Path(__file__).parent / "examples"
    return packed if packed.is_dir() else Path(__file__).parent.parent


def copy_examples(directory: Path) -> None:
    """The copies can be edited even where the package is read-only. Edited ones stay, and the error names them."""
    edited: list[Path] = []
    for name in ("plants", "weather"):
        target, hashes = directory / name, recorded_in(directory / name)
        files = {
            path.name: path.read_bytes() for path in sorted((examples_folder() / name).iterdir()) if path.is_file()
        }
        own = [file for file, content in files.items() if is_edited(target / file, hashes.get(file), content)]
        write_recorded(target, {file: content for file, content in files.items() if file not in own})
        edited += [target / file for file in own]
    if edited:
        raise InputError(
            f"These differ from the examples and are kept as they are: {', '.join(map(str, edited))}. "
            "The other examples are copied. For fresh copies of these too, rename them or choose another folder."
        )
