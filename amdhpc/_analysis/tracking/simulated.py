"""A result's film, as the frames that a laboratory would have."""

import numpy as np

from ..analysis import Analysis
from .frames import Footage, frames_of


def has_trap(analysis: Analysis) -> bool:
    return any(point.settings.trap.stiffness for point in analysis.plan.points)


def filmed(analysis: Analysis, point: int) -> Footage:
    """A track for each run that lasted an exposure, labelled with the run's number."""
    run, frame, x, y = analysis.frames(point)
    settings = analysis.settings_at(point)
    force = settings.trap.stiffness * (x - settings.trap.position) if has_trap(analysis) else None
    censored = analysis.censored_tracks(point)[np.unique(run)]
    return frames_of(run, frame * settings.observe.camera.interval, x, y, force, censored)
