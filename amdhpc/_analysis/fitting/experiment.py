"""Forwards to its new place, until the last import has moved."""

from .observation.experiment import *  # noqa: F403
