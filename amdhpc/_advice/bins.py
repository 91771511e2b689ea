"""Whether a velocity histogram's bins will hold its values."""

import math
from collections.abc import Iterator

from .._input.formula import Formula
from .._job.faults import Finding
from .._job.laws import acting, rows_of
from .._job.schema.motors import Species
from .._job.schema.observe import Velocity
from .._job.schema.settings import Settings
from .._pace.laws import laws_of
from .._pace.scales import mobilities_at, steady_load, thermal_energy


def _walking_speeds(settings: Settings, motor: Species) -> list[float]:
    if isinstance(motor.force_velocity, Formula):  # its table goes on to absurd loads
        laws = laws_of(settings, motor)
        return [laws.speed(load) for load in (0, steady_load(settings))]
    plain = acting(settings, motor)
    return [speed for _, speed in rows_of(plain.force_velocity)] or [plain.velocity]


def _velocities(settings: Settings) -> tuple[list[float], float]:
    """The speeds at which the bead may travel, and the scatter about them over a window."""
    window, species = settings.observe.velocity.window, settings.motors.values()
    speeds = [
        speed * (1 if motor.direction == "plus" else -1)
        for motor in species
        for speed in _walking_speeds(settings, motor)
    ]
    spacing = settings.track.site_spacing
    strides = [(acting(settings, motor), motor.sites_per_step * spacing) for motor in species]
    dither = max(2 * motor.back_step_rate * stride**2 for motor, stride in strides) / window
    if settings.bead.is_point:
        stepping = max(map(abs, speeds)) * max(stride for _, stride in strides) / window
        return speeds, math.sqrt(stepping + dither) or 1
    tether = max(motor.rest_length for motor in species)
    diffusion = thermal_energy(settings) * mobilities_at(settings, tether / 4).along
    slack = math.sqrt(settings.bead.radius * tether) / 3 + tether / 2
    return speeds, math.sqrt(2 / (1 / (diffusion * window) + 1 / slack**2) / window**2 + dither)


def wider_bins(settings: Settings, mean: float = 0) -> str:
    """Words for the keys to set. A measured `mean` shows what a load or a flow adds."""
    (speeds, scatter), bins = _velocities(settings), settings.observe.velocity
    width = (bins.stop - bins.start) / 2
    start = min(0, 3 * mean, *speeds) - 4 * scatter
    stop = max(0, 3 * mean, *speeds) + 4 * scatter
    if start > bins.start and stop < bins.stop:  # the estimate is evidently too narrow
        start, stop = bins.start - 4 * width, bins.stop + 4 * width
    start, stop = (float(f"{edge / 1000:.2g}") for edge in (start, stop))
    return f"observe: {{velocity: {{from: {start:g} um/s, to: {stop:g} um/s}}}}"


def narrow_bins(settings: Settings) -> Iterator[Finding]:
    """Only of the default bins. Others were chosen, perhaps to look at a part."""
    bins, usual = settings.observe.velocity, Velocity()
    if bins.enabled and (bins.start, bins.stop) == (usual.start, usual.stop):
        speeds, scatter = _velocities(settings)
        outside = max(
            math.erfc((bins.stop - speed) / scatter / math.sqrt(2)) / 2
            + math.erfc((speed - bins.start) / scatter / math.sqrt(2)) / 2
            for speed in speeds
        )
        if outside > 0.1:
            yield (
                ("observe", "velocity"),
                f"about {outside:.0%} of the velocities will lie outside the default bins; "
                f"use {wider_bins(settings)}",
            )
