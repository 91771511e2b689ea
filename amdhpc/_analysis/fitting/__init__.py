"""Estimates of swept keys from measured values. docs/methods/fitting.md gives the method."""
