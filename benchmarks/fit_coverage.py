"""How often the 95% interval of a fit holds the truth: python -m benchmarks.fit_coverage [KIND ...]

Every experiment draws its own truth, and has measured runs and a sweep from seeds of their own.
"""

import argparse
import time
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

import amdhpc

from .fit_experiments import COUNT, KINDS, LOAD, UNITS, Columns, Kind


class Outcome(NamedTuple):
    covered: list[bool]  # for each key
    errors: list[float]  # as shares of the truth
    half_widths: list[float]
    p_value: float


def simulate(
    keys: Mapping[str, Any], sweep: Mapping[str, Any], runs: int, seed: int
) -> amdhpc.Results:
    def written(key: str, value: Any) -> Any:
        return f"{value} {UNITS[key]}" if key in UNITS else value

    tree: dict[str, Any] = {"simulation": {"runs": runs, "seed": seed}}
    for key, value in keys.items():
        *sections, last = key.split(".")
        section = tree
        for name in sections:
            section = section.setdefault(name, {})
        section[last] = written(key, value)
    if sweep:
        tree["sweep"] = {key: [written(key, x) for x in values] for key, values in sweep.items()}
    return amdhpc.run(tree, ranks=1, quiet=True)


def measure(kind: Kind, truth: Mapping[str, Any], random: np.random.Generator) -> Columns:
    conditions: dict[str, Any] = {LOAD: kind.by} if kind.by else {}
    if kind.scaled:
        conditions[COUNT] = [round(truth[COUNT] * own, 2) for own in kind.scaled]
    keys = {**kind.job, **kind.truth_only, **truth}
    keys = {key: value for key, value in keys.items() if key not in conditions}
    results = simulate(keys, conditions, kind.measured, int(random.integers(2**31)))
    columns = kind.instrument(results, random)
    if conditions:
        columns["level"] = np.array(kind.by or kind.scaled, float)[results.runs["point"]]
    return columns


def experiment(kind: Kind, random: np.random.Generator, is_wrong: bool = False) -> Outcome:
    truth = {key: round(random.uniform(*ends), 2) for key, ends in kind.truths.items()}
    if COUNT in truth and not kind.scaled:
        truth[COUNT] = round(truth[COUNT])
    columns = measure(kind, truth | (dict(kind.wrong) if is_wrong else {}), random)
    keys = {key: value for key, value in kind.job.items() if key not in kind.sweep}
    sweep = simulate(keys, kind.sweep, kind.simulated, int(random.integers(2**31)))
    links: dict[str, Any] = {"by": {"level": LOAD}} if kind.by else {}
    links |= {"scaled": {"level": COUNT}} if kind.scaled else {}
    fit = sweep.fit(columns, **kind.options, **links)
    names = {name: truth[name.partition("/")[0]] for name in fit.estimate}
    return Outcome(
        [fit.interval[name][0] <= true <= fit.interval[name][1] for name, true in names.items()],
        [fit.estimate[name] / true - 1 for name, true in names.items()],
        [float(np.ptp(fit.interval[name])) / 2 / true for name, true in names.items()],
        fit.p_value,
    )


def trial(name: str, count: int, seed: int, is_wrong: bool = False) -> list[Outcome]:
    streams = ([seed, zlib.crc32(name.encode()), is_wrong, number] for number in range(count))
    return [experiment(KINDS[name], np.random.default_rng(own), is_wrong) for own in streams]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=", ".join(KINDS))
    parser.add_argument("--experiments", type=int, default=100)
    parser.add_argument("--wrong", type=int, default=10, help="experiments with a wrong model")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    for name in arguments.kinds or KINDS:
        start, count = time.process_time(), arguments.experiments
        covered, errors, widths, p_values = map(
            np.array, zip(*trial(name, count, arguments.seed), strict=True)
        )
        wrong = [own.p_value for own in trial(name, arguments.wrong, arguments.seed, is_wrong=True)]
        figures = {
            "covered": ", ".join(map(str, covered.sum(axis=0))) + f" of {count}",
            "half-width": ", ".join(f"{own:.1%}" for own in np.median(widths, axis=0)),
            "mean error": ", ".join(f"{x.mean():+.2%} +- {x.std() / count**0.5:.2%}" for x in errors.T),
            "scatter in standard errors": ", ".join(f"{x.std() * 1.96:.2f}" for x in (errors / widths).T),
            "p < 0.05": np.sum(p_values < 0.05),
            "median p": f"{np.median(p_values):.2f}",
            "wrong model, p < 0.01": f"{np.sum(np.array(wrong) < 0.01)} of {len(wrong)}",
            "CPU time": f"{time.process_time() - start:.0f} s",
        }  # fmt: skip
        print(
            f"{KINDS[name].words}:", "; ".join(f"{k} {v}" for k, v in figures.items()), flush=True
        )


if __name__ == "__main__":
    main()
