"""Which figures suit a job, and which ones a user's words stand for."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase

from ..._base.errors import InputError
from ..._input.kinds import nearest
from ..._job.schema.observe import ALL
from .cases import Source, by_source
from .families import FAMILIES
from .gallery import Entry
from .notes import Notes, listed

_FEWEST_FRAMES = 100
_MOST_DEFAULTS = 4  # beside the overview
_MOST_CURVES, _MOST_HISTOGRAMS = 8, 3  # that can be told apart in one of its panels
NOTHING = "there is nothing to draw yet, as no run has finished; let the job run for longer"
_FIGURE_OF = {
    "trajectories": "trajectory",
    "head_velocity": "sweep_head_velocity",
    "angle": "sweep_mean_angle",
}


class _Traits:
    """What any of the results has."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        cases = list({case: None for entry in entries for case in entry.cases})
        self.trap = any(case.settings.trap.stiffness for case in cases)
        self.crossing = any(case.settings.crossings for case in cases)
        self.tug = any(
            len({s.direction for s in case.settings.motors.values()}) > 1 for case in cases
        )
        self.teams = any(case.runs["max_bound"].max(initial=0) > 1 for case in cases)
        self.several_outcomes = sum(e.family == "crossing_outcomes" for e in entries) > 1
        self.points = len(cases)
        self.observed = [name for source in by_source(cases) for name in _named(source)]

    @property
    def outcomes(self) -> list[str]:
        return [
            "sweep_share_switched" if self.several_outcomes else "crossing_outcomes"
        ] * self.crossing


def _named(source: Source) -> list[str]:
    """The figures of what `observe` names, unless it just asks for all."""
    observe = source.analysis.plan.settings.observe
    names = [name for name in ALL if getattr(observe, name).enabled]
    names = ["camera"] * observe.camera.enabled + names * (names != ALL)
    return [_FIGURE_OF.get(name, name) for name in names]


def defaults_of(entries: Sequence[Entry]) -> list[Entry]:
    job = _Traits(entries)
    special = ["detachment_force", "landing_time", *job.outcomes, *["paths"] * job.crossing]
    if job.trap:
        first, later = ["sweep_max_trap_force"], ["peak_force", "survival"]
    elif job.crossing:
        first, later = [], ["sweep_distance_along_tracks", "survival"]
    elif job.tug:
        first, later = ["sweep_velocity", "run_velocity"], ["sweep_run_length", "run_length"]
    else:
        first, later = ["sweep_velocity"], ["sweep_run_length", "survival"]
        later += [] if any(e.family == "sweep_velocity" for e in entries) else ["run_length"]
    observed = ["bound_by_species" if job.tug and f == "bound_motors" else f for f in job.observed]
    whole = [entry for entry in entries if entry.family.startswith("sweep") or not entry.sample]
    return _typical(whole, [*special, *first, *observed, *later], _MOST_DEFAULTS)


def overview_of(entries: Sequence[Entry]) -> list[Entry]:
    """Its panels: two means against the swept key, and then distributions.

    A sweep with too many points to compare their distributions has more means instead.
    """
    job = _Traits(entries)
    means = ["share_passed", "share_fell_off"] * job.several_outcomes
    means += ["max_trap_force", "duration", "final_trap_force"] * job.trap
    means += ["distance_along_tracks", "landing_time", "run_length", "velocity"]
    means += ["mean_bound_0", "mean_bound_1"] * job.tug + ["mean_bound"] * job.teams
    means += ["duration", "median_run_length"]
    along = [*job.outcomes, *(f"sweep_{name}" for name in means)]
    spread = ["detachment_force", "landing_time"]
    spread.append("run_velocity" if job.tug and not job.trap else "survival")
    if job.teams and _sources(entries, "bound_motors") == _sources(entries, "survival"):
        spread.append("bound_motors")
    else:
        spread.append("most_bound")
    fillers = (
        ["survival", "rebindings", "peak_force"] if job.trap else ["run_velocity", "run_length"]
    )
    fillers += ["survival_in_time", "survival"]
    overlaid = [entry for entry in entries if not (entry.apart and entry.source.name)]
    against, spreads = _typical(overlaid, along, 4), _typical(entries, spread, 4)
    ranked = against[: 4 if job.points > _MOST_CURVES or job.crossing else 2] + spreads
    ranked += against * (job.points > _MOST_HISTOGRAMS) + _typical(entries, fillers, 4)
    panels = list({entry.name: entry for entry in ranked}.values())[:4]
    return sorted(panels, key=lambda entry: entry not in against)


def _sources(entries: Sequence[Entry], family: str) -> set[Source]:
    return {case.source for entry in entries if entry.family == family for case in entry.cases}


def _typical(entries: Sequence[Entry], families: Sequence[str], most: int) -> list[Entry]:
    """One figure of each of the first families that have any, or enough to show every result."""
    chosen: list[list[Entry]] = []
    for family in dict.fromkeys(families):
        members: dict[Source, list[Entry]] = {}
        for entry in entries:
            if entry.family == family and not (entry.numbered or entry.blank):
                members.setdefault(entry.source, []).append(entry)
        chosen += [[_most_telling(own) for own in members.values()]] * bool(members)
    return [entry for own in chosen[:most] for entry in own]


def _most_telling(members: Sequence[Entry]) -> Entry:
    """The one in the middle of the sweep. Of recorded runs the longest there, unless it is brief."""
    middle = members[len(members) // 2].cases[0]
    there = [entry for entry in members if entry.cases[0] == middle]
    if there[0].family != "trajectory":
        return there[0]
    longest = max(there, key=_frames_of)
    return longest if _frames_of(longest) >= _FEWEST_FRAMES else max(members, key=_frames_of)


def _frames_of(trajectory: Entry) -> int:
    case = trajectory.cases[0]
    return len(case.analysis.traces[case.point, trajectory.run].frames)


def matching(entries: Sequence[Entry], word: str, argument: str, listing: str) -> list[Entry]:
    """Of a name, a family, a pattern such as sweep_*, or the start of some names."""
    if not entries:
        raise InputError(NOTHING)
    if spare := [entry for entry in entries if entry.spare and entry.name == word]:
        return spare
    entries = [entry for entry in entries if not entry.spare]
    if word == "all":
        return entries
    found = [entry for entry in entries if word == entry.family or fnmatchcase(entry.name, word)]
    if not found and (word not in FAMILIES or word == "sweep"):
        found = [entry for entry in entries if entry.name.startswith(f"{word}_")]
    if found:
        return found
    family = re.sub(r"_point_\d+.*", "", "sweep" if word.startswith("sweep_") else word)
    if family in FAMILIES.keys() - {re.sub("^sweep_.*", "sweep", e.family) for e in entries}:
        raise InputError(
            f"{argument}: there are no data for {word!r}, which needs {FAMILIES[family].needs}"
        )
    names = [name for entry in entries for name in (entry.name, entry.family)]
    guess = nearest(word, names) or next((n for n in names if word and word.lower() in n), None)
    hint = f"; did you mean {guess!r}?" if guess else "."
    raise InputError(f"{argument}: there is no figure {word[:60]!r}{hint} {listing}")


def one_named(entries: Sequence[Entry], name: str, notes: Notes) -> Entry:
    """For Python. A family stands for its most telling figure."""
    families = ", ".join(dict.fromkeys(entry.family for entry in entries))
    found = matching(entries, name, "name", f"This result has {families}.")
    if exact := [entry for entry in found if entry.name == name]:
        return exact[0]
    names = listed([entry.name for entry in found])
    if len({entry.family for entry in found}) > 1:
        raise InputError(f"name: {name!r} stands for {names}; choose one, or call figures()")
    chosen = _most_telling([entry for entry in found if not entry.blank] or found)
    if len(found) > 1:
        notes.add(f"{name!r} stands for {names}; this is {chosen.name}")
    return chosen
