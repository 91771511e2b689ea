"""Motors with formulas, jumps and ATP, against exact results and against the same laws as keys."""

import numpy as np
import pytest

import amdhpc
from amdhpc._pace.choice import kernel_pace, long_steps

from ..helpers import (
    COLD,
    KT,
    TETHER,
    assert_agrees,
    assert_same_bits,
    job_of,
    mean_of,
    plan_of,
    simulate,
)

physics = pytest.mark.physics
POINT = {"shape": "point"}
AUTO = {"time_step": "auto"}
KINDS = {
    "point": {"bead": POINT},
    "long": {"simulation": AUTO},
    "fixed": {"simulation": {"time_step": "2e-5 s"}},
}
SPHERES = ["long", pytest.param("fixed", marks=pytest.mark.slow)]
CHAIN = {"linker": "worm_like_chain", "contour_length": "150 nm", "persistence_length": "2 nm"}


def formula(text, **constants):
    return {"formula": text, **constants}


def linker(text):
    return {"linker": "table", "force_extension": formula(text)}


CHAIN_FORMULA = linker("kT / 2 * (0.25 / (1 - (x + 80) / 150)**2 - 0.25 + (x + 80) / 150)")


def options(kind, **simulation):
    return KINDS[kind] | {"simulation": KINDS[kind].get("simulation", {}) | simulation}


@physics
@pytest.mark.parametrize(
    ("sign", "load", "rate", "speed"),
    [
        ("<", 4.9, np.exp(4.9 / 4), 300),
        ("<", 5, 2, -50),
        ("<=", 5, np.exp(5 / 4), 300),
        ("<=", 9, 1.07 + 0.186 * 9, -50),
        ("<", -5, 3 + 5, 300),
    ],
)
def test_a_point_cargo_on_and_beside_a_jump(sign, load, rate, speed):
    motor = {
        "count": 1,
        "stiffness": "0.37 pN/nm",
        "force_unbinding": formula(f"exp(F / Fd) if F {sign} 5 else 1.07 + 0.186 * F", Fd=4),
        "force_velocity": formula(f"300 if F {sign} 5 else -50"),
        "assisted": {"force_unbinding": formula("3 + F")},
    }
    results = simulate(motor, bead=POINT, load={"force": f"{load} pN"}, runs=4000)
    assert_agrees(mean_of(results, "duration"), 1 / rate, 1e-3)
    assert_agrees(mean_of(results, "velocity"), speed)


@physics
@pytest.mark.parametrize("kind", SPHERES)
def test_heat_carries_a_sphere_s_tension_to_and_fro_across_a_jump(kind):
    """Its linker relaxes much faster than it lets go, so the rate is Boltzmann's mean."""
    rows = [[0, "4 /s"], ["5 pN", "4 /s"], ["5 pN", "12 /s"]]
    results = simulate(
        {"count": 1, "velocity": 0, "force_unbinding": rows},
        bead={"radius": "200 nm"},
        load={"vertical_force": "4.7 pN"},
        simulation={"time_step": "auto" if kind == "long" else "4e-6 s", "settle_time": "5 ms"},
        runs=3000,
    )
    length = np.linspace(60, 200, 14001)
    # The linker's direction is free, which weighs a length by itself, in the limit of a strong lift.
    weight = length * np.exp((4.7 * length - 0.05 * (length - 80) ** 2) / KT - 100)
    assert_agrees(
        mean_of(results, "duration"), 1 / (4 + 8 * np.average(length > 130, weights=weight))
    )


@physics
@pytest.mark.parametrize("kind", ["point", *SPHERES])
@pytest.mark.parametrize(
    ("text", "load", "speed"),
    [("200 * (1 - F / 2)", 10, -800), ("100 * (1 + (F / 4)**2)", -16, 1700)],
)
def test_a_formula_goes_on_beyond_stall_and_under_assisting_loads(kind, text, load, speed):
    """These speeds are well above those at which a slack motor's steps are proposed."""
    results = simulate(
        TETHER | {"linker": "cable", "force_velocity": formula(text)},
        bead=KINDS[kind].get("bead", {}),
        fluid=COLD,
        load={"force": f"{load} pN"},
        simulation=options(kind, settle_time="0.1 s", max_time="1 s")["simulation"],
        runs=48,
    )
    # The sphere's drag is up to 0.07 pN, and a fixed step loses 0.2% of the steps.
    assert_agrees(mean_of(results, "velocity"), speed, 0.01 * (kind != "point"))


@physics
@pytest.mark.parametrize("kind", ["point", *SPHERES])
def test_formulas_give_the_results_of_the_same_laws_as_keys(kind):
    common = {"anchors": [[0, 0], ["20 nm", 0], [0, "20 nm"]], "binding_rate": "30 /s"}
    keys = {"linker": "cable", "unbinding_rate": "8 /s", "velocity_exponent": 2}
    laws = linker("max(0, 0.1 * x)") | {
        "force_unbinding": formula("8 * exp(F / 3)"),
        "force_velocity": formula("max(0, v0 * (1 - (F / 6)**2)) if F > 0 else v0", v0="1 um/s"),
    }
    first, second = (
        simulate(common | own, load={"force": "3 pN"}, runs=2000, seed=seed, **options(kind))
        for seed, own in enumerate([keys, laws])
    )
    for column in ("run_length", "duration", "mean_bound"):
        assert_agrees(mean_of(second, column), mean_of(first, column))


@physics
@pytest.mark.parametrize("kind", SPHERES)
@pytest.mark.parametrize(
    ("motor", "energy"),
    [
        (linker("0.1 * x + 3 * (x > 10)"), lambda x: 0.05 * x**2 + 3 * np.maximum(x - 10, 0)),
        (linker("exp(x / 10) - 1"), lambda x: 10 * np.exp(x / 10) - x),
    ],
)
def test_a_linker_that_is_looked_up_keeps_boltzmann_s_law(kind, motor, energy):
    step, time = ("auto", "0.2 s") if kind == "long" else ("5e-7 s", "50 ms")
    results = simulate(
        TETHER | motor,
        bead={"radius": "200 nm"},
        load={"vertical_force": "3 pN"},
        simulation={"time_step": step, "settle_time": "20 ms", "max_time": time},
        runs=32,
    )
    length = np.linspace(30, 140, 11001)
    weight = length * np.exp((3 * length - energy(length - 80)) / KT - 60)
    # The linker and the bead each lean, which lowers the bead by kT / F.
    height = np.average(length, weights=weight) - 2 * KT / 3
    assert_agrees(mean_of(results, "mean_height"), height, 0.003)


@physics
def test_a_point_cargo_sits_on_its_linker_s_jump():
    rows = [[0, 0], ["10 nm", "1 pN"], ["10 nm", "4 pN"], ["20 nm", "5 pN"]]
    motor = {"count": 1, "linker": "table", "force_extension": rows}
    results = simulate(motor, bead=POINT, load={"force": "3 pN"}, runs=4000)
    assert_agrees(mean_of(results, "duration"), np.exp(-1))
    assert_agrees(mean_of(results, "velocity"), 500)


@physics
@pytest.mark.parametrize("kind", ["point", *SPHERES])
@pytest.mark.parametrize(
    "laws",
    [
        {"unbinding_rate": "20 /s", "detachment_force": "1e9 pN", "stall_force": "1e9 pN"},
        {"force_unbinding": formula("20"), "force_velocity": [[0, "1 um/s"], ["1 pN", "1 um/s"]]},
    ],
)
def test_atp_slows_a_motor_and_leaves_its_run_length(kind, laws):
    results = simulate(
        {"count": 1, "atp_km": "50 uM"} | laws,
        sweep={"fluid.atp": ["25 uM", "2 mM"]},
        observe=["head_velocity"],
        runs=1500,
        **options(kind),
    )
    for point, share in enumerate([25 / 75, 2000 / 2050]):
        rows = results.runs["point"] == point
        walked = (results.runs["head_velocity"] * results.runs["duration"])[rows]
        assert_agrees(mean_of(results, "duration", point), 1 / (20 * share))
        assert_agrees(mean_of(results, "head_velocity", point), 1000 * share)
        assert_agrees((walked.mean(), walked.std() / np.sqrt(len(walked))), 50)


def test_atp_scales_every_rate_of_stepping_and_unbinding_and_no_other():
    def motor(share):
        rates = {"unbinding_rate": 2, "catch_rate": 4, "back_step_rate": 40}
        return {key: f"{rate * share} /s" for key, rate in rates.items()} | {
            "velocity": f"{800 * share} nm/s",
            "backward_velocity": f"{200 * share} nm/s",
            "assisted": {"unbinding_rate": f"{8 * share} /s", "catch_rate": f"{share} /s"},
            "count": 2, "pause_rate": "3 /s", "resume_rate": "9 /s", "stall_force": "2 pN",
        }  # fmt: skip

    job = {"bead": POINT, "load": {"force": "3 pN"}}
    assert_same_bits(
        simulate(motor(1) | {"atp_km": "30 uM"}, fluid={"atp": "10 uM"}, **job),
        simulate(motor(0.25), **job),
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "laws", [{}, {"force_velocity": formula("800 - 99 * F"), "force_unbinding": formula("F")}]
)
def test_without_atp_a_motor_stays_where_it_is(kind, laws):
    motor = {"count": 2, "atp_km": "50 uM", "back_step_rate": "50 /s"} | laws
    runs = simulate(
        motor,
        fluid={"atp": 0},
        observe=["head_velocity"],
        runs=8,
        **options(kind, max_time="0.3 s"),
    ).runs
    assert runs["censored"].all()
    assert not runs["head_velocity"].any()


def settings_of(motor, **sections):
    return plan_of(job_of(motor, simulation=AUTO, **sections)).points[0].settings


@pytest.mark.parametrize(
    "sections",
    [{}, {"load": {"force": "4 pN"}}, {"fluid": {"viscosity": "1 Pa s"}}],
)
@pytest.mark.parametrize(
    ("keys", "laws"),
    [
        ({}, {"force_unbinding": formula("exp(F / 3)")}),
        ({"detachment_force": "0.5 pN"}, {"force_unbinding": formula("exp(F / 0.5)")}),
        ({}, {"force_velocity": formula("1000 * (1 - F / 6)")}),
        ({"velocity_exponent": 2}, {"force_velocity": formula("1000 * (1 - (max(F, 0) / 6)**2)")}),
        ({"linker": "cable"}, linker("max(0, 0.1 * x)")),
        (CHAIN, CHAIN_FORMULA),
        ({}, {"force_unbinding": formula("exp(F / 4) if F < 5 else 1.07 + 0.186 * F")}),
        ({}, {"force_unbinding": formula("1 if F < 60 else 1e6")}),
        ({}, {"force_velocity": [[0, "1 um/s"], ["5 pN", "200 nm/s"], ["5 pN", 0]]}),
        ({}, linker("0.1 * x + 9 * (x > 400)")),
    ],
)
def test_a_formula_or_a_harmless_jump_takes_about_the_step_of_keys(keys, laws, sections):
    usual, own = (long_steps(settings_of(motor, **sections)).step([1]) for motor in (keys, laws))
    assert 0.6 < own.step / usual.step < 1.7


def test_a_jump_that_matters_shortens_the_step():
    usual = long_steps(settings_of({})).step([1]).step
    for laws in ({"force_unbinding": formula("1 + 1e4 * (F > 2)")}, linker("x / 10 + 9 * (x > 5)")):
        assert long_steps(settings_of(laws)).step([1]).step < usual / 4


def test_a_higher_leap_of_the_rate_needs_a_shorter_step():
    low, high = (
        long_steps(settings_of({"force_unbinding": formula(f"1 + {leap} * (F > 2)")}))
        .step([1])
        .step
        for leap in (1e4, 1e6)
    )
    assert high < low / 8


def test_steps_are_not_proposed_at_a_formula_s_far_speeds():
    ((first, *_, last),) = kernel_pace(
        settings_of({"force_velocity": formula("600 - 100 * F")}), 2
    )[1]
    assert 600 < first[-1] < 1600
    assert last[-1] == pytest.approx(1e6)


def test_formulas_give_the_same_bits_on_every_kernel_and_when_a_result_is_extended(monkeypatch):
    motor = linker("0.05 * x + (x > 10) + (x / 60)**3") | {
        "count": 300,
        "force_velocity": formula("800 * (1 - F / Fs)", Fs=3),
        "force_unbinding": formula("5 * exp(F / 4) if F < 3 else 9"),
    }
    job = {
        "load": {"force": "5 pN"},
        "simulation": AUTO | {"max_time": "0.3 s"},
        "sweep": {"motors.kinesin.force_velocity.Fs": [3, 5]},
    }
    whole = simulate(motor, runs=12, **job)
    monkeypatch.setenv("AMDHPC_KERNEL", "generic")
    for runs in (1, 12):
        extended = amdhpc.run(job_of(motor, runs=runs, **job), output="job.h5", quiet=True)
    assert_same_bits(whole, extended)
    assert extended.summary()["motors.kinesin.force_velocity.Fs"].tolist() == [3, 5]


def test_a_constant_is_fitted(tmp_path):
    motor = {"count": 1, "force_unbinding": formula("exp(F / Fd)", Fd="4 pN")}
    sweep = {"motors.kinesin.force_unbinding.Fd": ["2 pN", "3 pN", "4 pN", "6 pN"]}
    results = simulate(motor, bead=POINT, load={"force": "3 pN"}, sweep=sweep, runs=3000)
    times = np.random.default_rng(1).exponential(np.exp(-3 / 3.5), 600)
    np.savetxt(path := tmp_path / "runs.csv", times, header="duration (s)", comments="")
    fit = results.fit(path)
    ((low, high),), (estimate,) = fit.interval.values(), fit.estimate.values()
    assert_agrees((estimate, (high - low) / 3.92), 3.5)
    assert high - low < 1.5


ODD_LAWS = {
    "force_unbinding": ["0", "1e12", "F", "exp(F / 0.01)", "1e9 * (F > 1)", "exp(-F)"],
    "force_velocity": ["0", "-5", "F", "1e9", "exp(-F)", "1 / (1 + F^2)", "1e3 * (F < 0)", "-F^3"],
    "force_extension": [
        "1e-9 * x",
        "1e4 * x",
        "x + 150",
        "exp(x)",
        "max(0, x - 5000)",
        "1 / (3 - x)",
    ],
}


@pytest.mark.parametrize("seed", range(12))
def test_odd_laws_get_a_step_and_advice(seed):
    random = np.random.default_rng(seed)
    motor = {key: formula(str(random.choice(texts))) for key, texts in ODD_LAWS.items()}
    load = {"force": f"{random.choice([0, 3, 900])} pN"}
    job = job_of(motor | {"linker": "table"}, load=load, simulation=AUTO, observe="all")
    assert not any(" nan" in warning for warning in job.warnings)
    assert 0 < long_steps(plan_of(job).points[0].settings).step([1]).step <= 5e-4
