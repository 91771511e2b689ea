"""No input can exhaust time or memory."""

import resource
from pathlib import Path

import pytest

from amdhpc import InputError, Job

from ..helpers import AMDHPC, call
from ..texts import motor

ALIASES = "a0: &a0 [x, x]\n" + "".join(
    f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 30}]\n" for i in range(8)
)
TENS = "{from: 1 pN, to: 2 pN, points: 1000}"
EXCESSES = {
    "size": ("#" * 300_000, "may have at most 256000 bytes"),
    "nesting": ("a: " + "[" * 100_000, "nested over 12 levels"),
    "aliases": (ALIASES, "with its aliases expanded"),
    "cycle": ("a: &a [*a]", "with its aliases expanded"),
    "points": (f"sweep: {{load.force: {TENS}, load.vertical_force: {TENS}}}", "over 10000 points"),
    "step": ("sweep: {load.force: {from: 0, to: 1 pN, step: 1e-300 pN}}", "over 10000 points"),
    "runs": ("simulation: {runs: 1e999}", "out of range"),
    "total runs": ("simulation: {runs: 1e8}\nsweep: {load.force: [0, 1 pN]}", "runs in all"),
    "motors": (motor("count: 1e9"), "out of range"),
    "trajectory": ("observe: {trajectories: {interval: 10 us, duration: 1 h}}", "could take"),
    "histograms": (f"observe: all\nsweep: {{load.force: {TENS}}}", "bins in all points"),
    "power tower": ("bead: {radius: 1 m**9**9**9**9}", "cannot read the unit"),
    "long unit": ("bead: {radius: 1 m" + " m/m" * 9 + "}", "at most 6 names"),
}


@pytest.mark.slow
@pytest.mark.parametrize(("text", "message"), EXCESSES.values(), ids=EXCESSES)
def test_limits_hold_under_a_cap_on_memory_and_time(text, message):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    Path("job.yaml").write_text(text)
    done = call([*AMDHPC, "check", "job.yaml"], preexec_fn=cap)
    assert done.returncode == 2
    assert message in done.stderr


def test_an_endless_file_is_refused():
    with pytest.raises(InputError, match="may have"):
        Job.load("/dev/zero")
