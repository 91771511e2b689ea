"""What keeps the manual true. docs/methods/code.md tells how to write a page."""
