"""The reference itself, against exact results."""

import math

import numpy as np
import pytest

from . import simulate
from .parameters import BOLTZMANN

pytestmark = pytest.mark.physics


def assert_mean(values, expected):
    assert abs(values.mean() - expected) < 4 * values.std(ddof=1) / math.sqrt(len(values))


def test_a_bead_on_a_sliding_tether_samples_boltzmanns_law_beside_a_cylinder():
    radius, rest_length, stiffness, top, track_radius = 30, 20, 0.05, 24, 12
    motor = {"count": 1, "velocity": 0, "unbinding_rate": 0, "anchor_diffusion": 2e4}
    job = {
        "bead": {"radius": radius},
        "fluid": {"viscosity": 100},
        "track": {"shape": "cylinder"},
        "motors": {"tether": motor | {"rest_length": rest_length, "stiffness": stiffness}},
        "simulation": {"time_step": 2e-5, "settle_time": 0.1, "max_time": 1},
    }
    heights = simulate(job, runs=40, seed=1)["mean_height"]

    # The weight of a centre at the distance d from the site, averaged over the anchor's directions.
    distances, cosines = np.linspace(1, 200, 400), np.linspace(-1, 1, 2001)[:, None]
    lengths = np.sqrt(distances**2 + radius**2 - 2 * radius * distances * cosines)
    energies = stiffness * (lengths - rest_length) ** 2 / (2 * BOLTZMANN * 293)
    by_distance = np.exp(-energies).mean(axis=0)
    cells = np.arange(0.5, 110)
    x, y, gap = np.meshgrid(cells, cells, 1 + cells, sparse=True)
    z = gap + radius
    height = np.hypot(y, z - top + track_radius) - radius - track_radius
    distance = np.sqrt(x**2 + y**2 + (z - top) ** 2)
    weights = np.interp(distance, distances, by_distance) * (height > 0)
    assert_mean(heights, (weights * height).sum() / weights.sum())


@pytest.mark.slow
def test_a_bead_pressed_on_a_crossing_near_the_wall_does_not_wind_up_its_tether():
    motor = {"count": 1, "velocity": 0, "linker": "cable", "rest_length": 20, "stiffness": 0.03}
    job = {
        "bead": {"radius": 50},
        "fluid": {"viscosity": 30},
        "track": {"shape": "cylinder", "radius": 1, "height": 2},
        "crossings": {"bar": {"position": -53, "angle": 90, "height": 76}},
        "load": {"force": 4, "vertical_force": -2},
        "motors": {"tether": motor | {"unbinding_rate": 1, "detachment_force": 0.5}},
        "simulation": {"time_step": 2e-5, "settle_time": 0.05},
    }
    durations = simulate(job, runs=500, seed=1)["duration"]

    # Release is slow, so its rate is Bell's, averaged over Boltzmann's law.
    random, samples = np.random.default_rng(1), 2_000_000
    x, y, z = random.uniform([-10, -110, 51], [20, 110, 76], (samples, 3)).T
    arms = random.normal(size=(3, samples))
    arms *= 50 / np.linalg.norm(arms, axis=0)
    tensions = 0.03 * np.maximum(np.linalg.norm(np.array([x, y, z - 2]) + arms, axis=0) - 20, 0)
    energies = tensions**2 / (2 * 0.03) + 4 * x + 2 * z
    clear = (np.hypot(y, z - 1) > 51) & (np.hypot(x + 53, z - 75) > 51)
    weights = clear * np.exp(-energies / (BOLTZMANN * 293))
    assert_mean(durations, 1 / np.average(np.exp(tensions / 0.5), weights=weights))


def test_a_motor_that_ignores_force_reaches_the_end_if_no_site_is_blocked():
    blocked, sites = 0.1, 5
    job = {
        "bead": {"radius": 100},
        "fluid": {"viscosity": 100},
        "track": {"roadblocks": blocked, "length": 2 * 8 * sites},
        "motors": {"kinesin": {"count": 1, "unbinding_rate": 0, "stall_force": 1e9}},
        "simulation": {"time_step": 2e-4, "max_time": 0.3},
    }
    assert_mean(simulate(job, runs=2000, seed=1)["ending"] == 2, (1 - blocked) ** sites)


def test_a_lone_motor_in_range_lands_once_it_is_active():
    binding, on, off = 40, 30, 60
    motor = {"count": 1, "rest_length": 500, "capture": "reach", "unbinding_rate": 1e4}
    motor |= {"binding_rate": binding, "activation_rate": on, "inactivation_rate": off}
    job = {
        "bead": {"radius": 100},
        "fluid": {"viscosity": 1e4, "wall": False},
        "motors": {"kinesin": motor | {"linker": "cable"}},
        "simulation": {"time_step": 1e-4, "start": "free", "start_height": 50},
    }
    if_active = (on + off) / (on * binding)
    expected = if_active + off / (on + off) / on
    assert_mean(simulate(job, runs=2000, seed=1)["landing_time"], expected)
