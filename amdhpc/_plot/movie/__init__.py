"""The movie of a run. Only `stage` and its views import matplotlib."""
