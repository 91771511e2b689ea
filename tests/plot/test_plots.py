import importlib.util
import re
from itertools import pairwise
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pytest

import amdhpc
from amdhpc._analysis.scene import Scene
from amdhpc._plot.results.bins import bins_to_join
from amdhpc._plot.results.wrapping import broken

from ..analysis.made_up import OPPOSED, TRAP, analysed, crossed
from ..helpers import analysis_of, job_of, simulate, write_job
from ..store.test_result_file import JOB, ODD_NAME
from .drawn import axes_of, drawn, gallery_of, legend_of


def test_every_observable_has_a_labelled_figure():
    gallery = gallery_of(amdhpc.run(amdhpc.Job.from_dict(JOB), quiet=True))
    one_of_each = {entry.family: entry for entry in reversed(gallery.entries)}
    figures = {entry.name: gallery.figure(entry) for entry in one_of_each.values()}
    kinds = {name.split("_point_")[0] for name in figures}
    assert kinds >= {
        "survival", "detachment_force", "sweep_run_length", "sweep_mean_bound_1", "sweep_mean_angle",
        "bound_motors", "bound_by_species", "motors_in_range", "height", "escape_rate", "velocity",
        "velocity_by_bound", "velocity_against_bound", "interval_velocity", "load_share", "trajectory",
    }  # fmt: skip
    for figure in figures.values():
        for label in (figure.axes[-1].get_xlabel(), figure.axes[-1].get_ylabel()):
            assert re.fullmatch(r"([A-Z]|[xy] )[^_]+", label)
        assert not figure.texts
        assert not any(axes.texts for axes in figure.axes)
    legend = figures["bound_by_species_point_0"].axes[0].get_legend()
    assert legend.get_texts()[0].get_text() == ODD_NAME.replace("$", r"\$")
    assert figures["sweep_mean_bound_0"]._repr_png_().startswith(b"\x89PNG")


def test_plot_writes_png_and_pdf_even_for_one_step(cli):
    cli(
        write_job(
            {"simulation": {"runs": 1, "max_time": "1e-5 s"}, "observe": ["height", "escape_rate"]}
        )
    )
    done = cli("plot", "job.h5", "-o", "out/figures", "--only", "survival,height")
    assert done.returncode == 0
    assert Path("out/figures/survival.png").read_bytes().startswith(b"\x89PNG")
    assert Path("out/figures/height.pdf").read_bytes().startswith(b"%PDF")
    assert len(done.stdout.splitlines()) == 4

    done = cli("plot", "job.h5", "-o", "figure.PDF", "--only", "survival", "--format", "svg")
    assert "use -o figure --format pdf --only NAME" in done.stderr
    assert Path("figure.PDF/survival.svg").exists()


def test_a_missing_matplotlib_is_explained(cli, monkeypatch):
    cli(write_job({"simulation": {"runs": 1, "max_time": "1 ms"}}))
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    done = cli("plot", "job.h5")
    assert done.returncode == 1
    assert "pip install matplotlib" in done.stderr


def test_backward_runs_and_keys_that_only_some_points_set_are_labelled():
    sweep = [{"bead.density": "2 g/cm^3"}, {"load.force": "8 pN"}]
    axes = axes_of(simulate({"count": 1}, runs=3, sweep=sweep), "survival")
    assert legend_of(axes)[1] == "Bead density not set, load 8 pN (toward −x)"


def test_sparse_counts_are_smoothed_but_a_narrow_peak_keeps_its_bins():
    bins = np.arange(-200, 200)
    broad, narrow = (np.round(100 * np.exp(-((bins / width) ** 2))) for width in (80, 3))
    assert (bins_to_join(broad), bins_to_join(narrow), bins_to_join(1000 * broad)) == (8, 1, 1)
    assert bins_to_join(broad, narrow) == 1


def test_one_wide_histogram_does_not_squeeze_the_others_into_one_bin():
    lengths = np.random.default_rng(1).exponential(np.repeat([500, 700, 9000], 200))
    sweep = {"sweep": {"motors.kinesin.count": [1, 2, 3]}}
    analysis = analysed(sweep, point=np.repeat(range(3), 200), run_length=lengths)
    density, edges, _ = axes_of(analysis, "run_length").patches[0].get_data()
    assert np.diff(edges).max() <= 1  # µm
    assert (density > 0).sum() >= 3


def test_values_that_differ_only_by_rounding_share_a_bin():
    analysis = analysed(TRAP, final_trap_force=[0.3, 0.1 + 0.2] * 4)
    density, edges, _ = axes_of(analysis, "detachment_force").patches[0].get_data()
    assert np.count_nonzero(density) == 1
    assert density @ np.diff(edges) == pytest.approx(1)


def test_long_labels_fit_a_small_figure_and_break_between_values():
    sweep = {"sweep": {"load.force": ["-0.0021 pN", "-0.002 pN"], "motors.kinesin.count": [1, 2]}}
    analysis = analysed(crossed(**sweep), point=range(4), duration=[1] * 4)
    with mpl.rc_context({"figure.figsize": (3.4, 2.4), "font.size": 8}):
        axes = axes_of(analysis, "sweep_share_switched")
    axes.figure.draw_without_rendering()
    assert axes.yaxis.label.get_window_extent().y1 <= axes.figure.bbox.y1
    ticks = [label.get_window_extent() for label in axes.get_xticklabels()]
    assert not any(left.overlaps(right) for left, right in pairwise(ticks))
    assert broken("Load 2 pN, blocked sites 10%", 25) == "Load 2 pN,\nblocked sites 10%"


def test_points_that_differ_in_an_ignored_key_are_told_apart():
    sections = {"bead": {"shape": "point"}, "sweep": {"bead.radius": ["1 um", "2 um"]}}
    axes = axes_of(analysed(sections, point=[0, 1], run_length=[1, 2]), "survival")
    assert legend_of(axes) == ["Bead radius 1 µm", "Bead radius 2 µm"]
    assert axes.lines[0].get_ydata()[-1] == 0  # every run has ended


def test_a_legend_hides_no_curve_and_names_counts_plainly():
    sweep = {"motors.k.count": list(range(100, 108))}
    results = simulate(motors={"k": {}}, runs=2, sweep=sweep, simulation={"max_time": "1 ms"})
    axes, notes = drawn("survival", results)
    figure = axes.figure
    figure.draw_without_rendering()
    legend = axes.get_legend().get_window_extent()
    assert 0 <= legend.y0 < legend.y1 <= axes.xaxis.label.get_window_extent().y0
    assert legend.x1 <= figure.bbox.x1
    assert axes.get_legend().get_texts()[0].get_text() == "100 motors"
    assert not axes.get_legend().get_title().get_text()
    assert "the errors may be too small" in notes


def test_a_trapped_bead_survives_in_time_and_few_detachments_get_few_bins():
    simulation = {"max_time": "50 ms", "time_step": "auto"}
    results = simulate(
        {"count": 1, "unbinding_rate": "20 /s"}, runs=40, simulation=simulation,
        trap={"stiffness": "0.05 pN/nm", "position": "-20 nm"}, observe=["trajectories"],
    )  # fmt: skip
    assert axes_of(results, "survival").get_xlabel() == "Duration (ms)"
    density, edges, _ = axes_of(results, "detachment_force").patches[0].get_data()
    assert len(density) <= 10
    assert np.isclose(density @ np.diff(edges), 1)
    force = results.figure("trajectory").axes[1].lines[0].get_ydata()
    np.testing.assert_allclose(force, 0.05 * (results.trajectories[0, 0].x + 20))


def test_medians_are_drawn_with_their_intervals_or_as_bounds():
    sweep = {"sweep": {"bead.radius": ["1 um", "2 um"]}}
    analysis = analysed(
        sweep | {"motor": {"direction": "minus"}}, point=[0] * 10 + [1] * 10,
        run_length=-np.tile(np.arange(1, 11), 2), censored=[0] * 10 + [1] * 10,
    )  # fmt: skip
    axes, notes = drawn("sweep_median_run_length", analysis)
    dots, _, (bars,) = axes.containers[0]
    assert dots.get_ydata().tolist() == [-5.5, -2]
    assert bars.get_segments()[0][:, 1].tolist() == [-9, -2]
    assert legend_of(axes) == ["Upper bound"]
    assert "too small" not in notes
    assert "a bar is missing" not in notes
    few = analysed(sweep, point=[0, 0, 1, 1], run_length=[1, 2, 3, 4])
    assert "a bar is missing" in drawn("sweep_median_run_length", few)[1]


def test_figures_say_what_counts_x_alone_and_which_way_a_pull_went():
    job = crossed(**TRAP, **OPPOSED, sweep={"bead.radius": ["1 um", "2 um"]})
    analysis = analysed(job, point=[0, 1], duration=[1, 1], max_trap_force=[2, -1])
    expected = {
        "run_length": "Mean run length in x (nm)",
        "velocity": "Mean velocity in x (nm/s)",
        "speed_along_tracks": "Mean speed along the tracks (nm/s)",
        "max_trap_force_minus": "Mean peak trap force toward −x (pN)",
    }
    assert {name: axes_of(analysis, f"sweep_{name}").get_ylabel() for name in expected} == expected


def test_heads_are_drawn_where_the_kernel_has_them():
    """A spring's tension tells its length, on any track and protofilament."""
    results = simulate(
        {"count": 30, "anchor_diffusion": "0.01 um^2/s", "left_step_share": 0.3, "binding_rate": "100 /s"},
        runs=1, bead={"radius": "300 nm"}, track={"shape": "cylinder"}, observe=["trajectories"],
        crossings={"x": {"position": "100 nm", "angle": "50 deg", "height": "40 nm"}},
        simulation={"max_time": "0.3 s", "time_step": "auto"},
    )  # fmt: skip
    path = results.trajectories[0, 0]
    bonds = path.bonds
    assert set(bonds["track"]) == {0, 1}
    linkers = Scene(path, analysis_of(results).settings_at(0), None, "").linkers
    lengths = np.linalg.norm(linkers[:, 0] - linkers[:, 1], axis=1)
    np.testing.assert_allclose(lengths, 80 + bonds["tension"] / 0.1, atol=0.05)


FEATURES = {
    "crossing": {
        "track": {"shape": "cylinder", "length": "300 nm"},
        "crossings": {"a": {"position": "60 nm"}, "b": {"position": "-90 nm", "angle": "150 deg"}},
    },
    "trap": {"trap": {"stiffness": "0.02 pN/nm"}},
    "no wall": {"fluid": {"wall": False}},
}
SWEEPS = [
    {"simulation.time_step": ["auto", "1e-5 s"]},
    {"simulation.start": ["bound", "free"], "simulation.start_height": "2 um"},
    {"track.site_exclusion": [True, False], "simulation.rebinding_time": "5 ms"},
    {"motors.kinesin.anchor_diffusion": ["0", "0.1 um^2/s"]},
]


@pytest.mark.parametrize("number", range(len(SWEEPS)))
def test_features_combine_in_tables_files_and_figures(number):
    chosen = np.random.default_rng(number).choice(list(FEATURES), 2, replace=False)
    job = job_of(
        {"unbinding_rate": "50 /s"}, runs=4, simulation={"max_time": "30 ms"}, sweep=SWEEPS[number],
        observe=["trajectories"], **FEATURES[chosen[0]], **FEATURES[chosen[1]],
    )  # fmt: skip
    results = amdhpc.run(job, output="job.h5", quiet=True)
    assert amdhpc.load("job.h5").summary().to_csv() == results.summary().to_csv()
    assert "nan" not in str(results.points)
    gallery = gallery_of(results)
    for family, entry in {entry.family: entry for entry in gallery.entries}.items():
        if family == "sweep_run_length" or not family.startswith(("sweep", "overview")):
            assert gallery.figure(entry).axes[-1].get_xlabel(), family
