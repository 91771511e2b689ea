"""Tracks through given corners."""

import numpy as np

import amdhpc
from amdhpc._analysis.tracking.frames import frames_of


def through(*corners, interval=0.1):
    """The time, x and y of frames without blur or noise. A corner is (time, x, y)."""
    times, *axes = np.transpose(corners).astype(float)
    time = np.arange(round(times[-1] / interval) + 1) * interval
    return np.array([time, *(np.interp(time, times, axis) for axis in axes)])


def tracks_of(*paths, censored=None):
    track = np.repeat(np.arange(len(paths)), [path.shape[1] for path in paths])
    return amdhpc.Tracks(frames_of(track, *np.hstack(paths), censored=censored))


def trace_of(time, force):
    return amdhpc.Tracks(frames_of(np.zeros(len(time), int), time, force=force))
