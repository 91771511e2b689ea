"""Results whose runs are drawn from a formula, so that the truth is known and costs nothing."""

import numpy as np

import amdhpc
from amdhpc._store.ledger import Ledger

from ..helpers import job_of, plan_of

COUNT, RATE, SPEED = (f"motors.kinesin.{key}" for key in ("count", "unbinding_rate", "velocity"))
COUNTS = {COUNT: [25, 50, 75, 100, 150, 200]}


def team(random, runs, count):
    """Lengths like a team's: a lone motor's runs, and long ones that grow with the count."""
    joined = random.random(runs) < 1 - np.exp(-count / 80)
    return random.exponential(np.where(joined, 900 * np.exp(count / 70), 500))


def assert_near(fit, key, truth):
    """Within four standard errors."""
    low, high = fit.interval[key]
    assert abs(fit.estimate[key] - truth) < (high - low) / 3.92 * 4


def drawn(sweep, law, random, runs=1000, cut=np.inf, **columns):
    """`law` takes the generator, the number of runs and the swept values, and gives lengths.

    It may give durations too, as a second array.
    """
    ledger = Ledger(plan_of(job_of(runs=runs, sweep=sweep, **columns)))
    drawn = [np.atleast_2d(law(random, runs, *p.swept.values())) for p in ledger.plan.points]
    lengths, *durations = np.hstack(drawn)
    rows = np.zeros(len(lengths), ledger.row_type)
    rows["point"], rows["run"] = np.divmod(np.arange(len(rows)), runs)
    rows["run_length"], rows["censored"] = np.clip(lengths, -cut, cut), np.abs(lengths) > cut
    rows["duration"] = durations[0] if durations else np.abs(rows["run_length"]) / 800
    ledger.restore(rows)
    return amdhpc.Results(ledger, {})
