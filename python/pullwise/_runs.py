"""Whole runs, each of which returns what the command prints with --json."""

import os
import tempfile
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from . import _command
from ._command import InputError, PathLike, Scenario, Settings
from ._scaling import Scaling
from ._stepper import Stepper

Policy = Callable[[Any], ArrayLike]


def solve(scenario: Scenario, settings: Settings = None) -> dict[str, Any]:
    """The scenario's policy, and its predicted figures."""
    return _json_of("solve", scenario, settings, [])


def run(scenario: Scenario, settings: Settings = None, *, out: PathLike | None = None, in_process: bool = False) -> dict[str, Any]:
    """Runs the scenario's policy, and returns summary.json."""
    return _json_of("run", scenario, settings, _options(out, None) + ["--in-process"] * in_process)


def compare(
    scenario: Scenario,
    policy: Policy | Mapping[str, Policy] | None = None,
    *,
    settings: Settings = None,
    policies: Sequence[str] | None = None,
    out: PathLike | None = None,
    flat: bool = False,
) -> dict[str, Any]:
    """Sets a function named `own`, or a dict of named ones, beside the optimum and its rivals. Writes a folder, and returns summary.json.

    A function gets the observations of all replications at once, and returns a 0 or 1 for each replication and link.
    With `flat`, it gets a row for each replication that holds FlatEnv's vector.
    """
    if policy is None:
        return _json_of("compare", scenario, settings, [*_options(out, policies), "--in-process"])
    named = _named(policy)
    stepper = Stepper(scenario, settings, ["--compare", *(f"--name={name}" for name in named), *_options(out, policies)])
    try:
        shown = Scaling(stepper.about).rows if flat else stepper.observation_in
        reply = stepper.ask(b"reset\n")
        for function in named.values():
            reply = stepper.step(function(shown(reply)))
            # A policy's last step is answered by the next one's slot 0, or by the summary.
            while reply.get("slot", 0) > 0:
                reply = stepper.step(function(shown(reply)))
    finally:
        stepper.close()
    summary = dict(reply["summary"])
    _command.warn(_overspending(result) for result in summary["results"] if result["policy"] in named and _spent_too_much(result))
    return summary


def _named(policy: Policy | Mapping[str, Policy]) -> dict[str, Policy]:
    named = dict(policy) if isinstance(policy, Mapping) else {"own": policy}
    if not named:
        raise InputError("policy is an empty dict. Give it a name and a function for each policy, or leave it out.")
    for name, function in named.items():
        if not isinstance(name, str):
            raise InputError(f"A policy is named {name!r}, which is no text. Write {str(name)!r}.")
        if not callable(function):
            raise InputError(
                f"The policy {name!r} is of the type {type(function).__name__}, which can't be called. Give a function, "
                "such as lambda seen: model.predict(seen)[0]. Built-in policies go under policies=."
            )
    return named


def _spent_too_much(result: dict[str, Any]) -> bool:
    return result["budget"]["verdict"] in ("overspent", "unclear")


def _overspending(result: dict[str, Any]) -> str:
    budget = result["budget"]
    return (
        f"{result['policy']} spent {budget['spent']:,.10g} where the budget allows {budget['allowed']:,.10g}, so its score can't be set "
        "against those that keep the budget. Learn with a price on the cost, as FlatEnv does, or raise that price, "
        "or compare with settings={'budget.enforce': 'hard'}."
    )


def _options(out: PathLike | None, policies: Sequence[str] | None) -> list[str]:
    names = [policies] if isinstance(policies, str) else policies or []
    return [f"--policies={name}" for name in names] + ([] if out is None else [f"--out={os.fspath(out)}"])


def _json_of(command: str, scenario: Scenario, settings: Settings, options: list[str]) -> dict[str, Any]:
    line = _command.arguments(command, scenario, settings, ["--json", *options])
    with tempfile.TemporaryFile() as errors, _command.start(line, errors) as process:
        try:
            printed, _ = process.communicate()
        finally:
            process.terminate()
        if process.returncode != 0:
            if printed and not _command.said(errors):
                # A JVM that can't start says why on standard output.
                _command.parsed(printed)
            raise _command.failure(process.returncode, errors)
        _command.warn(_command.warnings_in(errors))
        return _command.parsed(printed)
