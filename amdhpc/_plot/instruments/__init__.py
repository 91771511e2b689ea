"""The figures of ``amdhpc tracks`` and ``amdhpc stalls``. matplotlib is imported only to draw."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..._analysis.tracking.findings import Motion, Pulls
from ..needs import require_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def sketch_of(found: Motion | Pulls, label: str = "") -> Any:
    """All that is drawn of one point or file, so that its frames need not be kept."""
    require_matplotlib()
    from .motion import motion_sketch
    from .pulls import pull_sketch

    return motion_sketch(found, label) if isinstance(found, Motion) else pull_sketch(found, label)


def figure_of(sketches: Sequence[Any]) -> "Figure":
    """The sketches are all of one kind."""
    from .motion import MotionSketch, motion_figure
    from .pulls import pull_figure

    return (motion_figure if isinstance(sketches[0], MotionSketch) else pull_figure)(sketches)
