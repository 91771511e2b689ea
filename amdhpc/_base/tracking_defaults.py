"""The default rules by which tracks and pulls are read, in every command and in Python."""

PAUSE_SPEED = 100.0  # nm/s
MIN_SEGMENT = 3  # frames
THRESHOLD = 1.0  # pN
MIN_STALL = 0.1  # s
