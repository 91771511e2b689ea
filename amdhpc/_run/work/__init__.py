"""Sharing out the runs: rank 0 hands them out, and workers compute them."""
