"""The still figures of a result, or of several over each other."""
