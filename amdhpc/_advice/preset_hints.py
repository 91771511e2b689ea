"""Species whose name or preset promises a motor that their keys do not give."""

import re
from collections.abc import Iterator, Sequence

from .._job.faults import Finding
from .._job.point import Point
from .._job.presets.catalogue import preset_named
from .._job.schema.motors import PRESETS, Species

_MINUS_END_NAME = re.compile(
    r"dyn(?!am)|minus|retrograde|kinesin.?14|myo(sin)?.?(6|vi)(?![a-z\d])"
    r"|(?<![a-z])(dd[bhrn]|dhc|ncd|hset|kifc|kar3)",
    re.IGNORECASE,
)
_NAMES = {
    "kinesin-1": r"kin(esin)?[\W_]?(1|i)|kif[\W_]?5[abc]?|(dm)?khc|k560|k401",
    "kinesin-2": r"kin(esin)?[\W_]?(2|ii)|kif[\W_]?3(a|b|ab)?",
    "kinesin-3": r"kin(esin)?[\W_]?(3|iii)|kif[\W_]?1a|unc[\W_]?104",
    "ddb": r"ddb",
    "yeast-dynein": r"yeast[\W_]?dyn(ein)?|dynein[\W_]?yeast|dyn331",
}


def preset_hints(points: Sequence[Point]) -> Iterator[Finding]:
    for name in points[0].settings.motors:
        variants = [point.settings.motors[name] for point in points]
        namesake = _namesake(name)
        if _MINUS_END_NAME.search(name) and all(map(_walks_to_plus_unasked, variants)):
            yield ("motors", name, "direction"), _wrong_way(namesake, variants[0])
        elif namesake and not any(s.preset or _has_own_laws(s) for s in variants):
            yield (
                ("motors", name, "preset"),
                "is not given, so this motor has the default laws. A species' name is only a "
                f"label. Add preset: {namesake}, or give its velocity and unbinding_rate yourself",
            )
        elif all(map(_hides_its_preset, variants)) or _hides_a_swept_preset(variants):
            yield (
                ("motors", name, "preset"),
                "has no effect, as the species' own keys override all of it; remove those that it "
                "should fill in",
            )


def _namesake(name: str) -> str | None:
    for preset, pattern in _NAMES.items():
        if re.search(rf"(?<![a-z])({pattern})(?![a-z\d])", name, re.IGNORECASE):
            return preset
    return None


def _walks_to_plus_unasked(species: Species) -> bool:
    return species.direction == "plus" and "direction" not in species.model_fields_set


def _wrong_way(namesake: str | None, species: Species) -> str:
    laws = f"the laws of {species.preset}" if species.preset else "a kinesin's other defaults too"
    return (
        f"is not given, so this motor walks toward the plus end, and has {laws}. A species' name "
        "is only a label. Add direction: minus, or direction: plus if that is meant. For a measured "
        f"dynein, give preset: {namesake or 'ddb or yeast-dynein'}"
    )


def _has_own_laws(species: Species) -> bool:
    own = species.model_fields_set
    laws = ({"velocity", "force_velocity"}, {"unbinding_rate", "force_unbinding"})
    return all(own & keys for keys in laws)


def _fills_nothing(species: Species) -> bool:
    """A job from `check` writes out every key. It leaves out the tables that are not set."""
    if not species.preset:
        return False
    keys = preset_named(species.preset).species.model_fields_set
    return keys - {"assisted", "force_unbinding", "atp_km"} <= species.model_fields_set


def _hides_its_preset(species: Species) -> bool:
    """With every key written out, the values still show whether they came from this preset."""
    if not species.preset or not _fills_nothing(species):
        return False

    def likeness(other: Species) -> int:
        return sum(getattr(species, key) == value for key, value in other)

    rivals = [Species(), *(preset_named(name).species for name in PRESETS)]
    return max(map(likeness, rivals)) > likeness(preset_named(species.preset).species)


def _hides_a_swept_preset(variants: Sequence[Species]) -> bool:
    return len({species.preset for species in variants}) > 1 and all(map(_fills_nothing, variants))
