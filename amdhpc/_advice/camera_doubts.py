"""Where a camera's frames would not be those of the true motion, or there would be none."""

from collections.abc import Iterator

from .._job.faults import Finding
from .._job.schema.settings import Settings
from .._pace.choice import free_step
from .._pace.long_steps import LongSteps
from .._pace.scales import lone_motor
from .._pace.slowing import slowing_of

# These keep the bias of a free bead's mean square displacement within 1%.
_STEPS_OF_AN_EXPOSURE, _STEPS_BETWEEN_FLASHES = 10, 50


def camera_doubts(settings: Settings, steps: LongSteps | None) -> Iterator[Finding]:
    """Only a sphere with long steps has `steps`."""
    if not settings.observe.camera.enabled:
        return
    if not settings.most_frames:
        yield (
            ("observe", "camera"),
            "no run can last a whole exposure, so there will be no frames; shorten the exposure, "
            "or raise simulation.max_time",
        )
    if settings.bead.is_point:
        return
    yield from _step_doubts(settings, steps)
    if (friction := slowing_of(settings).friction) > 1:
        yield (
            ("observe", "camera"),
            f"time_step: fast slows this cargo's thermal motion {friction:g} times, so an exposure "
            "averages less of it, and the frames jitter more than the true ones; use "
            "simulation.time_step: auto where the jitter matters",
        )


def _step_doubts(settings: Settings, steps: LongSteps | None) -> Iterator[Finding]:
    simulation, camera = settings.simulation, settings.observe.camera
    step = simulation.fixed_step or 0.0
    if steps:
        free = free_step(settings) if simulation.rebinding_time else 0
        step = max(steps.step(lone_motor(settings)).step, free)
    key, fine = "exposure", camera.exposure_time / _STEPS_OF_AN_EXPOSURE
    if not camera.exposure_time:
        key, fine = "interval", camera.interval / _STEPS_BETWEEN_FLASHES
    if step <= fine * (1 + 1e-9) or (simulation.fixed_step and not camera.exposure_time):
        return
    cure = f"step_scale: {simulation.step_scale * fine / step:.2g}"
    if simulation.fixed_step:
        cure = f"time_step: {fine:.2g} s"
    yield (
        ("observe", "camera", key),
        f"is too short for time steps of up to {step:.2g} s, which would blur the frames more than "
        f"the camera does; raise it, or use simulation.{cure}",
    )
