"""Made-up parts of a fit."""

from types import SimpleNamespace

import numpy as np

from amdhpc._analysis.fitting.likelihood.landscape import landscape_of
from amdhpc._analysis.fitting.model.designs import Design
from amdhpc._analysis.fitting.model.keys import Key
from amdhpc._analysis.fitting.observation.samples import Sample
from amdhpc._input.kinds import Quantity


def sample_of(ended, cut=()):
    return Sample.of(np.append(ended, cut), np.arange(len(ended) + len(cut)) >= len(ended))


def exponential(mean, runs):
    """Evenly spaced quantiles: a sample without noise."""
    return -mean * np.log((np.arange(runs) + 0.5) / runs)


def key_of(values, name="size", least=-1e9, most=1e9, multiple=0, logarithmic=False):
    kind = Quantity(least, most, "nm")
    return Key(("bead", *name.split(".")), kind, np.array(values, float), multiple, logarithmic)


def landscape(cost, keys=1):
    """`cost` takes an array for each key."""
    return landscape_of(lambda places: cost(*places.T), keys)


def design_of(*keys):
    return Design(np.arange(len(keys[0].values)), list(keys), np.ones(len(keys)), np.zeros(0))


def surface_of(log_hazards, covariance):
    """`log_hazards` takes an array for each key, and gives one for each bin."""

    def at(places):
        spread = np.broadcast_to(covariance, (len(places), *np.shape(covariance)))
        return np.column_stack(log_hazards(*places.T)), spread

    return SimpleNamespace(at=at)
