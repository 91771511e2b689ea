"""Bad jobs get the file, the line, the key and the cure."""

import contextlib
import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from amdhpc import InputError, Job
from amdhpc._input.section import dotted, nest
from amdhpc._job.schema.settings import Settings
from amdhpc._kernel.engine import Engine, RunFailed, Span
from amdhpc._kernel.parameters import work_for

from ..helpers import ROOT, plan_of
from ..texts import load, motor


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("bead:\n  radius: 1", "job.yaml:2: bead.radius: 1 has no unit; write e.g. '1 nm'"),
        ("bead:\n  radius: 1 pN", ":2: bead.radius: 'pN' (piconewton) is the wrong kind of unit"),
        ("bead:\n  radius: 1 foo", "'foo' is not a known unit; use e.g. nm"),
        ("bead:\n  radius: 1,5 um", ":2: bead.radius: the comma in '1,5 um' is ambiguous"),
        ("bead:\n  radius: -1 um", "-1000 nm is out of range; use 5 to 100000 nm"),
        ("bead:\n  radius: .nan", "is not a number with a unit"),
        ("bead:\n  radius: 1e999 m", "too large"),
        ("bead:\n  radius:", ":2: bead.radius: has no value"),
        ("bead:\n  radius: [1 um, 2 um]", "put the key under 'sweep'"),
        ("bead:\n\tradius: 1 um", ":2: radius: a tab is used as indentation; use spaces"),
        ("bead:\n  raduis: 1 um", ":2: bead.raduis: unknown key; did you mean 'radius'?"),
        ("bead:\nradius: 1 um", "its place is bead.radius"),
        ("bead: 1 um", ":1: bead: this is a section"),
        ("motors: {dynein: ddb}", "as in dynein: {preset: ddb}"),
        ("motors: ddb", "as in motors: {ddb: {preset: ddb}}"),
        ("simulation: {time_step: 2 s}", "out of range; use auto, fast, or 1e-12 to 1 s"),
        ("motors: kinesin", "as in motors: {kinesin: {preset: kinesin-1, count: 5}}"),
        ("motors: {dynein: 3}", "as in dynein: {count: 5}"),
        ("bead:\n  radius:1 um", "bead: put a space after each colon in 'radius:1 um'"),
        ("fluid: {temperature: 25}", "25 has no unit; write e.g. '25 °C'"),
        ("fluid: {temperature: 298}", "298 has no unit; write e.g. '298 K'"),
        ("observe: true", "observe: write all, or list what to record"),
        ("observe: {camera: 0.1 s}", "write its keys under it (interval, exposure, noise, duration)"),
        ("bead: {radius: 1,5 um}", "if a comma has split a number"),
        ("bead:\n  radius: 1 um\n  radius: 2 um", ":3: bead.radius: duplicate key, first given on line 2"),
        ("bead: {radius: 1 um", "not valid YAML"),
        ("```yaml\nbead: {}\n```", ":1: ``` was copied with the job"),
        ("just words", "a job is made of 'key: value' lines"),
        ("", "job.yaml: the job is empty"),
        ("# bead: {radius: 1 um}\n---\n", "the job is empty"),
        ("bead: {}\n---\nfluid: {}", ":3: a second job starts here"),
        ("fluid: {viscosity: 1 MPa s}", "1000000000 mPa s is out of range"),
        ("fluid: {viscosity: 1 mpa s}", "letter case matters"),
        ("fluid: {viscosity: 1 MPAS}", "letter case matters"),
        ("bead: {radius: 1 uM}", "(micromolar) is the wrong kind of unit"),
        ("bead: {radius: 20 C}", "(coulomb) is the wrong kind of unit"),
        ("simulation: {time_step: 10-5 s}", "cannot read the unit"),
        ("simulation: {time_step: 10^-5.5 s}", "cannot read the unit"),
        ("load: {force: 1 kT/nm}\nsweep: {fluid.temperature: [20 C, 37 C]}", "kT has no single value"),
        ("sweep: {motors.kinesin.count: [100, 1,200]}", "the comma in '1,200' is ambiguous"),
        ("sweep: {motors.kinesin.count: [1,200, 2,400]}", "the comma in '1,200' is ambiguous"),
        ("sweep: {bead.radius: [500, 1,500] nm}", "the comma in '1,500' is ambiguous"),
        ("sweep: {load.force: [0,5, 2] pN}", "the comma in '0,5' is ambiguous"),
        ("sweep: {motors.kinesin.velocity_exponent: [1,5, 2]}", "the comma in '1,5' is ambiguous"),
        (motor("anchors: [[0, 0], [0,5 nm, 0]]"), "the comma in '0,5 nm' is ambiguous"),
        ("sweep: {load.force: [1 nN, 2] pN}", "give each unit once"),
        ("sweep:\n  load.force: 1, 2, 3 pN", "list them as [1, 2, 3] pN"),
        ("bead: {radius: !!python/object/apply:os.getcwd []}", "yaml.dump wrote a Python object"),
        ("simulation:\n  runs: 10,000", "the comma in '10,000' is ambiguous"),
        ("simulation:\n  runs: 10.000", "10.000 is ambiguous"),
        ("simulation: {runs: 2.5}", "not a whole number"),
        ("simulation: {runs: true}", "not a plain number"),
        ("simulation: {max_time: '12:00:00'}", "simulation.max_time: cannot read the unit"),
        ("simulation: {max_time: 1 us}", "shorter than the time step"),
        ("simulation: {first_bound: x}", "no such species; use one of ['kinesin']"),
        ("simulation: {time_step: 1 ms}", "simulation.time_step: 0.001 s is unstable even with one motor"),
        ("motors: {count: 5}", "belongs to a species"),
        (motor("linker: rope"), ":3: motors.k.linker: 'rope' is not a choice; use spring, cable"),
        (motor("count: 0"), "gives the first bound motor"),
        (motor("count: 100000", "rest_length: 200 nm"), ":3: motors.k.count: 100000 motors do not fit"),
        (motor("count: 5", "cluster_size: 2"), "not a multiple of cluster_size"),
        (motor("anchors: [[5 nm, 0]]"), "begin with [0, 0]"),
        (motor("anchors: [[0, 0]]", "count: 2"), "differs from the 1 anchors"),
        (motor("linker: table"), "motors.k.force_extension: linker: table needs this key"),
        (motor("linker: worm_like_chain", "persistence_length: 5 nm"), "contour length above 88.42 nm"),
        (motor("force_velocity: [[1 pN, 0], [0, 0]]"), "row 2: the first column must increase"),
        (motor("force_unbinding: [[0, -1 /s], [1 pN, 0]]"), "row 1: -1 /s is out of range"),
        (motor("force_extension: [[0, 1 pN], [1 nm, 0]]"), "row 2: a falling force is unstable"),
        (motor("force_extension: [[0, 0], [1 nm, 9 pN]]", "linker: table"), "chiefly for the linkers"),
        ("trap: {stiffness: 10 pN/nm}", "chiefly for the trap"),
        ("contact: {repulsion: 100 pN, screening_length: 0.1 nm}", "chiefly for the repulsion"),
        ("fluid: {shear_rate: 1e5 /s}", "chiefly for the load and flow"),
        ("contact: {minimum_height: 90 nm}", "above the starting height"),
        ("observe: [hieght]", "did you mean 'height'?"),
        ("observe: {height: {from: 5 nm, to: 1 nm}}", "observe.height.to: must be above 'from'"),
        ("sweep:\n  load.forse: [0]", ":2: sweep.load.forse: unknown key"),
        ("sweep: {simulation.seed: [1, 2]}", "cannot be swept; run a job for each value"),
        ("load.force: 1 pN", "here write load: {force: ...}"),
        (motor("count: 0.5"), "add count_distribution: poisson"),
        (motor("count: 1.500"), "1.500 is ambiguous"),
        (motor("force_unbinding: [[0, 0], [1 pN, 0]]", "assisted: {catch_rate: 0}"), "cannot go with"),
        ("sweep: {load.forse: [0]}", "did you mean 'load.force'?"),
        ("sweep:\n  load.force:\n    - 0\n    - 1", ":4: sweep.load.force: 1 has no unit"),
        ("sweep: {load.force: []}", "has no values"),
        ("sweep: {load.force: [1 pN, 1e-12 N]}", "1 pN comes twice"),
        ("sweep: {load.force: [0,5 pN]}", "the comma in '0,5 pN' is ambiguous"),
        ("sweep: {motors.kinesin.count: [1,000]}", "the comma in '1,000' is ambiguous"),
        ("sweep: {load.force: {from: 0, to: 1 pN, points: 3, scale: log}}", "cannot reach zero"),
        ("sweep: [{load.force: 0}, {load.force: 0}]", "repeats a point"),
        ("sweep: {bead.radius: [1 um, 20 nm]}", "(at bead.radius = 20 nm)"),
    ],
)  # fmt: skip
def test_message(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(text)


def test_all_faults_are_reported_at_once():
    text = (
        "bead:\n  radius: 1\n  radius: 2 um\nflud: {}\n"
        + motor("count: -1")
        + "sweep: {motors.k.linker: x}"
    )
    with pytest.raises(InputError) as caught:
        load(text)
    assert re.findall(r"^job.yaml:(\d+)", str(caught.value), re.M) == ["2", "3", "4", "7", "8"]


fuzz = settings(max_examples=250, suppress_health_check=list(HealthCheck))
SAMPLE = (ROOT / "jobs/trap_stall.yaml").read_bytes()
PIECES = [
    *(bytes([byte]) for byte in b"\0\t\n :-,[]{}&*!|>'\"#%?\\\xb5\xff0e/^"),
    b"<<: ",
    b"---\n",
    b"!!set ",
]


def assert_read_or_refused(read):
    """Whatever is accepted must also be storable and runnable."""
    try:
        job = read()
    except InputError as error:
        assert str(error).startswith(("job", "the job"))
        return
    assert plan_of(Job.from_dict(job.to_dict())).points[0].values == plan_of(job).points[0].values
    assert isinstance(job.warnings, list)
    engine = Engine(work_for(plan_of(job).with_seed(1)))
    engine.accept([Span(0, 0, 1)], {})
    with contextlib.suppress(RunFailed):
        engine.advance(0)


@fuzz
@given(
    st.lists(
        st.tuples(st.integers(150, len(SAMPLE)), st.integers(0, 9), st.sampled_from(PIECES)),
        max_size=4,
    )
)
def test_fuzzed_files(edits):
    content = SAMPLE
    for position, cut, piece in edits:
        content = content[:position] + piece + content[position + cut :]
    assert_read_or_refused(lambda: load(content))


LEAVES = [(path, kind) for path, kind, _ in Settings().leaves()]
JUNK = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.text("01e.-+ /^nmsN°µ()", max_size=9),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["from", "to", "step", ""]), inner)
    ),
    max_leaves=5,
)


@st.composite
def trees(draw):
    tree = {}
    for path, kind in draw(st.lists(st.sampled_from(LEAVES), min_size=1, max_size=4)):
        value = JUNK
        if hasattr(kind, "least") and draw(st.integers(0, 3)):
            value = st.sampled_from([kind.least, kind.most, 1, 50]).map(kind.dump)
        place = draw(
            st.sampled_from([path, path, path, path[:-1] or path, ("sweep", dotted(path))])
        )
        nest(tree, place, draw(value))
    return tree


@fuzz
@given(trees())
def test_fuzzed_trees(tree):
    assert_read_or_refused(lambda: Job.from_dict(tree))
