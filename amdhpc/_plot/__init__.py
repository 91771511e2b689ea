"""Figures and movies. matplotlib is imported only when one is drawn."""
