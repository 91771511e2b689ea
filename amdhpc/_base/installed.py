"""Lets unbuilt sources use the kernels of an installed copy, if its Python is the very same."""

import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

_OURS = Path(__file__).parents[1]


def compiled_folders(stage: str) -> list[str]:
    copy = _built_copy()
    return [str(copy / stage)] if copy and not _difference_from(copy) else []


def why_no_kernel(error: ImportError) -> str:
    if (copy := _built_copy()) and (name := _difference_from(copy)):
        return (
            f"Python takes the unbuilt sources in {_OURS} for the package, and they differ from "
            f"the installed copy in {copy} ({name}). Install them with 'pip install .', or use "
            "that copy: type 'amdhpc' for 'python -m amdhpc', or work in another folder"
        )
    return (
        f"amdhpc is not compiled for this Python ({error}). In the source folder, run "
        "'pip install .', or build it in place with 'make setup'"
    )


def _is_built(package: Path) -> bool:
    return any((package / "_kernel" / f"generic{end}").exists() for end in EXTENSION_SUFFIXES)


def _built_copy() -> Path | None:
    """The package that would have been imported but for ours, if ours is not built."""
    if _is_built(_OURS):
        return None
    return next(filter(_is_built, (Path(entry, _OURS.name) for entry in sys.path)), None)


def _difference_from(copy: Path) -> Path | None:
    for ours in sorted(_OURS.rglob("*.py")):
        name = ours.relative_to(_OURS)
        if not all(part.isidentifier() for part in name.with_suffix("").parts):
            continue  # an editor's backup
        if not (copy / name).exists() or (copy / name).read_bytes() != ours.read_bytes():
            return name
    return None
