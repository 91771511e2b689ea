"""All sections together: the settings of one point."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import field_validator

from ..._input.kinds import Text
from ..._input.section import Section, empty_section, key
from .. import limits
from .motors import Species
from .observe import Observe
from .ranges import NAME
from .simulation import Simulation
from .surroundings import Bead, Fluid, Load, Trap
from .track import Contact, Crossing, Track


class Settings(Section):
    """An amdhpc job. Every key is optional, and each quantity is written with its unit."""

    bead: Bead = empty_section()
    fluid: Fluid = empty_section()
    track: Track = empty_section()
    crossings: dict[str, Crossing] = empty_section()
    contact: Contact = empty_section()
    motors: dict[str, Species] = empty_section()
    load: Load = empty_section()
    trap: Trap = empty_section()
    simulation: Simulation = empty_section()
    observe: Observe = empty_section()
    output: Annotated[str | None, Text(1000)] = key(
        None,
        "The result file, relative to the folder in which you run amdhpc. Default: the job file's "
        "name with .h5.",
    )

    @field_validator("motors", mode="before")
    @classmethod
    def _check_species(cls, given: Any) -> Any:
        _check_members(given, Species, ("species", "species", "kinesin"), limits.SPECIES)
        return given or {"kinesin": {}}

    @field_validator("crossings", mode="before")
    @classmethod
    def _check_crossings(cls, given: Any) -> Any:
        if isinstance(given, list) and given:
            raise ValueError("give each a name, as in 'overpass: {position: 500 nm}', not a dash")
        _check_members(given, Crossing, ("crossing", "crossings", "overpass"), limits.CROSSINGS)
        return given or {}

    def with_defaults(self) -> "Settings":
        """The same species, with every key at its default."""
        return Settings(motors=dict.fromkeys(self.motors, Species()))

    @property
    def first_bound(self) -> str:
        return self.simulation.first_bound or next(iter(self.motors))

    @property
    def most_frames(self) -> int:
        """That the camera can take of one run."""
        camera = self.observe.camera
        return int(camera.frames_in(self.simulation.max_time)) if camera.enabled else 0

    def capture_radius(self, species: Species) -> float:
        return species.capture_radius or self.track.site_spacing / 2

    def reach(self, species: Species) -> tuple[float, float]:
        """The distances between which a motor binds."""
        if species.capture == "reach":
            return 0, species.rest_length
        shell = self.capture_radius(species)
        return species.rest_length - shell, species.rest_length + shell


def _check_members(
    given: Any, section: type[Section], words: tuple[str, str, str], most: int
) -> None:
    one, several, example = words
    members = given if isinstance(given, Mapping) else {}
    if len(members) > most:
        raise ValueError(f"use at most {most} {several}")
    for name, keys in members.items():
        NAME.parse(name)
        if name in section.model_fields and not isinstance(keys, Mapping):
            raise ValueError(
                f"{name!r} belongs to a {one}; add a line such as '{example}:' above it, "
                "and indent its keys under that"
            )
