from .generic import *  # noqa: F403
