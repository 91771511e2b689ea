"""From a pilot's runs to a job's cost. `cost` is the way in, and nothing here reads a clock.

Whatever is in doubt is drawn many times over, and each draw gives one cost.
docs/methods/cost.md has the method.
"""
