"""Forwards to its new place, until the last import has moved."""

from .likelihood.landscape import *  # noqa: F403
