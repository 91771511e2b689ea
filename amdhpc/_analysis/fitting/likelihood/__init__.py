"""How well the model explains the measured runs, and where it does so best."""
