"""The simulated runs as a smooth function of the keys."""
