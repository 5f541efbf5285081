"""Exact solutions as NumPy arrays, through the shockfront command. Copy this file into your project.

A problem is a dict with the fields of a problem file. Arrays lie at the nodes of its domain unless
`values` is "averages" or "points". Other keywords become flags: tolerance=1e-10 is --tolerance 1e-10,
left_queue=True is --left-queue, and a dict is passed as JSON.
"""

import json
import os
import shlex
import shutil
import subprocess
import tempfile
import warnings
from pathlib import Path

import numpy as np

MESH_FLAGS = {"averages": "cells", "points": "points", "nodes": "nodes"}


def _json(value):
    """JSON has no infinity. It is written as null, which `states` reads as no limit."""
    text = json.dumps(value, default=lambda array: array.tolist())
    return json.dumps(json.loads(text, parse_constant=lambda word: np.nan if word == "NaN" else None))


def _flag(key, value):
    flag = f"--{key.replace('_', '-')}"
    if isinstance(value, bool):
        return [flag] * value
    return [f"{flag}={_json(value) if isinstance(value, dict) else value}"]


def _run(verb, problem, arrays, flags, output=False):
    """Runs the command on `arrays`, which are saved under their names. Returns its array, or its JSON."""
    command = shlex.split(os.environ.get("SHOCKFRONT", "")) or [shutil.which("npx") or "npx", "--no", "shockfront"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "problem.json").write_text(_json(problem))
        words = [verb, folder / "problem.json"]
        for key, array in arrays.items():
            np.save(folder / f"{key}.npy", array)
            words += ["--initial-file"] * (key == "initial") + [folder / f"{key}.npy"]
        words += [word for key, value in flags.items() for word in _flag(key, value)]
        words += ["--out", folder / "out.npy"] if output else ["--json"]
        done = subprocess.run(command + words, capture_output=True, encoding="utf-8")
        # For verify, the status 1 is a verdict. For a batch it means that some rows failed.
        if done.returncode != 0 and (output or not done.stdout):
            raise RuntimeError(done.stderr.strip())
        if done.stderr:
            warnings.warn(done.stderr.strip(), stacklevel=3)
        return np.load(folder / "out.npy") if output else json.loads(done.stdout)


def _listed(numbers):
    return ",".join(repr(float(number)) for number in np.atleast_1d(numbers))


def solution(problem, times, n, values="nodes", **flags):
    """u at each time and at n places of the domain, with the shape (times, n)."""
    flags = {"time": _listed(times), "window": _listed(problem["domain"]), MESH_FLAGS[values]: n, **flags}
    return _run("solve", problem, {}, flags, output=True)


def training_set(problem, initial, times, n=None, values="nodes", **flags):
    """The solution from each row of `initial`, with the shape (rows, times, n). It uses all cores."""
    n = n or np.shape(initial)[-1]
    flags = {"time": _listed(times), "values": values, MESH_FLAGS[values]: n, **flags}
    return _run("batch", problem, {"initial": initial}, flags, output=True)


def verify(problem, time, runs, values="nodes", **flags):
    """The report on a solver's arrays at one time: report["passed"], report["failures"] and report["runs"]."""
    arrays = {f"run{k}": run for k, run in enumerate(runs)}
    return _run("verify", problem, arrays, {"time": _listed(time), "values": values, **flags})
