"""From a user's file or arrays, and options, to an Experiment."""
