"""Figures of results. matplotlib is imported only when one is drawn."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from .._analysis.analysis import Analysis
from .needs import require_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def all_figures(analysis: Analysis) -> "Iterator[tuple[str, Figure]]":
    require_matplotlib()
    from .results.gallery import figures_of

    return figures_of(analysis)


def save(figure: "Figure", folder: Path, name: str) -> list[Path]:
    from .style import styled

    paths = [folder / f"{name}.png", folder / f"{name}.pdf"]
    with styled():
        for path in paths:
            figure.savefig(path)
    return paths
