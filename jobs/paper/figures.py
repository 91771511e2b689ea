"""Figs. 4 to 13."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from amdhpc import theory
from amdhpc._analysis import comparison
from amdhpc._plot.results import distributions
from amdhpc._plot.results.cases import cases_at
from amdhpc._plot.results.notes import Notes
from amdhpc._plot.results.panel import Panel, plain_log_ticks
from amdhpc._plot.style import colour, ink, look, new_figure
from amdhpc._plot.words import Words, point_labels

from .data import LINKERS, Paper, points

NOTES = Notes()  # on all of the figures, for the terminal
_LOADS = np.linspace(0, 6, 60)  # pN
_VISCOSITIES = (1, 10, 100)  # mPa s


def _draw(axes: Axes, draw: Callable[..., None], *arguments: Any, **options: Any) -> None:
    """As `amdhpc plot` does."""
    panel = Panel(axes, NOTES)
    panel.axis("x", Words("velocity", "nm/s"))  # fixes this unit, which Fig. 12's limits assume
    draw(panel, *arguments, **options)
    plain_log_ticks(axes)
    entries = panel.entries()
    axes.legend(entries.values(), entries)


def _against_load(axes: Axes, paper: Paper, column: str, group: list[int], **style: Any) -> None:
    table = paper.single.points
    loads, means, errors = (table[own][group] for own in ("load.force", column, f"{column}_error"))
    axes.errorbar(loads, means, errors, linestyle="none", **style)
    axes.set_xlabel("Load (pN)")


def _by_viscosity(
    axes: Axes, paper: Paper, column: str, law: Callable[..., Any], name: str
) -> list[list[int]]:
    """One motor's means beside their theory. Returns each viscosity's points."""
    groups = [points(paper.single, viscosity=eta, slowed_by="axial_force") for eta in _VISCOSITIES]
    for number, (eta, group) in enumerate(zip(_VISCOSITIES, groups, strict=True)):
        axes.plot(_LOADS, law(_LOADS, theory.bead_mobility(eta)), color=colour(number))
        _against_load(axes, paper, column, group, label=f"{eta} mPa s", **look(number))
    axes.plot([], [], color=ink(0.7), label=name)
    return groups


def _dashed() -> dict[str, Any]:
    return {"color": ink(0.5), "linestyle": "--", "linewidth": 0.8}


def _titled(panels: list[Axes], *titles: str) -> None:
    for letter, axes, title in zip("abcd", panels, titles, strict=False):
        axes.set_title(f"({letter}) {title}", loc="left")


def _run_length_axis(axes: Axes) -> None:
    axes.set(ylabel="Mean run length (µm)", yscale="log")
    plain_log_ticks(axes)


def force_velocity(paper: Paper) -> Figure:
    figure, (axial, total) = new_figure(columns=2)
    by_viscosity = _by_viscosity(axial, paper, "velocity", theory.motor_velocity, "Theory")
    by_total = points(paper.single, slowed_by="total_force")
    _against_load(total, paper, "velocity", by_total, label="1 mPa s", **look(0))
    for axes, groups in ((axial, by_viscosity), (total, [by_total])):
        for number, group in enumerate(groups):
            _against_load(
                axes, paper, "head_velocity", group, marker="x", ms=5, color=colour(number)
            )
        axes.plot([0, 6], [1000, 0], label="Motor's own law", **_dashed())
        axes.plot([], [], "x", ms=5, color=ink(0.7), label="Motor's head")
        axes.set(ylabel="Mean velocity (nm/s)", ylim=(-100, 1050))
        axes.legend(loc="upper right")
    _titled([axial, total], "Slowed by the force along the track", "Slowed by the whole force")
    return figure


def single_run_length(paper: Paper) -> Figure:
    figure, (axes,) = new_figure()
    _by_viscosity(axes, paper, "run_length", theory.motor_run_length, "Theory, linker at 60°")
    flat = theory.motor_run_length(_LOADS, theory.bead_mobility(1), angle=0)
    axes.plot(_LOADS, flat, label="Theory, linker at 0°, 1 mPa s", **_dashed())
    axes.set_ylabel("Mean run length (nm)")
    axes.legend()
    return figure


def run_length_distributions(paper: Paper) -> Figure:
    figure, panels = new_figure(columns=2)
    runs, edges = paper.teams.rows, np.append(np.arange(0, 4, 0.5), np.geomspace(4, 60, 14))
    for axes, length in zip(panels, (50, 65), strict=True):
        series = paper.series(length, "spring")
        for number, (point, label) in enumerate(
            zip(series, point_labels(paper.teams.plan, series), strict=True)
        ):
            lengths = runs["run_length"][runs["point"] == point] / 1000
            counts = np.histogram(lengths, edges)[0]
            norm, seen = len(lengths) * np.diff(edges), counts > 1
            axes.errorbar(
                ((edges[1:] + edges[:-1]) / 2)[seen], (counts / norm)[seen], (np.sqrt(counts) / norm)[seen],
                linestyle=":", label=label, **look(number),
            )  # fmt: skip
        axes.set(xlabel="Run length (µm)", ylabel="Probability density (1/µm)", yscale="log")
        axes.legend()
    _titled(panels, "50 nm springs", "65 nm springs")
    return figure


def against_coverage(paper: Paper) -> Figure:
    figure, (lengths, bound) = new_figure(columns=2)
    table = paper.teams.points
    for number, kind in enumerate(LINKERS):
        series = paper.series(*kind)
        totals, cutoff = comparison.total_motors(paper.teams, series), max(paper.cutoffs(series))
        fine = np.linspace(totals[0], totals[-1], 50)
        in_area, speeds = (
            paper.area_fractions[kind].value * fine,
            np.interp(fine, totals, table["velocity"][series]),
        )
        lengths.plot(
            fine,
            speeds * theory.poisson_run_length(in_area, max_motors=cutoff, velocity=1e-3),
            color=colour(number),
        )
        bound.plot(
            fine, theory.poisson_mean_bound(in_area, max_motors=cutoff), color=colour(number)
        )
        for axes, column, scale in ((lengths, "run_length", 1e-3), (bound, "mean_bound", 1)):
            axes.errorbar(
                totals, scale * table[column][series], scale * table[f"{column}_error"][series],
                linestyle="none", capsize=2, label="{} nm {}".format(*kind), **look(number),
            )  # fmt: skip
    lengths.set_xlabel("Number of motors on the bead")
    _run_length_axis(lengths)
    bound.set(xlabel="Number of motors on the bead", ylabel="Mean number of bound motors")
    lengths.plot([], [], color=ink(0.7), label="Theory, fitted")
    bound.plot([], [], color=ink(0.7), label="Theory, with the fit of (a)")
    lengths.legend(loc="lower right")
    bound.legend(handles=bound.lines[-1:], loc="lower right")
    _titled([lengths, bound], "Run length", "Bound motors")
    return figure


def master_curve(paper: Paper) -> Figure:
    figure, (axes,) = new_figure()
    table, in_area = paper.teams.points, np.linspace(0.1, 1.25, 60)
    speed = table["velocity"].mean() / 1000
    axes.plot(
        theory.poisson_mean_bound(in_area, max_motors=18),
        theory.poisson_run_length(in_area, max_motors=18, velocity=speed),
        color=ink(0.6), linestyle="--", label="Theory, not fitted",
    )  # fmt: skip
    for number, kind in enumerate(LINKERS):
        series = paper.series(*kind)
        axes.errorbar(
            table["mean_bound"][series], table["run_length"][series] / 1000,
            table["run_length_error"][series] / 1000, table["mean_bound_error"][series],
            linestyle="none", label="{} nm {}".format(*kind), **look(number),
        )  # fmt: skip
    axes.set_xlabel("Mean number of bound motors")
    _run_length_axis(axes)
    axes.legend()
    return figure


def in_range(paper: Paper) -> Figure:
    figure, panels = new_figure(columns=2)
    shares, errors = paper.teams.histograms["motors_in_range"].density()
    motors = np.arange(1, 16)
    for axes, linker in zip(panels, ("spring", "cable"), strict=True):
        series, per_motor = paper.series(50, linker), paper.in_range_per_motor(linker).value
        for number, (point, total) in enumerate(
            zip(series, comparison.total_motors(paper.teams, series), strict=True)
        ):
            axes.errorbar(
                motors, shares[point, motors], errors[point, motors],
                linestyle="none", capsize=2, label=f"{total:.0f} motors", **look(number),
            )  # fmt: skip
            axes.plot(
                motors, theory.conditional_poisson(motors, per_motor * total), color=colour(number)
            )
        axes.set(xlabel="Number of motors in range", ylabel="Share of time")
        axes.plot([], [], color=ink(0.7), label=rf"Poisson law, $\mu_0$ = {per_motor:.4f}")
        axes.legend()
    _titled(panels, "50 nm springs", "50 nm cables")
    return figure


def in_range_of_single_runs(paper: Paper) -> Figure:
    figure, (axes,) = new_figure()
    case = cases_at(paper.teams, paper.series(50, "cable"))[-1]
    _draw(axes, distributions.draw_rows, case, "single_run_in_range")
    axes.set_ylim(top=1.2 * axes.get_ylim()[1])  # room for the legend
    axes.legend(ncols=3, loc="upper right")
    return figure


def escape_rates(paper: Paper) -> Figure:
    figure, (axes,) = new_figure()
    cases = cases_at(paper.teams, paper.series(50, "spring"))
    _draw(axes, distributions.draw_histogram, cases, "escape_rate")
    return figure


def velocities(paper: Paper) -> Figure:
    figure, panels = new_figure(rows=2, columns=2, height=3)
    analysis, usual = paper.viscous, points(paper.viscous, unbinding_rate=1)
    cases = cases_at(analysis, usual)
    _draw(panels[0], distributions.draw_histogram, cases, "velocity")
    panels[0].set(xlim=(-3000, 4500), xticks=range(-2000, 4500, 2000))
    _draw(panels[1], distributions.draw_velocity_against_bound, cases)
    _draw(panels[2], distributions.draw_rows, cases[-1], "velocity_by_bound")
    table = analysis.points
    panels[3].errorbar(
        _VISCOSITIES, table["velocity"][usual], table["velocity_error"][usual],
        color=ink(), marker="o", linestyle=":",
    )  # fmt: skip
    panels[3].set(xlabel="Viscosity (mPa s)", xscale="log")
    panels[3].set(ylabel="Mean velocity (nm/s)", ylim=(0, 1050))
    plain_log_ticks(panels[3])
    panels[1].set_ylim(0, 1050)
    _titled(panels, "All windows", "By bound motors", "By bound motors, 100 mPa s", "Whole runs")
    return figure


def load_shares(paper: Paper) -> Figure:
    figure, panels = new_figure(rows=2, columns=2, height=3)
    cases = [(1, 1), (100, 1), (100, 0.1), (1000, 0.1)]
    for axes, (viscosity, rate) in zip(panels, cases, strict=True):
        (case,) = cases_at(
            paper.viscous, points(paper.viscous, viscosity=viscosity, unbinding_rate=rate)
        )
        _draw(axes, distributions.draw_rows, case, "load_share", rows=range(1, 5))
        axes.set(xlim=(-0.5, 1.5), xticks=np.arange(-0.5, 2, 0.5))
    _titled(panels, *(f"{eta} mPa s, unbinding at {rate} /s" for eta, rate in cases))
    return figure


FIGURES: dict[str, Callable[[Paper], Figure]] = {
    "fig04": force_velocity,
    "fig05": single_run_length,
    "fig06": run_length_distributions,
    "fig07": against_coverage,
    "fig08": master_curve,
    "fig09": in_range,
    "fig10": in_range_of_single_runs,
    "fig11": escape_rates,
    "fig12": velocities,
    "fig13": load_shares,
}
