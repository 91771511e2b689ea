"""A job as the plain numbers that ranks and kernels take, in nm, s and pN."""

import math
import pickle
from typing import Any, NamedTuple

from .._base.constants import MILLIPASCAL_SECOND
from .._job import geometry
from .._job.columns import row_type
from .._job.histograms import Layout, cell_count
from .._job.plan import Plan
from .._job.point import Point
from .._job.schema.motors import Species, cluster_radius
from .._job.schema.settings import Settings
from .._pace.choice import MOST_QUANTA, kernel_pace, quanta
from .._pace.laws import plain_keys
from .._pace.scales import buoyant_weight, thermal_energy
from .engine import Work
from .table import mobility_table

_QUANTA_OF_A_RUN = 1e10  # of a point cargo, at most; the sum over all runs must fit into 63 bits
# What would change a point cargo in the kernel, though only a sphere has it.
_NOT_ON_A_POINT = {"cluster_size": 1, "anchor_diffusion": 0, "anchors": None}


class Filming(NamedTuple):
    """Frames up to the very end of a run that is known to last so long."""

    duration: float
    landing_time: float
    frames: int  # at most

    @property
    def ample(self) -> float:
        """Another run than the known one must not go on for hours before it is found out."""
        return 2 * (self.duration + self.landing_time)


def work_for(plan: Plan) -> Work:
    observe, layouts = plan.settings.observe, plan.layouts
    spheres = [point.settings for point in plan.points if not point.settings.bead.is_point]
    gaps = [geometry.lowest_gap(sphere) / sphere.bead.radius for sphere in spheres]
    copies = {}
    if singles := layouts.get("single_run_in_range"):
        source, width = layouts["motors_in_range"].offset, singles.bins + 3
        for row, run in enumerate(singles.row_labels):
            copies[run] = source, singles.offset + row * width, width
    return Work(
        models=[pickle.dumps(model_for(plan, point)) for point in plan.points],
        table=mobility_table(min(gaps)) if gaps else b"",
        row_type=row_type(plan),
        cells=cell_count(layouts),
        traced=frozenset(observe.trajectories.recorded(max(point.runs for point in plan.points))),
        copies=copies,
    )


def model_for(plan: Plan, point: Point, filmed: Filming | None = None) -> dict[str, Any]:
    """The job's own keys, and beside them what is derived from several."""
    assert plan.seed is not None
    settings, simulation = point.settings, point.settings.simulation
    first = -1 if simulation.starts_free else list(settings.motors).index(settings.first_bound)
    given = {
        "parameters": {
            "radius": settings.bead.radius,
            "viscosity": settings.fluid.viscosity * MILLIPASCAL_SECOND,
            "thermal_energy": thermal_energy(settings),
            "track_height": settings.track.height,
            "start_height": geometry.start_height(settings),
            "wall": settings.fluid.wall,
            "is_point": settings.bead.is_point,
            "all_bound": simulation.start == "all_bound",
            "first_species": first,
            "key": point.stream_key(plan.seed),
        },
        "job": _sections(settings),
        "species": [_species(settings, species) for species in settings.motors.values()],
        "observers": {
            "cells": cell_count(plan.layouts),
            "angle": settings.observe.angle.enabled,
            "closing_frame": filmed is not None,
        }
        | dict.fromkeys(("window", "between_frames", "traced"), 0),
        "camera": _camera(settings, is_on=settings.observe.camera.enabled and not filmed),
        "axes": {
            name: _axis(layout)
            for name, layout in plan.layouts.items()
            if name != "single_run_in_range"
        },
    }
    if settings.bead.is_point:
        given["clock"] = _clock(settings, filmed)
    else:
        _add_pace(given, settings, plan.revision, filmed)
    return given


def _camera(settings: Settings, is_on: bool) -> dict[str, float]:
    camera = settings.observe.camera
    return {
        "frames": int(camera.frames_in(camera.duration)) if is_on else 0,
        "interval": camera.interval,
        "exposure": camera.exposure_time,
        "noise": camera.noise,
    }


def _clock(settings: Settings, filmed: Filming | None) -> dict[str, float]:
    simulation, observe = settings.simulation, settings.observe
    clock = {
        "settle": simulation.settle_time,
        "max_time": simulation.max_time,
        "rebinding": simulation.rebinding_time,
        "window": observe.velocity.window,
        "between_frames": observe.trajectories.interval,
        "traced": min(observe.trajectories.duration, simulation.max_time),
        "quantum": simulation.max_time / _QUANTA_OF_A_RUN,
    }
    if filmed:
        clock["traced"] = filmed.duration
        clock["between_frames"] = filmed.duration / (filmed.frames - 1) * (1 + 1e-12) or 1
        clock["max_time"] = min(clock["max_time"], filmed.ample + simulation.rebinding_time or 1)
    return clock


def _add_pace(
    given: dict[str, Any], settings: Settings, revision: int, filmed: Filming | None
) -> None:
    pace, stiffening = kernel_pace(settings, revision)
    observe, quantum = settings.observe, pace["quantum"]
    traced = quanta(min(observe.trajectories.duration, settings.simulation.max_time), quantum)
    between = quanta(observe.trajectories.interval, quantum)
    if filmed:
        traced = min(quanta(filmed.duration, quantum), pace["max_time"])
        between = -(-traced // (filmed.frames - 1))
        ample = filmed.ample / quantum + 1000 * pace["longest"] + pace["rebinding"]
        pace["max_time"] = int(min(pace["max_time"], ample))
    given["pace"] = pace
    given["observers"] |= {
        "window": max(quanta(observe.velocity.window, quantum), 1),
        "between_frames": max(between, 1),
        "traced": traced,
    }
    for species, levels in zip(given["species"], stiffening, strict=True):
        species["stiffening"] = levels


def _axis(layout: Layout) -> dict[str, Any]:
    start, stop = (math.log(x) if layout.logarithmic else x for x in (layout.start, layout.stop))
    return {
        "offset": layout.offset,
        "rows": len(layout.row_labels),
        "bins": layout.bins,
        "logarithmic": layout.logarithmic,
        "start": start,
        "bins_per_unit": layout.bins / (stop - start),
    }


def _sections(settings: Settings) -> dict[str, Any]:
    job = settings.model_dump(exclude={"motors", "crossings", "simulation", "observe", "output"})
    job["bead"]["buoyant_weight"] = buoyant_weight(settings)
    job["trap"]["height"] = geometry.trap_height(settings)
    track = settings.track
    half_sites = track.length / (2 * track.site_spacing) if track.length else MOST_QUANTA
    job["track"] |= {
        "axes": [(*axis[:3], axis.top - track.height) for axis in geometry.axes_of(settings)],
        "normals": geometry.protofilament_normals(settings),
        "last_site": int(half_sites + 1e-9),
    }
    return job


def _species(settings: Settings, species: Species) -> dict[str, Any]:
    if settings.bead.is_point:
        species = species.model_copy(update=_NOT_ON_A_POINT)
    turn = 2 * math.pi / species.cluster_size
    return plain_keys(settings, species) | {
        "reach": settings.reach(species),
        "cluster_radius": cluster_radius(species),
        "cluster_turn": (math.cos(turn), math.sin(turn)),
        "anchor_directions": [
            _direction(*xy, settings.bead.radius) for xy in species.anchors or ()
        ],
    }


def _direction(along: float, across: float, radius: float) -> tuple[float, float, float]:
    """From the centre to the point that lies so far along the surface from the lowest one."""
    arc = math.hypot(along, across)
    sideways = math.sin(arc / radius) / arc if arc else 0
    return along * sideways, across * sideways, -math.cos(arc / radius)
