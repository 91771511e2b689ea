"""Forwards to its new place, until the last import has moved."""

from .observation.film import *  # noqa: F403
