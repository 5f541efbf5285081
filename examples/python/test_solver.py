"""Verifies a solver inside pytest. Put your own in the place of `godunov`."""

import numpy as np

import shockfront

PROBLEM = {"flux": "burgers", "initial": "0.5 + sin(2*pi*x)", "domain": [0, 1], "boundary": "periodic"}


def godunov(cells, time):
    edges = np.linspace(0, 1, cells + 1)
    u = 0.5 - np.diff(np.cos(2 * np.pi * edges)) * cells / (2 * np.pi)
    steps = int(np.ceil(2 * time * cells))
    for _ in range(steps):
        flux = np.maximum(np.maximum(u, 0), -np.minimum(np.roll(u, -1), 0)) ** 2 / 2
        u = u - time / steps * cells * (flux - np.roll(flux, 1))
    return u


def test_godunov_is_first_order():
    runs = [godunov(cells, 0.1) for cells in (200, 400, 800)]
    report = shockfront.verify(PROBLEM, 0.1, runs, values="averages", expect_order=1)
    assert report["passed"], report["failures"]
