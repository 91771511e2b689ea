"""What figures call each key and each column, with its unit. Nothing here needs matplotlib."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._input.compound_kinds import Share
from .._input.formula import Constant
from .._input.section import KeyPath, dotted
from .._job.plan import Plan
from .._job.sphere_keys import ignored_keys

_KEYS = {
    "bead.shape": "cargo",
    "bead.radius": "bead radius",
    "bead.density": "bead density",
    "fluid.viscosity": "viscosity",
    "fluid.temperature": "temperature",
    "fluid.density": "fluid density",
    "fluid.shear_rate": "shear rate",
    "fluid.atp": "ATP concentration",
    "fluid.wall": "wall",
    "track.shape": "track shape",
    "track.height": "track height",
    "track.site_spacing": "site spacing",
    "track.radius": "track radius",
    "track.protofilaments": "number of protofilaments",
    "track.site_exclusion": "site exclusion",
    "track.roadblocks": "blocked sites",
    "track.length": "track length",
    "crossings.position": "crossing position",
    "crossings.angle": "crossing angle",
    "crossings.height": "crossing height",
    "contact.minimum_height": "least height above the track",
    "contact.repulsion": "repulsion at contact",
    "contact.screening_length": "screening length",
    "contact.wall_gap": "least gap to the wall",
    "motors.preset": "motor",
    "motors.count": "number of motors",
    "motors.count_distribution": "distribution of the motor number",
    "motors.cluster_size": "cluster size",
    "motors.cluster_spacing": "spacing in a cluster",
    "motors.anchors": "anchor positions",
    "motors.anchor_diffusion": "anchor diffusion",
    "motors.direction": "walking direction",
    "motors.linker": "linker",
    "motors.rest_length": "linker length",
    "motors.stiffness": "linker stiffness",
    "motors.contour_length": "contour length",
    "motors.persistence_length": "persistence length",
    "motors.force_extension": "linker law",
    "motors.capture": "capture rule",
    "motors.capture_radius": "capture radius",
    "motors.binding_rate": "binding rate",
    "motors.inactivation_rate": "inactivation rate",
    "motors.activation_rate": "activation rate",
    "motors.unbinding_rate": "unbinding rate",
    "motors.detachment_force": "detachment force",
    "motors.catch_rate": "catch-bond rate",
    "motors.catch_force": "catch-bond force",
    "motors.force_unbinding": "unbinding law",
    "motors.released_by": "force that unbinds",
    "motors.vertical_detachment_force": "vertical detachment force",
    "motors.velocity": "unloaded velocity",
    "motors.stall_force": "stall force",
    "motors.velocity_exponent": "force–velocity exponent",
    "motors.backward_velocity": "backward velocity",
    "motors.force_velocity": "velocity law",
    "motors.slowed_by": "force that slows",
    "motors.back_step_rate": "back-step rate",
    "motors.pause_rate": "pausing rate",
    "motors.resume_rate": "resuming rate",
    "motors.atp_km": "Michaelis constant for ATP",
    "motors.sites_per_step": "sites per step",
    "motors.left_step_share": "steps to the left",
    "motors.right_step_share": "steps to the right",
    "load.force": "load",
    "load.vertical_force": "vertical load",
    "trap.stiffness": "trap stiffness",
    "trap.vertical_stiffness": "vertical trap stiffness",
    "trap.height": "trap height",
    "trap.position": "trap position",
    "simulation.runs": "number of runs",
    "simulation.target_error": "target error",
    "simulation.seed": "seed",
    "simulation.time_step": "time step",
    "simulation.step_scale": "time step factor",
    "simulation.max_time": "time limit of a run",
    "simulation.settle_time": "settling time",
    "simulation.first_bound": "first bound motor",
    "simulation.start": "start",
    "simulation.start_height": "starting height",
    "simulation.rebinding_time": "time allowed to rebind",
}

# Of one run, frame, track or pull.
_COLUMNS = {
    "point": ("point of the sweep", ""),
    "run": ("run", ""),
    "run_length": ("run length", "nm"),
    "duration": ("duration", "s"),
    "velocity": ("velocity", "nm/s"),
    "run_velocity": ("velocity of a run", "nm/s"),
    "censored": ("cut short", ""),
    "mean_bound": ("mean number of bound motors", ""),
    "mean_in_range": ("mean number of motors in range", ""),
    "mean_height": ("mean height above the track", "nm"),
    "max_bound": ("most motors bound at once", ""),
    "final_trap_force": ("trap force at detachment", "pN"),
    "cut_off_trap_force": ("trap force in runs cut short", "pN"),
    "max_trap_force": ("peak trap force", "pN"),
    "max_trap_force_plus": ("peak trap force toward +x", "pN"),
    "max_trap_force_minus": ("peak trap force toward −x", "pN"),
    "head_velocity": ("velocity of bound heads", "nm/s"),
    "mean_angle": ("mean linker angle", "deg"),
    "ending": ("how the run ended", ""),
    "final_y": ("sideways displacement", "nm"),
    "final_track": ("final track", ""),
    "time_on_two_tracks": ("time on two tracks", "s"),
    "landing_time": ("landing time", "s"),
    "rebindings": ("rebindings in a run", ""),
    "distance_along_tracks": ("distance along the tracks", "nm"),
    "speed_along_tracks": ("speed along the tracks", "nm/s"),
    "runs": ("number of runs", ""),
    "never_landed": ("beads that never landed", ""),
    "partial": ("unfinished", ""),
    "target_missed": ("target error missed", ""),
    "heavy_tail": ("dominated by a few runs", ""),
    "share_let_go": ("share of runs that let go", ""),
    "share_max_time": ("share of runs that reached the time limit", ""),
    "share_track_end": ("share of runs that reached a track's end", ""),
    "share_landed": ("share of beads that landed", ""),
    "share_passed": ("share of runs that passed", ""),
    "share_switched": ("share of runs that switched tracks", ""),
    "share_fell_off": ("share of runs that fell off", ""),
    "share_undecided": ("share of runs that ended undecided", ""),
    "frame": ("frame", ""),
    "time": ("time", "s"),
    "x": ("position x", "nm"),
    "y": ("position y", "nm"),
    "force": ("force", "pN"),
    "track": ("track", ""),
    "frames": ("number of frames", ""),
    "displacement": ("displacement", "nm"),
    "path_length": ("path length", "nm"),
    "speed": ("speed while moving", "nm/s"),
    "pauses": ("number of pauses", ""),
    "pause_time": ("time paused", "s"),
    "reversals": ("number of reversals", ""),
    "start": ("start of the pull", "s"),
    "peak_force": ("peak force", "pN"),
    "stalled": ("stalled", ""),
    "stall_force": ("stall force", "pN"),
    "stall_time": ("stall time", "s"),
}
# A crossing may lead the cargo elsewhere.
_ONLY_IN_X = ("run_length", "velocity", "run_velocity", "head_velocity")
_LONG_LABEL = 70  # characters
_PARTS = {"error": "error of the", "low": "lower limit of the", "high": "upper limit of the"}

_PRINTED = {
    "1": "", "/s": "1/s", "deg": "°", "degree": "°", "uM": "µM", "um": "µm",
    "um/s": "µm/s", "nm^2/s": "nm²/s", "g/cm^3": "g/cm³",
}  # fmt: skip
# The unit to take instead, its size, and the range of the largest value in which it is taken.
_HANDIER: dict[str, list[tuple[str, float, float, float]]] = {
    "nm": [("µm", 1e3, 1000, np.inf)],
    "nm/s": [("µm/s", 1e3, 2500, np.inf)],
    "nm²/s": [("µm²/s", 1e6, 1000, np.inf)],
    "µM": [("mM", 1e3, 1000, np.inf)],
    "s": [("ms", 1e-3, 1e-3, 0.1), ("µs", 1e-6, 0, 1e-3)],
}


class Words(NamedTuple):
    """A quantity's name as it stands within a sentence, and the unit that it is shown in."""

    name: str
    unit: str = ""
    size: float = 1  # of that unit in the stored one: divide values by it

    @property
    def label(self) -> str:
        """For an axis, as in "Run length (µm)"."""
        return capital(self.name) + f" ({self.unit})" * bool(self.unit)

    def sized_for(self, values: ArrayLike) -> "Words":
        """In the unit that suits these values, which are in the stored one."""
        sizes = np.abs(np.asarray(values, dtype=float))
        largest = sizes[np.isfinite(sizes)].max(initial=0)
        for unit, size, low, high in _HANDIER.get(self.unit, ()):
            if largest and low <= largest < high:
                return Words(self.name, unit, size)
        return self

    def amount(self, value: float) -> str:
        """A stored value with its unit, as in "2 µm"."""
        if not value and self.unit in _HANDIER:  # its neighbours may be in another unit
            return "0"
        sized = self.sized_for(value)
        number = f"{value / sized.size:.10g}".replace("-", "−")
        unit = sized.unit.removeprefix("1")
        return f"{number}{' ' * (unit not in ('', '°', '%', '/s'))}{unit}"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def plain(text: str, spaced: bool = True) -> str:
    """A user's text, which matplotlib must not take for a formula or for a hidden label."""
    text = text.replace("$", r"\$")
    return text.replace("_", " ") if spaced else " " * text.startswith("_") + text


def printed_unit(unit: str) -> str:
    return _PRINTED.get(unit) or (
        "" if unit == "1" else unit.replace("^2", "²").replace("uM", "µM")
    )


def key_words(plan: Plan, key: KeyPath | str) -> Words:
    """Of any key outside `observe`, be it a formula's constant."""
    path = key if isinstance(key, tuple) else next(p for p in plan.kinds if dotted(p) == key)
    kind = plan.kinds[path]
    if isinstance(kind, Share):
        return Words(_key_name(plan, path), "%", 0.01)
    return Words(_key_name(plan, path), printed_unit(kind.unit))


def _key_name(plan: Plan, path: KeyPath) -> str:
    if path[0] not in ("motors", "crossings"):
        return _KEYS[dotted(path)]
    section, member, *rest = path
    if rest == ["count"]:
        poisson = plan.settings.motors[member].count_distribution == "poisson"
        return "mean " * poisson + f"number of {_motors(member)}"
    assisted = rest[0] == "assisted"
    key, *constant = rest[assisted:]
    name = "assisted " * assisted + _KEYS[f"{section}.{key}"]
    if constant:
        name = f"constant {plain(constant[0])} in the {name}"
    return name + f" of {plain(member)}" * (len(getattr(plan.settings, section)) > 1)


def _motors(species: str) -> str:
    return plain(species) + " motors" * (not species.lower().endswith("motors"))


def column_words(name: str, plan: Plan | None = None) -> Words:
    """Of a column of the runs, the summary, the tracks or the pulls.

    Those that are numbered after a species or a track need the plan.
    """
    if name in _COLUMNS:
        words, unit = _COLUMNS[name]
        in_x = bool(plan and plan.settings.crossings and name in _ONLY_IN_X)
        return Words(words + " in x" * in_x, printed_unit(unit))
    stem, _, last = name.rpartition("_")
    if last in _PARTS:
        whole = column_words(stem, plan)
        return whole._replace(name=f"{_PARTS[last]} {whole.name}")
    if name.startswith("median_"):
        whole = column_words(name.removeprefix("median_"), plan)
        return whole._replace(name=f"median {whole.name}")
    if plan and stem == "share_track":
        track = ["the main track", *plan.settings.crossings][int(last)]
        return Words(f"share of runs that ended on {plain(track)}")
    if plan and stem in ("mean_bound", "motor_count"):
        motors = _motors(list(plan.settings.motors)[int(last)])
        return Words(
            f"mean number of bound {motors}"
            if stem == "mean_bound"
            else f"number of {motors} on a bead"
        )
    raise KeyError(name)


def mean_words(name: str, plan: Plan) -> Words:
    """Of a column of the summary, where most stand for a mean over runs."""
    words = column_words(name, plan)
    said = re.match("mean |median |share ", words.name)
    return words if said else words._replace(name=f"mean {words.name}")


def density_words(of: Words) -> Words:
    above, _, below = of.unit.partition("/")
    unit = below if above == "1" else f"{below or 1}/{above}"
    return Words("probability density", unit if of.unit else "")


def value_words(plan: Plan, path: KeyPath, value: Any) -> str:
    """A key's value alone, as for a tick: "2 µm", "worm like chain"."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return key_words(plan, path).amount(value)
    if value is None:
        return {"atp": "saturating", "length": "endless"}.get(path[-1], "not set")
    return "DDB" if (path[-1], value) == ("preset", "ddb") else plain(plan.kinds[path].shown(value))


def setting_words(plan: Plan, path: KeyPath, value: Any) -> str:
    """A key with its value, as for a legend: "load 2 pN", "3 motors"."""
    name, shown = key_words(plan, path).name, value_words(plan, path, value)
    several = len(plan.settings.motors) > 1
    key = path[2] if path[0] == "motors" and len(path) == 3 else dotted(path)
    if key == "count":
        return f"{shown} {_counted(plan, path[1], value)}"
    if key == "bead.shape":
        return "point cargo" if value == "point" else shown
    if key in ("linker", "preset") and value and not several:
        return shown
    if isinstance(plan.kinds[path], Constant):
        alone = sum(other[-1] == path[-1] for other in {*plan.swept, path}) == 1
        return f"{f'constant {plain(path[-1])}' if alone else name} = {shown}"
    if isinstance(value, bool):
        return f"{'with' if value else 'no'} {name}"
    return f"{name}{':' * (isinstance(value, str) or ' of ' in name)} {shown}"


def _counted(plan: Plan, species: str, count: float) -> str:
    """What follows a number of motors."""
    words = _motors(species) if len(plan.settings.motors) > 1 else "motors"
    words = words.removesuffix("s") if count == 1 else words
    if len(plan.settings.motors) > 1 and species[-1].isdigit():
        words = f"× {plain(species)}"
    drawn = plan.settings.motors[species].count_distribution == "poisson"
    always = ("motors", species, "count_distribution") not in plan.swept
    return words + " on average" * (drawn and always and count > 0)


def acting_values(plan: Plan, point: int) -> dict[KeyPath, Any]:
    """A point's keys, without those that its cargo ignores."""
    own = plan.points[point]
    ignored = set(ignored_keys(own.settings))
    return {path: value for path, value in own.values.items() if path not in ignored}


def point_words(plan: Plan, points: Sequence[int], omit: Sequence[KeyPath] = ()) -> list[str]:
    """For each point, the swept values that tell it from the others, as within a sentence.

    Where that gets long, keys that are swept in step with an earlier one are left out.
    """
    values = [acting_values(plan, point) for point in points]
    kept = [tuple(own.get(path) for path in plan.swept if path not in omit) for own in values]
    alike = Counter(kept)  # these differ only in keys that their cargo ignores
    values = [
        plan.points[point].values if alike[key] > 1 else own
        for point, own, key in zip(points, values, kept, strict=True)
    ]
    paths = [
        p for p in plan.swept if p not in omit and len({own[p] for own in values if p in own}) > 1
    ]

    def named_by(keys: Sequence[KeyPath]) -> list[str]:
        return [
            ", ".join(setting_words(plan, p, own[p]) for p in keys if p in own) for own in values
        ]

    names = named_by(paths)
    for path in reversed(paths):
        if max(map(len, names)) <= _LONG_LABEL:
            break
        fewer = [p for p in paths if p != path]
        if len(set(shorter := named_by(fewer))) == len(set(names)):
            paths, names = fewer, shorter
    return names


def point_labels(plan: Plan, points: Sequence[int], omit: Sequence[KeyPath] = ()) -> list[str]:
    """As `point_words`, for a legend or a title."""
    return list(map(capital, point_words(plan, points, omit)))
