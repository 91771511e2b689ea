"""Normal noise, added alike to measured and simulated values, that needs no seed."""

import zlib

import numpy as np
from scipy import special

from ..observation.samples import Sample

_GOLDEN = (5**0.5 - 1) / 2


def evenly_blurred(sample: Sample, blur: float) -> Sample:
    """The noise is spread evenly over the sorted values, and so adds no scatter to any count."""
    if not blur:
        return sample
    sample = sample.part(np.argsort(sample.values))
    shares = (0.5 + _GOLDEN * (np.arange(len(sample.values)) - len(sample.values) // 2)) % 1
    return sample._replace(values=sample.values + blur * special.ndtri(shares))


def blurred(sample: Sample, blur: float) -> Sample:
    """The noise is independent, as the likelihood takes the runs to be.

    Each value seeds its own, so that the order of the rows does not matter, and one more row leaves
    the others as they were.
    """
    if not blur:
        return sample
    sample = sample.part(np.argsort(sample.values))
    distinct, counts = np.unique(sample.values.astype("<f4"), return_counts=True)
    noise = [
        np.random.default_rng(zlib.crc32(value.tobytes())).normal(size=count)
        for value, count in zip(distinct, counts, strict=True)
    ]
    return sample._replace(values=sample.values + blur * np.concatenate(noise))
