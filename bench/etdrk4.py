"""Periodic viscous Burgers on [0, 1] by Fourier modes and Cox and Matthews's ETDRK4, as one would write it in NumPy.

It reads { values, viscosity, interval, exact, allowed } as JSON, where `exact` has a row for each interval of time. It
finds the fewest steps that keep every value within `allowed`, and prints them with their error and their time.
"""
import json
import sys
import time

import numpy as np


def trajectory(values, viscosity, interval, rows, steps):
    n = len(values)
    modes = np.arange(n // 2 + 1)
    k = 2 * np.pi * modes
    dt = interval / steps
    linear = -viscosity * k**2 * dt
    whole, half = np.exp(linear), np.exp(linear / 2)
    # Means over a circle avoid the cancellation near 0 (Kassam and Trefethen).
    z = linear[:, None] + np.exp(1j * np.pi * (np.arange(16) + 0.5) / 16)
    grown = np.exp(z)
    q, first, middle, last = (
        -0.5j * k * dt * np.mean(term, axis=1).real
        for term in (
            (np.exp(z / 2) - 1) / z,
            (-4 - z + grown * (4 - 3 * z + z**2)) / z**3,
            2 * (2 + z + grown * (z - 2)) / z**3,
            (-4 - 3 * z - z**2 + grown * (4 - z)) / z**3,
        )
    )

    def square(v):
        return np.fft.rfft(np.fft.irfft(v, n) ** 2)

    # These are the modes of the straight lines through the samples, so that both solve one problem.
    v = np.fft.rfft(values) * np.sinc(modes / n) ** 2
    out = np.empty((rows, n))
    for row in range(rows):
        for _ in range(steps):
            at_v = square(v)
            a = half * v + q * at_v
            at_a = square(a)
            at_b = square(half * v + q * at_a)
            at_c = square(half * a + q * (2 * at_b - at_v))
            v = whole * v + first * at_v + middle * (at_a + at_b) + last * at_c
        out[row] = np.fft.irfft(v, n)
    return out


given = json.load(sys.stdin)
values = np.array(given["values"])
exact = np.reshape(given["exact"], (-1, len(values)))


def run(steps):
    start = time.perf_counter()
    with np.errstate(all="ignore"):
        out = trajectory(values, given["viscosity"], given["interval"], len(exact), steps)
    return 1e3 * (time.perf_counter() - start), float(np.abs(out - exact).max())


steps = next((steps for steps in range(1, 65) if run(steps)[1] <= given["allowed"]), None)
if steps is None:
    sys.exit("ETDRK4 does not converge to the given answer.")
ms, error = min(run(steps) for _ in range(5))
print(json.dumps({"steps": steps * len(exact), "error": error, "ms": ms}))
