"""Formulas as people type them, and as a job keeps them."""

import contextlib
import time

import jsonschema
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from amdhpc import InputError, Job
from amdhpc._input.expression import parse_expression
from amdhpc._job.changes import first_difference
from amdhpc._job.json_schema import json_schema
from amdhpc._job.laws import formula_tables

from ..helpers import KT, job_of, plan_of

LAW = ("motors", "kinesin", "force_unbinding")
BELL = {"formula": "exp(F / Fd)", "Fd": 4}


def load(tmp_path, law, more="", **overrides):
    (path := tmp_path / "job.yaml").write_text(
        f"motors:\n  kinesin:\n    force_unbinding: {law}\n{more}", encoding="utf-8"
    )
    return Job.load(path, {f"{'.'.join(LAW)}{key}": value for key, value in overrides.items()})


def rate_at(job, force, point=0):
    return np.interp(force, *formula_tables(plan_of(job).points[point].settings)[LAW].rows.T)


@pytest.mark.parametrize(
    ("law", "rate"),
    [
        ("{formula: 2^F^2 / 8}", 2),
        ("{formula: 9 − F² × 2 if F ≤ 2 else 0}", 1),
        ("{formula: 5 + -2**2 * (F < 3)}", 1),
        ("{formula: 8 / 4 / 2 + 3 - 2 - 1}", 1),
        ("{formula: max(1, min(F, 7, 1.5), 0) * a, a: 2}", 3),
        ("{a: 3, formula: max(a, a, F)}", 3),
        ("{formula: '1 / [ε0 * ln(exp(2))]', ε0: 1e-1}", 5),
        ("{formula: 1 if 0 <= F < 1 else 2 if F > 3 or not F > 1 else 7}", 7),
        ("{formula: 0.5}", 0.5),
        ("{formula: k * F * d / kT, k: 60 /min, d: 0.004 um}", 8 / KT),
        ("{formula: G / kT + c * r, G: 2 kT, c: 1 mM, r: 1e3 /M/s}", 3),
    ],
)
def test_spellings(tmp_path, law, rate):
    assert rate_at(load(tmp_path, law), 2) == pytest.approx(rate, 1e-3)


@pytest.mark.parametrize(
    ("law", "words"),
    [
        ("{formula: 1.07 + 0.186 F}", "character 14, 'F': an operator is missing"),
        ("{formula: exp(F / Fq), Fd: 4}", "character 9, 'Fq)': unknown name 'Fq'; did you mean 'Fd'"),
        ("{formula: exp(x)}", "the variable is F"),
        ("{formula: e^F}", "write exp(a)"),
        ("{formula: exp(F}", "at its end: a bracket is still open"),
        ("{formula: 1,5 * F}", "decimals with a point"),
        ("{formula: F if F < 1}", "needs an 'else'"),
        ("{formula: F if F = 1 else 2}", "compare with =="),
        ("{formula: __import__('os')}", "is not a function"),
        ("{formula: F.real}", "'.' has no meaning"),
        ("{formula: sin(F)}", "'sin' is not a function"),
        ("{formula: 1e999}", "too large"),
        ("{formula: F, a: 1}", "does not use the constant 'a'"),
        ("{formula: kT, kT: 4}", "set fluid.temperature"),
        ("{formula: a, a: 3 K}", "the constant a: 'K' is not made of"),
        ("{formula: a, a: [1, 2]}", "put the key under 'sweep'"),
        ("{formula: 1 / [1 + F]}", "Put a formula in quotes"),
        ("exp(F)", "as in {formula: "),
        ("{formula: 2 - F}", "negative rate beyond F = 2 pN"),
        ("{formula: sqrt(7.5 - F)}", "undefined beyond F = 7.5 pN"),
        ("{formula: 1 / (F - 1/3)^2}", "undefined at F = 0.333333 pN"),
        ("{formula: 1 / (1 - exp(-F))}", "undefined at F = 0 pN"),
        ("{formula: abs(F - 5.03) - 1e-4}", "negative rate beyond F = 5.0299 pN"),
        ("{formula: 2 * ATP}", "no limit at saturating ATP; set fluid.atp"),
        ("[[0, 1 /s], [0, 2 /s], [0, 3 /s]]", "row 3: a jump has just two rows"),
        ("{formula: " + "F + " * 200 + "1}", "may have at most 500 characters"),
        ("{formula: " + "(" * 21 + "F" + ")" * 21 + "}", "nested over 20 levels"),
        ("{formula: " + "-" * 400 + "F}", "nested over 20 levels"),
        ("{formula: " + "F^" * 200 + "F}", "nested over 20 levels"),
    ],
)  # fmt: skip
def test_refusals(tmp_path, law, words):
    with pytest.raises(InputError, match=r"job.yaml:3: ") as refusal:
        load(tmp_path, law)
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"force_velocity": {"formula": "1 - F^1.5"}}, "F is negative for an assisting load"),
        ({"force_extension": {"formula": "x^2"}}, "falls beyond x = 0 nm"),
        ({"force_extension": {"formula": "min(x, 9)"}}, "no longer rises at x = 9 nm"),
        ({"force_extension": {"formula": "1e3 * (x > 9)"}}, "leaps to over 200 pN at x = 9 nm"),
        ({"force_extension": [[0, 0], [0, "1 pN"]]}, "cannot end in a jump"),
        ({"assisted": {"force_unbinding": {"formula": "-1"}}}, "assisted.force_unbinding: the"),
    ],
)
def test_refusals_of_the_other_laws(keys, words):
    with pytest.raises(InputError, match=words):
        job_of(keys)


PIECES = [*"F()+-*/^,<=.0125 ²−|é\n", "if", "else", "and", "not", "exp(", "max(", "log(", "1e9"]


@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join) | st.text(max_size=20))
def test_any_text_is_parsed_or_refused_with_its_place(text):
    try:
        nodes = parse_expression(text).nodes
    except ValueError as error:
        message = str(error)
        assert message.startswith("in the formula at ")
    else:
        assert all(operand < place for place, node in enumerate(nodes) for operand in node.operands)


def test_damaged_formulas_end_quickly_in_a_job_or_a_refusal():
    random, start, jobs = np.random.default_rng(1), time.process_time(), []
    for _ in range(200):
        text = list("exp(F/4)*max(1,F^2) if F<5 else 1/(2*(1-exp(-F/9)))+sqrt(F)")
        text[random.integers(len(text))] = random.choice(PIECES)
        with contextlib.suppress(InputError):
            jobs.append(job_of({"force_unbinding": {"formula": "".join(text)}}))
    assert 10 < len(jobs) < 100
    assert time.process_time() - start < 10


def test_constants_are_swept_and_set(tmp_path):
    sweep = f"sweep: {{{'.'.join(LAW)}.Fd: {{from: 2, to: 4, points: 3}}}}"
    job = load(tmp_path, BELL, sweep)
    assert [rate_at(job, 6, point) for point in range(3)] == pytest.approx(
        np.exp([3, 2, 1.5]), 1e-3
    )
    assert rate_at(load(tmp_path, BELL, **{".Fd": "6 pN"}), 6) == pytest.approx(np.e, 1e-3)
    assert rate_at(load(tmp_path, BELL, **{".formula": "[F] * Fd"}), 6) == pytest.approx(24)
    assert rate_at(load(tmp_path, BELL, **{"": "{formula: max(a, F), a: 7}"}), 6) == 7


@pytest.mark.parametrize(
    ("law", "swept", "words"),
    [
        (BELL, "Fs: [1]", "sweep the formula's constants: motors.kinesin.force_unbinding.Fd"),
        (BELL, "Fd: [1, 0]", "(at motors.kinesin.force_unbinding.Fd = 0"),
        (BELL | {"Fd": "4000 fN"}, "Fd: [3000]", "has no unit"),
        (BELL | {"Fd": "x"}, "Fd: [1]", "the constant Fd"),
        ("[[0, 0], [1 pN, 0]]", "Fd: [1]", "give the law as a formula"),
    ],
)
def test_faulty_sweeps(tmp_path, law, swept, words):
    with pytest.raises(InputError) as refusal:
        load(tmp_path, law, f"sweep: {{{'.'.join(LAW)}.{swept}}}")
    (line,) = str(refusal.value).splitlines()
    assert words in line


def test_a_job_with_formulas_is_written_out_and_read_again():
    speed = {"formula": "v * (1 - F / 6)", "v": "0.8 um/s"}
    motor = {
        "force_unbinding": BELL,
        "force_velocity": speed,
        "assisted": {"force_unbinding": BELL},
    }
    job = job_of(motor, sweep={"motors.kinesin.force_velocity.v": ["1 um/s", "2 um/s"]})
    tree = job.to_dict()
    jsonschema.validate(tree, json_schema())
    assert tree["motors"]["kinesin"]["force_velocity"] == speed | {"v": "800 nm/s"}
    assert Job.from_dict(tree).to_dict() == tree
    for change, words in [({"formula": "exp(F/Fd)"}, None), ({"Fd": 5}, "Fd: 4} and is now")]:
        tree["motors"]["kinesin"]["force_unbinding"] |= change
        difference = first_difference(plan_of(job), plan_of(Job.from_dict(tree)))
        assert words in difference if words else difference is None


def test_atp_that_changes_nothing_is_refused():
    with pytest.raises(InputError, match=r"fluid\.atp: would change nothing"):
        job_of({}, fluid={"atp": "1 mM"})
    with pytest.raises(InputError, match=r"fluid\.atp: would change nothing"):
        job_of({}, sweep=[{"fluid.atp": ["1 mM"]}, {"motors.kinesin.atp_km": ["9 uM"]}])
    job_of({}, fluid={"atp": "1 mM"}, sweep=[{}, {"motors.kinesin.atp_km": ["9 uM"]}])


@pytest.mark.parametrize(
    ("atp", "share"), [(None, 1), (0, 0), ("50 µM", 0.5), ("50 μM", 0.5), ("0.15 mM", 0.75)]
)
def test_a_formula_gets_the_atp_or_its_limit(atp, share):
    law = {"formula": "3 / (1 + Km * exp(F - 2) / ATP)", "Km": 50}
    job = job_of({"force_unbinding": law}, fluid={"atp": atp})
    assert rate_at(job, 2) == pytest.approx(3 * share, 1e-3)
    assert atp or rate_at(job, 900) == pytest.approx(3 * share)
