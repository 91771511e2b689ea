"""Forwards to its new place, until the last import has moved."""

from .model.keys import *  # noqa: F403
