"""A hint for a team of a few motors, which a bead's size keeps away from the track."""

import math
from collections.abc import Iterator, Sequence

from .. import theory
from .._job.faults import Finding
from .._job.point import Point
from .._job.schema.settings import Settings
from .._pace.laws import laws_of
from .._pace.scales import first_species

_FEW = 8  # whoever gives more knows that they cover the bead
_RARE = 0.3  # motors in reach, with which one joins in about a quarter of the runs
_USUAL_BINDINGS = 5  # in a motor's time on the track. With more, brief approaches count too


def reach_hints(points: Sequence[Point]) -> Iterator[Finding]:
    """A sweep that also holds a real team compares the two on purpose."""
    for name in points[0].settings.motors:
        teams = [point.settings for point in points if _others(point.settings, name) > 0]
        if teams and all(_rarely_join(settings, name) for settings in teams):
            yield ("motors", name, "count"), _hint(teams[-1], name)


def others_in_reach(settings: Settings, name: str) -> float:
    """Their mean number, with the bead as low as it gets."""
    return _others(settings, name) * _share_in_reach(settings, name)


def _others(settings: Settings, name: str) -> float:
    """The motors of this species, but for the one that holds the bead first."""
    return settings.motors[name].count - (name == settings.first_bound)


def _share_in_reach(settings: Settings, name: str) -> float:
    height, length = settings.contact.minimum_height, settings.motors[name].rest_length
    return float(theory.area_fraction(height, length, settings.bead.radius))


def _rarely_join(settings: Settings, name: str) -> bool:
    species = settings.motors[name]
    is_placed = species.anchors or (species.cluster_size > 1 and name == settings.first_bound)
    is_few = species.count <= _FEW and species.count_distribution == "fixed"
    if settings.bead.is_point or is_placed or not is_few or not species.binding_rate:
        return False
    release = laws_of(settings, first_species(settings)).hindered_rate(0)
    if 4 * species.anchor_diffusion >= settings.bead.radius**2 * release:
        return False  # the anchors slide round the cargo within a run, or the run never ends
    haste = math.sqrt(max(species.binding_rate / (_USUAL_BINDINGS * release), 1))
    return haste * others_in_reach(settings, name) < _RARE


def _hint(settings: Settings, name: str) -> str:
    count, share = settings.motors[name].count, _share_in_reach(settings, name)
    is_first = name == settings.first_bound
    together = f"cluster_size: {count:g}" if is_first else "anchors"
    more = f", or raise count to about {float(f'{count / share:.2g}'):g}" if share > 1e-3 else ""
    return (
        f"counts motors at random places on the whole bead, and only {100 * share:.2g}% of this "
        f"bead's surface is within reach of the track, so in most runs "
        f"{'no second one' if is_first else 'none of them'} binds. To have {count:g} that can "
        f"pull, use bead.shape: point, or put them side by side with {together}{more}"
    )
