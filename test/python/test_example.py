"""The Python example against closed forms, and the code on its page of the manual."""

import re
from pathlib import Path

import numpy as np
import pytest

import shockfront
from test_solver import PROBLEM, godunov

NU = 0.05
VISCOUS = {"flux": "burgers", "domain": [0, 1], "boundary": "periodic", "viscosity": NU}


def wood(x, t, a):
    """Cole and Hopf's transform of a + exp(-4 pi^2 nu t) cos(2 pi x), which obeys the heat equation."""
    decay = np.exp(-4 * np.pi**2 * NU * t)
    return 4 * np.pi * NU * decay * np.sin(2 * np.pi * x) / (a + decay * np.cos(2 * np.pi * x))


def test_a_solution_lies_on_the_grid_of_an_fft():
    problem = {**VISCOUS, "initial": f"4*pi*{NU}*sin(2*pi*x)/(2 + cos(2*pi*x))"}
    times = np.array([0, 0.3, 1])
    u = shockfront.solution(problem, times, 64, tolerance=1e-12)
    np.testing.assert_allclose(u, wood(np.arange(64) / 64, times[:, None], 2), rtol=0, atol=1e-10)


def test_a_training_set_has_a_trajectory_for_each_row():
    x, times, a = np.arange(2048) / 2048, np.array([0, 0.5]), np.array([2, 3, 4])
    u = shockfront.training_set(VISCOUS, wood(x, 0, a[:, None]), times, n=128, dtype="float32")
    assert u.dtype == np.float32
    # Straight lines between the nodes miss the data by h^2/8 times its curvature, which is under 1e-6.
    np.testing.assert_allclose(u, wood(x[::16], times[:, None], a[:, None, None]), rtol=0, atol=2e-6)


def test_a_wrong_solver_fails():
    runs = [godunov(cells, 0.11) for cells in (200, 400)]
    assert not shockfront.verify(PROBLEM, 0.1, runs, values="averages", expect_order=1)["passed"]


def test_bad_input_raises_its_cause():
    with pytest.raises(RuntimeError, match=r"row 2 \(index 1\): entry 0 is NaN"):
        shockfront.training_set(VISCOUS, [[0, 1], [np.nan, 1]], 1)
    with pytest.raises(RuntimeError, match="viscosity"):
        shockfront.verify({**PROBLEM, "viscosity": -1}, 1, [np.zeros(4)])


def test_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```python\n(.*?)```", page, re.S)
    assert blocks
    scope = {}
    for block in blocks:
        exec(block, scope)


def test_a_switch_a_dict_and_an_infinite_state_reach_the_command():
    road = {"flux": "min(u, 1 - u)", "initial": 0, "domain": [0, 1], "states": [0, np.inf]}
    flags = {"left_flow": 0.75, "left_queue": True, "interface": {"x": 0.5, "exit": 0.5}}
    u = shockfront.solution(road, 2, 2, values="averages", **flags)
    np.testing.assert_allclose(u, [[0.5, 0.25]], rtol=0, atol=1e-12)
