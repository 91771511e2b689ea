import numpy as np
import pytest

from amdhpc import _kernel, mobility

from ..helpers import FREE, KT, job_of, kernel_model, reference_table

NONE, UNIT = (0,) * 6, np.eye(6)


def exact_matrix(functions, radius):
    """Mobility times the default time step, at 1 mPa s."""
    tt_par, tt_perp, rr_par, rr_perp, tr = functions
    matrix = np.diag(
        [tt_par, tt_par, tt_perp, *np.array([rr_par, rr_par, rr_perp]) * 0.75 / radius**2]
    )
    matrix[0, 4] = matrix[4, 0] = tr / radius
    matrix[1, 3] = matrix[3, 1] = -tr / radius
    return matrix * 1e-5 / (6 * np.pi * 1e-9 * radius)


def response(model, height, radius, cell_height, slip_share=1):
    """The kernel's matrix, from loads that each move the bead well clear of rounding."""
    sizes = np.array([1, 1, 1e3 * (1 + height), radius, radius, radius])
    moves = [
        _kernel.load().one_move(model, height, load[:3], load[3:], NONE, cell_height, slip_share)
        for load in UNIT * sizes
    ]
    return None if moves[0] is None else np.array(moves).T / sizes


def test_forces_and_torques_move_the_bead_as_the_table_says():
    model = kernel_model(job_of(FREE), thermal_energy=0, track_height=0.1)
    for gap, *functions in reference_table("mobility").tolist():
        height = max(gap * 1000 - 0.1, 0)
        found = response(model, height, 1000, height)
        np.testing.assert_allclose(found, exact_matrix(functions, 1000), rtol=1e-3)


@pytest.mark.parametrize("radius", [50, 200, 1000, 5000])
def test_lookup_is_within_a_thousandth_to_the_edges_of_its_cells(radius):
    cold = kernel_model(job_of(FREE), thermal_energy=0, radius=radius)
    # A huge temperature lifts the drift clear of the rounding of the height.
    hot = kernel_model(job_of(FREE), thermal_energy=1e9 * KT, radius=radius)
    random, checked = np.random.default_rng(1), 0
    for height in np.append(0, np.geomspace(0.1, 3000, 600)):
        cell_height = max((height + 24) * random.uniform(0.75, 1.3) - 24, 0)
        if (found := response(cold, height, radius, cell_height)) is not None:
            checked += 1
            exact = [
                exact_matrix(mobility.mobility((height + d + 24) / radius), radius)
                for d in (0, 0.01, -0.01)
            ]
            np.testing.assert_allclose(found, exact[0], rtol=1e-3)
            drift = _kernel.load().one_move(hot, height, NONE[:3], NONE[:3], NONE, cell_height)
            slope = (exact[1][2, 2] - exact[2][2, 2]) / 0.02
            np.testing.assert_allclose(drift, 1e9 * KT * slope * UNIT[2], rtol=1e-3)
    assert checked > 200


@pytest.mark.parametrize("share", [0.1, 0.6])
def test_braking_adds_friction_to_the_slip_of_the_lowest_point_alone(share):
    model = kernel_model(job_of(FREE), thermal_energy=0)
    slips = np.array([[1, 0, 0, 0, -1000, 0], [0, 1, 0, 1000, 0, 0]])
    for height in np.geomspace(0.1, 300, 30):
        free = exact_matrix(mobility.mobility((height + 24) / 1000), 1000)
        added = (1 / share - 1) / (slips[0] @ free @ slips[0]) * slips.T @ slips
        exact = np.linalg.inv(np.linalg.inv(free) + added)
        # A cell's factors are those of its centre.
        np.testing.assert_allclose(response(model, height, 1000, height, share), exact, rtol=0.02)


@pytest.mark.parametrize("height", [0, 20, 500])
def test_noise_has_the_covariance_of_the_mobility(height):
    model = kernel_model(job_of(FREE), thermal_energy=0)
    factor = np.array(
        [_kernel.load().one_move(model, height, NONE[:3], NONE[:3], 100 * kick, height) for kick in UNIT]
    ).T / 100  # fmt: skip
    exact = exact_matrix(mobility.mobility((height + 24) / 1000), 1000)
    np.testing.assert_allclose(factor @ factor.T, exact, rtol=1e-3)


def test_contact_mirrors_the_bead():
    model = kernel_model(job_of(FREE), thermal_energy=0, minimum_height=5)
    up, down = (
        _kernel.load().one_move(model, 6, (0, 0, f), NONE[:3], NONE, 6)[2] for f in (200, -200)
    )
    assert up > 2
    assert 6 + down == pytest.approx(5 + (up - 1), abs=1e-5)


def test_a_free_bead_in_shear_moves_and_turns_as_the_table_says():
    model = kernel_model(job_of(FREE), thermal_energy=0, track_height=0.1, shear_rate=-30)
    for gap, _, _, slip, spin in reference_table("shear").tolist():
        height = max(gap * 1000 - 0.1, 0)
        move = _kernel.load().one_move(model, height, NONE[:3], NONE[:3], NONE, height)
        expected = -30e-5 * np.array([slip * 1000 * (1 + gap), 0, 0, 0, spin / 2, 0])
        np.testing.assert_allclose(move, expected, rtol=1e-3)
