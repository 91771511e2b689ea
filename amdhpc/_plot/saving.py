"""Writing a figure to a file."""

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
