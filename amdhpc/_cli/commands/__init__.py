"""A file for each command, with its add_arguments and execute.

Its --help is made of PURPOSE (a line), DETAILS (further sentences) and EXAMPLES (command lines).
Every rank loads them all to parse its arguments, so each imports what it needs inside execute.
"""
