"""Whole runs, each of which returns what the command prints with --json."""

import json
import os
import tempfile
from collections.abc import Callable, Sequence
from typing import Any

from numpy.typing import ArrayLike

from . import _command
from ._command import PathLike, Settings
from ._stepper import Observation, Stepper, observation_in


def solve(scenario: PathLike, settings: Settings = None) -> dict[str, Any]:
    """The scenario's policy, and its predicted figures."""
    return _json_of("solve", scenario, settings, [])


def run(scenario: PathLike, settings: Settings = None, *, out: PathLike | None = None, in_process: bool = False) -> dict[str, Any]:
    """Runs the scenario's policy, and returns summary.json."""
    return _json_of("run", scenario, settings, _options(out, None) + ["--in-process"] * in_process)


def compare(
    scenario: PathLike,
    policy: Callable[[Observation], ArrayLike] | None = None,
    *,
    settings: Settings = None,
    policies: Sequence[str] | None = None,
    out: PathLike | None = None,
) -> dict[str, Any]:
    """Sets a function, named `own`, beside the optimum and its rivals. Writes the run's folder, and returns summary.json.

    The function gets the observations of all replications at once, and returns a 0 or 1 for each replication and link.
    """
    if policy is None:
        return _json_of("compare", scenario, settings, [*_options(out, policies), "--in-process"])
    stepper = Stepper(scenario, settings, ["--compare", *_options(out, policies)])
    try:
        reply = stepper.reset(None)
        while "summary" not in reply:
            reply = stepper.step(policy(observation_in(reply)))
        return dict(reply["summary"])
    finally:
        stepper.close()


def _options(out: PathLike | None, policies: Sequence[str] | None) -> list[str]:
    names = [policies] if isinstance(policies, str) else policies or []
    return [f"--policies={name}" for name in names] + ([] if out is None else [f"--out={os.fspath(out)}"])


def _json_of(command: str, scenario: PathLike, settings: Settings, options: list[str]) -> dict[str, Any]:
    with tempfile.TemporaryFile() as errors, _command.start(command, scenario, settings, ["--json", *options], errors) as process:
        try:
            printed, _ = process.communicate()
        finally:
            process.terminate()
        if process.returncode != 0:
            raise _command.failure(process.returncode, errors)
        _command.warn(_command.warnings_in(errors))
        return dict(json.loads(printed))
