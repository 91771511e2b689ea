"""Running a job on one process or on many. Ranks other than 0 import only the light modules."""
