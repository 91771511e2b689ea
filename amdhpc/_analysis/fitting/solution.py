"""Forwards to its new place, until the last import has moved."""

from .likelihood.solution import *  # noqa: F403
