"""Writing a figure to a file."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from .._base.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SUFFIXES = (".png", ".pdf", ".svg", ".eps", ".jpg", ".jpeg", ".tif", ".tiff")


def require_figure_name(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"-o: {path} is no name for a figure; end it in .png, .pdf or .svg")


def save_figure(figure: "Figure", path: Path) -> None:
    require_figure_name(path)
    try:
        figure.savefig(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; choose another -o") from None


def save_into(figure: "Figure", folder: Path, name: str, formats: Sequence[str]) -> list[Path]:
    paths = [folder / f"{name}.{suffix}" for suffix in formats]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path in paths:
            figure.savefig(path)
            _keep_layout(figure)
    except OSError as error:
        raise InputError(f"cannot write in {folder}: {error.strerror}; choose another -o") from None
    return paths


def _keep_layout(figure: "Figure") -> None:
    """With any engine, even "none", matplotlib draws each file twice."""
    import matplotlib as mpl

    with mpl.rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
        figure.set_layout_engine(None)
