"""How a fit reads the quantity, the unit, the signs and the limits, and when it refuses."""

import re
from math import inf, nan, nextafter
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from amdhpc import InputError, Results
from amdhpc._analysis.fitting import fit as fitting
from amdhpc._analysis.fitting.observation.samples import Window
from amdhpc._analysis.fitting.observation.simulated import points_of
from amdhpc._api.fit import experiment_of, held_values
from amdhpc._base.records import Harvest
from amdhpc._store.ledger import Ledger

from ..helpers import analysis_of, ledger_of
from .pieces import exponential
from .sweeps import COUNT, drawn

LENGTHS = np.arange(100.0, 1100, 100)
BOTH = {"run_length": LENGTHS, "duration": LENGTHS[::-1] / 800}


def sweep(sign=1):
    """Lengths up to 1, 2 and 4 um, evenly spread, at 800 nm/s."""
    return drawn({COUNT: [1, 2, 4]}, lambda _, n, c: np.linspace(0, sign * 1000 * c, n), None, 101)


@pytest.fixture(scope="module")
def results():
    return sweep()


@pytest.fixture
def ask(results, monkeypatch):
    """The answer without a solution. With a heading, the values come from a file."""

    def ask(values=LENGTHS, heading=None, of=results, **options):
        if heading:
            lines = [heading, *map(repr, np.array(values, float).tolist())]
            Path("data.csv").write_text("\n".join(lines))
        analysis = analysis_of(of)
        experiment = experiment_of(analysis.plan, "data.csv" if heading else values, **options)
        return fitting.fit(experiment, points_of(analysis), fitting.Scope())

    monkeypatch.setattr(fitting, "solve", lambda keys, *_: SimpleNamespace(keys=keys))
    monkeypatch.setattr(fitting, "warnings_on", lambda *_: [])
    return ask


def measured(answer, name="run_length"):
    return answer.comparisons[0].measured.values[name].tolist()


def first_point(answer, name="run_length"):
    return answer.comparisons[0].points[0].values[name]


@pytest.mark.parametrize(
    ("heading", "options", "quantity", "unit", "factor", "warning"),
    [
        ("x (um)", {}, "run_length", "um", 1000, None),
        ("Duration (ms)", {}, "duration", "ms", 0.001, None),
        ("Duration (um/s)", {"quantity": "Velocity"}, "velocity", "um/s", 1000, None),
        ("x", {}, "run_length", "nm", 1, "names no unit for run_length, so nm is assumed"),
        (None, {}, "run_length", "nm", 1, None),
        ("x", {"unit": "um"}, "run_length", "um", 1000, None),
        ("x (um)", {"unit": "micrometer"}, "run_length", "micrometer", 1000, None),
        ("x (s)", {"unit": "um"}, "run_length", "um", 1000, None),
        ("x (nm)", {"unit": "um"}, "run_length", "um", 1000, "says nm, but --unit says um"),
        ("x (px)", {"pixel": "160 nm"}, "run_length", "px", 160, None),
        (None, {"quantity": "duration", "unit": "frames", "interval": "25 ms"}, "duration", "frames",
         0.025, None),
    ],
)  # fmt: skip
def test_the_quantity_and_its_unit(ask, heading, options, quantity, unit, factor, warning):
    values = LENGTHS / 800 if quantity == "duration" else LENGTHS
    answer = ask(values / factor, heading, **options)
    assert answer.experiment.written == {quantity: (heading or "", unit, pytest.approx(factor))}
    assert measured(answer, quantity) == values.tolist()
    assert [warning in told for told in answer.warnings] == [True] * bool(warning)
    assert (answer.left_out, answer.mirrored, answer.window) == ({}, set(), Window())


def test_an_array_with_a_unit_keeps_it(ask):
    import pint

    assert measured(ask(pint.get_application_registry().Quantity(LENGTHS / 1000, "um"))) == [
        *LENGTHS
    ]


def test_a_value_at_a_limit_is_inside_whatever_the_units(ask):
    values = [0.5, 1.001, 1.002, 1.003, 1.005, 2.007, 3, 4, nan]  # times 1000, these round outward
    answer = ask(values, unit="um", min="1001 nm", max=2.007)
    assert answer.window == Window(1001, 2007)
    assert answer.left_out == {"no value": 1, "below --min": 1, "above --max": 2}


@pytest.mark.parametrize(
    ("detect", "window", "left_out"),
    [
        ("run_length>0.2 um", Window(nextafter(200, inf)), [2]),
        ("Run length >= 200 nm", Window(200), [1]),
        (["run_length≤0.9 um", "run_length<0.8 um"], Window(most=nextafter(800, 0)), [1, 2]),
        ("run_length=0.2..0.8 um", Window(200, 800), [3]),
    ],
)
def test_a_limit_is_as_strict_as_its_sign(ask, detect, window, left_out):
    answer = ask(detect=detect)
    assert (answer.window, list(answer.left_out.values())) == (window, left_out)


@pytest.mark.parametrize(
    ("columns", "options", "kept"),
    [
        (["run_length", "duration"], {"column": "duration"}, 7),
        (["velocity", "duration"], {}, 7),  # whose product is the length
        (["duration"], {}, 10),
    ],
)
def test_a_limit_on_another_quantity_acts_on_both_sides(ask, columns, options, kept):
    table = BOTH | {"velocity": LENGTHS / BOTH["duration"]}
    answer = ask({name: table[name] for name in columns}, detect="run_length>=0.4 um", **options)
    assert measured(answer, "duration") == BOTH["duration"][-kept:].tolist()
    assert first_point(answer, "duration") == pytest.approx(np.arange(400, 1001, 10) / 800)
    assert any("have no run_length" in note for note in answer.notes) == (kept == 10)


def test_only_a_length_velocity_or_duration_follows_from_the_other_two(ask):
    answer = ask(BOTH, detect="max_bound<2")
    assert (answer.left_out, list(answer.experiment.values)) == ({}, list(BOTH))


def test_of_several_columns_min_bounds_the_one_with_its_unit(ask):
    assert ask(BOTH, min="0.3 s").left_out == {"below --min": 2}
    assert measured(ask(BOTH, min="0.3 um"))[0] == 300


def test_what_follows_from_the_others_is_not_counted_again(ask):
    answer = ask({"velocity": LENGTHS / BOTH["duration"]} | BOTH)
    assert [own.name for own in answer.experiment.quantities] == ["run_length", "duration"]
    assert answer.notes == [
        "velocity follows from run_length and duration, so it is not counted again."
    ]


def test_observed_is_the_opposite_of_censored_and_an_inverted_flag_is_noticed(ask):
    table = {"run_length": np.arange(1.0, 21) * 50, "event": np.arange(20) < 14}
    answer = ask(table, observed="event")
    assert (answer.experiment.censored.tolist(), answer.warnings) == ([False] * 14 + [True] * 6, [])
    assert "70% of the runs censored" in ask(table, censored="event").warnings[0]
    assert (
        "use --observed" in ask(table | {"event": np.arange(20) < 2}, censored="event").warnings[0]
    )
    with pytest.raises(InputError, match=r"has 0\. Note: .* use --observed"):
        ask(censored=np.ones(10))


@pytest.mark.parametrize("cutting", BOTH)
def test_censoring_bounds_the_quantity_that_cut_the_runs(ask, cutting):
    cut = np.arange(10) < 3
    answer = ask(BOTH | {cutting: np.where(cut, BOTH[cutting].max(), BOTH[cutting])}, censored=cut)
    assert answer.experiment.quantities[0].name == cutting


def test_a_censored_run_does_not_bound_its_velocity(ask):
    answer = ask(quantity="velocity", censored=np.arange(10) < 3)
    assert not answer.comparisons[0].measured.censored.any()
    assert len(measured(answer, "velocity")) == 10


@pytest.mark.parametrize(
    ("centres", "edges"),
    [
        ([150, 250, 350], [100, 200, 300, 400]),
        ([100, 200, 400], 100 * 2 ** np.array([-0.5, 0.5, 1.5, 2.5])),
        ([150, 250, 400, 700], [100, 200, 300, 500, 900]),
    ],
)
def test_simulated_runs_go_into_a_histograms_bins(ask, centres, edges):
    counts = [4, 6, 0, 3][: len(centres)]
    answer = ask(centres, weights=counts)
    assert measured(answer) == np.repeat(centres, counts).tolist()
    assert [answer.window.least, answer.window.most] == pytest.approx([edges[0], edges[-1]])
    inside = first_point(answer)[answer.window.holds(first_point(answer))]
    whole = np.histogram(np.linspace(0, 1000, 101) + 1e-9, edges)[0]
    assert [np.sum(np.isclose(inside, centre)) for centre in centres] == whole.tolist()


def test_counts_of_scattered_values_are_no_histogram(ask):
    answer = ask([100, 130, 700, 710], weights=[2, 1, 1, 3])
    assert (measured(answer), answer.window) == ([100, 100, 130, 700, 710, 710, 710], Window())


def test_a_negative_duration_is_no_short_run(ask):
    durations = [*LENGTHS / 800, -1, -2]
    answer = ask(durations, quantity="duration")
    assert measured(answer, "duration") == durations[:-2]
    assert answer.left_out == {"with duration below 0": 2}
    assert "duration is never negative" in answer.warnings[0]
    assert ask(durations, quantity="duration", min=0.1).left_out == {"below --min": 2}


@pytest.mark.parametrize("heading", [None, "Length (nm)"], ids=["list", "file"])
@pytest.mark.parametrize("mark", [-1, -999, -9999, 99999])
def test_a_mark_for_a_missing_value_is_no_run(ask, heading, mark):
    answer = ask([mark, *LENGTHS, mark], heading, min="50 nm")
    assert measured(answer) == LENGTHS.tolist()
    assert answer.left_out == {f"marked with {mark} as missing": 2}
    assert (answer.window, len(answer.warnings)) == (Window(50), 1)
    assert re.search(f"{mark} in .* is taken to mean 'missing'", answer.warnings[0])


@pytest.mark.parametrize(
    ("more", "marked"),
    [
        ([999], 0),
        ([-1, -8], 0),
        ([-999, -700], 0),
        ([-999] * 3 + [-700], 0),
        ([-999] * 4 + [-700], 4),
    ],
)
def test_a_value_among_its_like_is_a_mark_only_if_it_repeats(ask, more, marked):
    assert sum(ask([*LENGTHS, *more]).left_out.values()) == marked


def test_a_limit_can_name_a_column_of_another_name(ask):
    table = {"Way (um)": LENGTHS / 1000, "duration": BOTH["duration"]}
    answer = ask(table, column="duration", detect="Way as run_length>=0.4 um")
    assert measured(answer, "duration") == BOTH["duration"][3:].tolist()
    assert first_point(answer, "duration") == pytest.approx(np.arange(400, 1001, 10) / 800)
    with pytest.raises(InputError, match=re.escape("as in 'Way as QUANTITY>=0.4 um', with one")):
        ask(table, column="duration", detect="Way>=0.4 um")
    with pytest.raises(InputError, match="--detect: no column 'Path'"):
        ask(table, column="duration", detect="Path as run_length>=0.4 um")


def test_at_is_a_mapping_or_the_command_s_text(results):
    assert held_values(f"{COUNT} = 2") == held_values({COUNT: "2"}) == {COUNT: "2"}
    with pytest.raises(InputError, match=r"^at: write KEY=VALUE"):
        results.fit(LENGTHS, at=COUNT)


def test_a_pure_number_needs_no_unit(ask):
    counted = sweep()
    analysis_of(counted).rows["mean_bound"] = 3
    answer = ask(LENGTHS, "mean_bound", of=counted, min="2.5")
    assert (answer.warnings, answer.window) == ([], Window(2.5))


def test_an_unfinished_job_gives_the_first_runs_of_the_points_that_have_any(ask):
    whole = ledger_of(sweep())
    ledger = Ledger(whole.plan)
    ledger.add(Harvest(np.delete(whole.rows, [50, 101])))
    answer = ask(of=Results(ledger, {}))
    assert answer.solution.keys[0].values.tolist() == [1, 4]
    first, last = (point.values["run_length"] for point in answer.comparisons[0].points)
    assert (first, last) == (pytest.approx(10 * np.arange(50)), pytest.approx(40 * np.arange(101)))
    assert answer.warnings[0].startswith("the job is unfinished")


@pytest.mark.parametrize(
    ("values", "least", "taken"),
    [
        (np.repeat([0.2, 0.3, 0.5], 3), 0.2, 150),
        (np.repeat([0.2, 0.3, 0.5], 3), 0.22, 250),
        (np.repeat([0.2, 0.233, 0.267, 0.3], 3), 0.2, 183.2),  # thirtieths, as they are printed
        ([0.2, 0.2, 0.3, 0.4, 0.5], 0.2, 200),  # too few repeats to tell
        (np.repeat([0.2, 0.3, 0.44], 3), 0.2, 200),  # no even steps
    ],
)
def test_simulated_values_are_rounded_as_the_measured_ones_before_a_limit(
    ask, values, least, taken
):
    answer = ask(values, unit="um", min=least)
    assert answer.window.least == pytest.approx(taken, abs=0.1)
    is_rounded = np.isin(values * np.array(1000), first_point(answer)).all()
    assert (is_rounded and len(np.unique(first_point(answer))) < 40) == (taken != 200)
    assert any("come in steps of" in note for note in answer.notes) == (taken != 200)


@pytest.mark.parametrize(
    ("limits", "taken"),
    [
        ({"min": 50, "max": 900}, (50, 900)),  # sizes
        ({"min": 0}, (0, inf)),
        ({"max": 900}, (-inf, 900)),
        ({"min": -900, "max": -50}, (50, 900)),  # with their sign
        ({"max": -50}, (50, inf)),
        ({"min": -900, "max": 0}, (0, 900)),
        ({"min": -900}, (-inf, 900)),
    ],
)
def test_limits_on_backward_runs_are_sizes_or_have_their_sign(ask, limits, taken):
    answer = ask(-LENGTHS, of=sweep(-1), **limits)
    assert (answer.window, answer.mirrored, answer.notes) == (Window(*taken), {"run_length"}, [])
    assert (measured(answer)[0], first_point(answer)[-1]) == (100, 1000)


def test_sizes_are_taken_along_the_way_of_backward_cargo(ask):
    answer = ask(quantity="velocity", of=sweep(-1), detect="run_length>0.5 um")
    assert first_point(answer, "velocity") == pytest.approx([800] * 50)
    assert "The simulated cargo goes toward -x" in answer.notes[-1]


@pytest.mark.parametrize(
    ("backward", "least", "both_ways"), [(6, 5, True), (5, 5, False), (6, 0, False)]
)
def test_limits_bound_the_size_if_over_a_twentieth_lie_beyond_minus_min(
    ask, backward, least, both_ways
):
    answer = ask(np.geomspace(10, 900, 100) * np.where(np.arange(100) < backward, -1, 1), min=least)
    assert answer.window == Window(least, inf, both_ways)
    assert (
        answer.notes
        == ["The measured runs go both ways, so the limits apply in each direction."] * both_ways
    )


@pytest.mark.parametrize(("cut", "most"), [([8, 9], inf), ([9], 900), ([], 900)])
def test_the_upper_limit_goes_if_all_that_reach_it_are_censored(ask, cut, most):
    assert ask(max=900, censored=np.isin(np.arange(10), cut)).window == Window(most=most)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"quantity": "size"}, "--as: this result has no 'size'; use one of run_length, duration"),
        ({"quantity": "speed"}, "--as: ... needs observe.camera in the job"),
        ({"unit": "s"}, "--unit, for run_length: ... wrong kind of unit"),
        ({"heading": "x (s)"}, "the column 'x (s)', as run_length: ... wrong kind of unit"),
        ({"min": nan}, "--min: NaN is not a limit"),
        ({"max": "3 s"}, "--max: "),
        ({"max": [3]}, "--max: "),
        ({"min": 300, "max": "0.3 um"}, "--min must be smaller than --max"),
        ({"values": BOTH, "min": 3}, "--min: with several columns, ... --detect"),
        ({"values": BOTH, "column": [*BOTH], "unit": "um"}, "--unit: 1 given for 2 columns"),
        (
            {"values": {"a": LENGTHS, "b": LENGTHS}, "column": ["a", "b"]},
            "two columns are taken as",
        ),
        ({"values": [LENGTHS], "quantity": [*BOTH]}, "give 2 lists of values"),
        ({"detect": "run_length"}, "--detect: cannot read"),
        ({"detect": "run_length>0.4"}, "--detect 'run_length>0.4': 0.4 has no unit"),
        ({"unit": "um", "min": "0.4"}, "--min: 0.4 has no unit; write e.g. '0.4 um'$"),
        ({"unit": "um", "detect": "run_length>0.4"}, "--detect ... write e.g. '0.4 um'$"),
        ({"detect": "size>1 um"}, "--detect: this result has no 'size'"),
        ({"detect": ["duration>2 s", "duration<1 s"]}, "--detect: no value of duration"),
        ({"censored": LENGTHS > 0, "observed": LENGTHS > 0}, "--observed is the opposite"),
        ({"weights": LENGTHS / 1000}, "--weights: 0.1 is not a number of runs"),
        ({"weights": -LENGTHS}, "--weights: -100 is not a number of runs"),
        ({"weights": LENGTHS * 1e9}, "--weights: ... too many"),
        ({"by": "load.force"}, "--by: write COLUMN=KEY"),
        ({"by": "load.force=F"}, "--by: ... the column comes first, as in 'F=load.force'"),
        ({"scaled": "c=motors.kinesin.cuont"}, f"--scaled: ... did you mean {COUNT}"),
        ({"scaled": "c=motors.kinesin.linker"}, "--scaled: ... is not a number"),
        ({"by": f"c={COUNT}", "scaled": f"c={COUNT}"}, "--by and --scaled name one key twice"),
        (
            {"values": BOTH, "by": "duration=fluid.atp"},
            "--by: this result does not sweep fluid.atp",
        ),
        (
            {"values": BOTH, "scaled": "duration=load.force"},
            "--scaled: ... does not sweep load.force",
        ),
        ({"values": []}, "a fit needs at least 5 measured values ... and has 0$"),
        ({"values": [1, nan, nan]}, "... has 1. Left out: 2 no value$"),
        ({"min": 300, "max": 600}, "... has 4. Left out: 2 below --min; 4 above --max$"),
        ({"values": [7] * 9}, "all measured values are the same"),
        # The points' least median is 500 nm, their greatest 2000, and a tenth pass 3600.
        (
            {"values": exponential(16 / np.log(2), 99)},
            "... is 16 nm in the data and 500 nm at the nearest",
        ),
        (
            {"values": LENGTHS / 5, "unit": "um"},
            "... 1.1e+05 nm in the data and 2e+03 nm ... not in um,",
        ),
        (
            {"values": LENGTHS + 2000, "min": 1930},
            "... range: 56 end within it, and a fit needs 5 at each of two points",
        ),
    ],
)
def test_a_refusal_names_its_cause(ask, options, words):
    pattern = re.escape(words).replace(r"\.\.\.\ ", ".*").replace(r"\$", "$")
    with pytest.raises(InputError, match=f"^{pattern}"):
        ask(**options)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (
            ["Length (um),Count", *(f"{k + 0.5},{90 // (k + 1)}" for k in range(9))],
            'weights="Count"',
        ),
        (["track,frame,Length (um)", *(f"{k // 9},{k % 9},{k}" for k in range(90))], "each frame"),
    ],
)
def test_bins_and_frames_are_not_taken_for_runs(results, lines, words):
    Path("data.csv").write_text("\n".join(lines))
    with pytest.raises(InputError, match=words):
        results.fit("data.csv", column="length")


def test_in_python_an_error_names_the_argument(results):
    with pytest.raises(InputError, match=r"^unit=, for run_length: .*quantity="):
        results.fit(LENGTHS, unit="s")
    with pytest.raises(TypeError, match="'colum'"):
        results.fit(LENGTHS, colum="x")


@pytest.mark.parametrize(
    "options",
    [
        {"censored": np.arange(10) < 5},
        {"values": [1, 2, 17, 18, 19]},
        {"values": [1, 2, 107e3, 108e3, 109e3]},
        {"values": [0, 0, 0, 1, 2]},
        {"values": LENGTHS + 2000, "min": 1910},
    ],
)
def test_what_is_just_enough_is_fitted(ask, options):
    assert len(ask(**options).comparisons[0].points) == 3
