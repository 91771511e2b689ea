"""A fit that simulates what it needs, in rounds that close in on the best values."""
