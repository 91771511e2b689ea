"""Forwards to its new place, until the last import has moved."""

from .observation.simulated import *  # noqa: F403
