"""The runs that points with a target_error will take."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..._base.arrays import Floats, Integers
from ..stopping import FEWEST_RUNS, runs_and_looks
from .chance import DRAWS
from .pilots import Candidate, Pilot, Trial

_FEW_LENGTHS, _MOST_LENGTHS = 30, 4000
_RUNS_DOUBT = 0.15  # the spread of the logarithm of the runs that a target takes
_TARGET_DRAWS = 20  # each of which serves for many


def runs_needed(
    pilot: Pilot, owners: Integers, steps: Floats, random: np.random.Generator
) -> tuple[Floats, Floats]:
    """Draws of each candidate's runs, and of the looks at its target, before which lanes idle."""
    most = np.array([one.runs for one in pilot.candidates], float)
    runs, looks = np.tile(most, (DRAWS, 1)), np.ones((DRAWS, len(most)))
    if not any(one.target for one in pilot.candidates):
        return runs, looks
    for draw, samples in enumerate(_lengths(pilot, owners, steps[:_TARGET_DRAWS])):
        own = slice(draw, None, _TARGET_DRAWS)
        runs[own], looks[own], spreads = _to_targets(pilot.candidates, samples, random)
        runs[own] *= np.exp(random.normal(size=(len(runs[own]), 1)) * spreads)
    fewest = FEWEST_RUNS / np.array([one.bundle for one in pilot.candidates])
    return np.minimum(np.maximum(runs, fewest), most), looks


def _to_targets(
    candidates: Sequence[Candidate], samples: Sequence[Floats], random: np.random.Generator
) -> Floats:
    """Rows of runs, looks and the doubt of the runs. A point with few trials is like the others."""
    landed = [own[~np.isnan(own)] for own in samples]
    scaled = [own / np.abs(own).mean() for own in landed if len(own) > 3 and own.any()]
    pooled = np.concatenate([[], *(own * (1 if own.sum() > 0 else -1) for own in scaled)])
    if blind := len(pooled) < _FEW_LENGTHS / 3:
        pooled = random.exponential(size=_FEW_LENGTHS)
    pooled = random.choice(pooled, min(len(pooled), _MOST_LENGTHS))
    landing = (sum(map(len, landed)) + 0.5) / (sum(map(len, samples)) + 0.5)
    found = []
    for one, tried, own in zip(candidates, samples, landed, strict=True):
        if not one.target:
            found.append((one.runs, 1, 0.0))
            continue
        share = (len(own) + 0.5) / (len(tried) + 0.5) if len(tried) >= _FEW_LENGTHS else landing
        known = len(own) >= _FEW_LENGTHS
        lengths = random.choice(own, min(len(own), _MOST_LENGTHS)) if known else pooled
        runs, looks = runs_and_looks(lengths, one.target, one.runs * one.bundle * share)
        doubt = _RUNS_DOUBT * (1 if known else 6 if blind else 2)
        found.append((runs / share / one.bundle, looks, doubt))
    return np.array(found).T


def _lengths(pilot: Pilot, owners: Integers, steps: Floats) -> Iterator[list[Floats]]:
    """For each draw and candidate. An unfinished run goes as far in a step as the finished ones."""
    done: list[list[Trial]] = [[] for _ in pilot.candidates]
    going = np.ones(len(owners), bool)
    for index, trial in enumerate(pilot.trials):
        if trial.finished:
            done[trial.candidate].append(trial)
            going[index] = False
    known = []
    for index, (one, trials) in enumerate(zip(pilot.candidates, done, strict=True)):
        lengths = np.concatenate([[], *(trial.lengths for trial in trials)])[:_MOST_LENGTHS]
        pace = np.nansum(lengths) / max(sum(trial.steps for trial in trials), 1)
        known.append((lengths, pace, going & (owners == index) & bool(pace and one.bundle == 1)))
    for final in steps:
        yield [np.append(lengths, pace * final[own]) for lengths, pace, own in known]
