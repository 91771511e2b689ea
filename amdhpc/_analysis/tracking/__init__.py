"""From frames, simulated or measured, to pieces, pauses, reversals, pulls and stalls."""
