"""Bounds on a job, far above real use, so that no input can exhaust time or memory."""

POINTS = 10_000
RUNS = 100_000_000  # over all points
MOTORS = 100_000  # on one bead
SPECIES = 8
CROSSINGS = 16
NAME_CHARACTERS = 80
CHOSEN_RUNS = 100
STEPS = 10**14  # of one run
HISTOGRAM_CELLS = 2_000_000  # bins times points
FRAMES = 1_000_000_000  # of the camera, if every run lasted as long as it may be filmed
FRAMES_OF_A_RUN = 2_000_000  # a run holds its own in memory until it ends
TRAJECTORY_ROWS = 5_000_000  # frames times (1 + likely bound motors), over all traced runs
ALL_TRAJECTORIES = 10_000  # with `runs: all`, over all points; each is a group of the result file
