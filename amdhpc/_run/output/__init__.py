"""A job's output: opening it, and publishing the result."""
