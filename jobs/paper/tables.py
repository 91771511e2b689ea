"""Table II, the paper's other numbers beside ours, and the effect of the time step."""

import csv
import io
from collections.abc import Callable, Iterator

import numpy as np

from amdhpc import theory
from amdhpc._analysis import comparison
from amdhpc._analysis.analysis import Analysis
from amdhpc._analysis.statistics import ratio_of_sums
from amdhpc._analysis.table import with_error

from .data import LINKERS, Paper, points

Rows = Iterator[list[str]]

_TABLE_II = {
    (50, "spring"): (0.00211, "14 to 7"),
    (50, "cable"): (0.0026, "11 to 4"),
    (80, "spring"): (0.00403, "14 to 8"),
    (80, "cable"): (0.00518, "11 to 4"),
}


def as_csv(rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().replace("+-", "±")


def _mean(analysis: Analysis, column: str, point: int) -> tuple[float, float]:
    return analysis.points[column][point], analysis.points[f"{column}_error"][point]


def table_ii(paper: Paper) -> Rows:
    yield [
        "Linker",
        "Motors",
        "Fitted a_b: ours",
        "Paper",
        "Difference",
        "Mean height (nm): ours",
        "Paper",
        "a_b from our heights",
    ]
    for kind in LINKERS:
        series, fit = paper.series(*kind), paper.area_fractions[kind]
        ends = [series[0], series[-1]]
        heights = paper.teams.points["mean_height"][ends]
        printed, printed_heights = _TABLE_II.get(kind, (None, ""))
        yield [
            "{} nm {}".format(*kind),
            "{:.0f} to {:.0f}".format(*comparison.total_motors(paper.teams, ends)),
            with_error(fit.value, fit.error),
            str(printed or ""),
            f"{fit.value / printed - 1:+.0%}" if printed else "",
            "{:.1f} to {:.1f}".format(*heights),
            printed_heights,
            "{:.4f} to {:.4f}".format(*theory.area_fraction(heights, kind[0])),
        ]


def _single_motor_claims(paper: Paper) -> Rows:
    single = paper.single
    (thick,) = points(single, viscosity=100, force=0)
    (loaded,) = points(single, viscosity=1, force=2, slowed_by="axial_force")
    speed = np.array(_mean(single, "velocity", thick)) / 1000
    yield [
        "One motor's speed at 100 mPa s, over its unloaded speed v₀",
        "almost 0.5",
        with_error(*speed),
    ]
    yield [
        "Its linker's angle to the track at 100 mPa s (°)",
        "60",
        with_error(*_mean(single, "mean_angle", thick)),
    ]
    yield [
        "The same under 2 pN in water (°)",
        "60",
        with_error(*_mean(single, "mean_angle", loaded)),
    ]

    table = single.points
    line = [
        p for p in points(single, slowed_by="total_force") if 1 <= table["load.force"][p] <= 2.5
    ]
    (slope, start), covariance = np.polyfit(
        table["load.force"][line],
        table["velocity"][line],
        1,
        w=1 / table["velocity_error"][line],
        cov=True,
    )
    gradient = np.array([start / slope**2, -1 / slope])
    stall = with_error(-start / slope, np.sqrt(gradient @ covariance @ gradient))
    what = "Load that stalls it if its whole force slows it, extrapolated from 1 to 2.5 pN (pN)"
    yield [what, "about 3", stall]


def _team_claims(paper: Paper) -> Rows:
    teams, table = paper.teams, paper.teams.points
    deficits = [
        with_error(100 - table["velocity"][point] / 10, table["velocity_error"][point] / 10)
        for point in (table["velocity"].argmax(), table["velocity"].argmin())
    ]
    yield ["Teams' speed below v₀, over the 24 points (%)", "up to 15", " to ".join(deficits)]
    for linker, printed in (("spring", "0.015"), ("cable", "0.0165")):
        what = f"μ₀, the share of the motors that is in range, for 50 nm {linker}s (Fig. 9)"
        yield [what, printed, with_error(*paper.in_range_per_motor(linker)[:2])]

    logs = np.log(table["run_length"])
    line = np.polyval(np.polyfit(table["mean_bound"], logs, 1), table["mean_bound"])
    scatter = f"{100 * np.std(logs - line, ddof=2):.0f}"
    yield ["Scatter of the 24 run lengths about one line in Fig. 8 (%)", "one curve", scatter]
    in_area = np.linspace(1e-3, 3, 3000)
    time = theory.poisson_run_length(in_area, max_motors=18, velocity=1)
    expected = np.interp(
        table["mean_bound"], theory.poisson_mean_bound(in_area, max_motors=18), time
    )
    ratios = table["duration"] / expected
    yield [
        "Run length over the theory's master curve: mean",
        "1",
        with_error(ratios.mean(), ratios.std(ddof=1) / 24**0.5),
    ]
    yield [
        "Run length over the theory's master curve: range",
        "1",
        f"{ratios.min():.2f} to {ratios.max():.2f}",
    ]
    stiffnesses = [comparison.fit_escape_rate(teams, p)[0] for p in paper.series(50, "spring")]
    yield [
        "Effective stiffness fitted in Fig. 11, for 100, 200, 300 and 400 motors (pN/nm)",
        "rises",
        ", ".join(with_error(*k[:2]) for k in stiffnesses),
    ]


def _viscous_claims(paper: Paper) -> Rows:
    (water,) = points(paper.viscous, viscosity=1)
    means, errors = (
        values[water, :9] for values in paper.viscous.histograms["velocity_by_bound"].mean()
    )
    best = int(np.nanargmax(means))
    yield ["Number of bound motors that is fastest, at 1 mPa s", "4 to 5", str(best + 1)]
    speeds = ", ".join(with_error(means[n - 1], errors[n - 1]) for n in (1, 3, 4, 5, 8))
    yield ["Velocity with 1, 3, 4, 5 and 8 motors bound (nm/s)", "weak maximum", speeds]

    shares = paper.viscous.histograms["load_share"]
    fair = np.abs(shares.centres - 1 / 3) < 1 / 6
    for viscosity, rate, seen in [
        (1, 1, "none"),
        (100, 1, "hardly"),
        (100, 0.1, "clear"),
        (1000, 0.1, "pronounced"),
    ]:
        (point,) = points(paper.viscous, viscosity=viscosity, unbinding_rate=rate)
        three = paper.viscous.batches("load_share")[:, point, 2, :-1]
        share, error = ratio_of_sums(three[:, 1:-1][:, fair].sum(axis=1), three.sum(axis=1))
        what = f"Equal load sharing at {viscosity} mPa s, unbinding at {rate} /s (%)"
        yield [what, seen, with_error(100 * float(share), 100 * float(error))]


def claims(paper: Paper) -> Rows:
    yield ["Quantity", "Paper", "amdhpc"]
    for part in (_single_motor_claims, _team_claims, _viscous_claims):
        yield from part(paper)


def heights(paper: Paper) -> Rows:
    counts = (200, 400, 600)
    yield ["Linker", *(f"{count} motors" for count in counts), "Paper"]
    for linker in ("spring", "cable"):
        series = points(paper.crowded, linker=linker)
        ours = (with_error(*_mean(paper.crowded, "mean_height", point)) for point in series)
        yield [f"80 nm {linker}", *ours, _TABLE_II[80, linker][1]]


def time_step(paper: Paper) -> Rows:
    analysis, columns = paper.time_step, ("run_length", "velocity", "mean_bound", "mean_height")
    yield ["Motors and load", "Run length", "Velocity", "Bound motors", "Height"]
    for usual in range(0, len(analysis.plan.points), 2):  # each is followed by its twin
        settings = analysis.settings_at(usual)
        motor, changes = settings.motors["kinesin"], []
        for column in columns:
            (before, before_error), (after, after_error) = (
                _mean(analysis, column, p) for p in (usual, usual + 1)
            )
            changes.append(
                with_error(
                    100 * (after / before - 1), 100 * np.hypot(before_error, after_error) / before
                )
            )
        yield [
            f"{motor.count} {motor.linker}{'s' * (motor.count > 1)}, {settings.load.force:g} pN",
            *changes,
        ]


TABLES: dict[str, Callable[[Paper], Rows]] = {
    "table2": table_ii,
    "claims": claims,
    "heights": heights,
    "time_step": time_step,
}
