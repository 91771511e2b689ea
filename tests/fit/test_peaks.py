"""A fit of max_trap_force counts the runs that the summary counts."""

import numpy as np
import pytest

from amdhpc._analysis.fitting.observation.peaks import real_pulls

from ..analysis.made_up import OPPOSED, TRAP
from ..helpers import analysis_of, job_of, plan_of
from .sweeps import drawn

MINUS = {"motors": {"dynein": {"direction": "minus"}}}
STALL = "motors.kinesin.stall_force"


@pytest.mark.parametrize(
    ("sections", "measured", "kept", "simulated", "note"),
    [
        ({}, [3, 4], [3, 4], [5, 2], None),
        ({}, [3, -1, 0, 4], [3, 0, 4], [5, 2], None),
        ({}, [-3, 1, -4], [-3, -4], [5, 2], None),
        (MINUS, [3, 4], [3, 4], [-6], None),
        (OPPOSED, [0.3, 0.4], [0.3, 0.4], [5, 6, 2], "compared without their signs"),
        (OPPOSED, [-3, -4], [-3, -4], [-5, -6, -2], "compared without their signs"),
        (OPPOSED, [3, -4], [3, -4], [5, -6, 2], "signs count"),
    ],
)
def test_which_peaks_count(sections, measured, kept, simulated, note):
    settings = plan_of(job_of(**TRAP, **sections)).points[0].settings
    peaks = real_pulls(np.array(measured, float), [np.array([5.0, -6, 2])], [settings])
    assert peaks.measured[np.isfinite(peaks.measured)].tolist() == kept
    assert peaks.points[0][np.isfinite(peaks.points[0])].tolist() == simulated
    assert [note in own for own in peaks.notes] == [True] * bool(note)


@pytest.mark.parametrize("swings", [0, 200])
def test_swings_the_other_way_do_not_lower_the_simulated_pulls(swings):
    random = np.random.default_rng(1)
    sweep = {STALL: ["3 pN", "4 pN", "5 pN", "6 pN", "7 pN"]}
    results = drawn(sweep, lambda r, runs, stall: stall * r.beta(4, 2, runs), random, **TRAP)
    rows = analysis_of(results).rows
    rows["max_trap_force"] = np.where(rows["run"] % 4, rows["run_length"], -1)
    values = [*5 * random.beta(4, 2, 500), *[-1] * swings]
    fit = results.fit(values, "max_trap_force")
    low, high = fit.interval[STALL]
    assert fit.estimate[STALL] == pytest.approx(5, abs=high - low)  # which is four errors
    assert high - low < 0.3
    assert fit.p_value > 0.01
    assert fit.left_out == (
        {"with a peak force against the motors' direction": swings} if swings else {}
    )
