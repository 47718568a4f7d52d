"""Finds and starts the pullwise command, and turns what it says into exceptions and warnings."""

import json
import os
import shutil
import subprocess
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO, Any

PathLike = str | os.PathLike[str]
Settings = Mapping[str, Any] | None

_WRONG_INPUT = 2
_WARNING = "Warning: "


class PullwiseError(RuntimeError):
    """The command failed. The message is the command's own."""


class InputError(PullwiseError, ValueError):
    """The scenario, a setting or an action was refused."""


class PullwiseWarning(UserWarning):
    """What the command would print as a warning."""


def find() -> str:
    """The command that PULLWISE names, or that of the checkout or archive around this package, or that on the PATH."""
    named = os.environ.get("PULLWISE")
    if named:
        found = shutil.which(named)
        if found is None:
            raise PullwiseError(f"PULLWISE is {named!r}, which is no program. Point it at bin/pullwise in the unpacked archive.")
        return found
    root = Path(__file__).resolve().parents[2]
    for candidate in (str(root / "pullwise"), str(root / "bin" / "pullwise"), "pullwise"):
        found = shutil.which(candidate)
        if found is not None:
            return found
    raise PullwiseError("The pullwise command was not found. Unpack the archive, and set PULLWISE to its bin/pullwise.")


def start(command: str, scenario: PathLike, settings: Settings, options: Iterable[str], errors: IO[bytes]) -> "subprocess.Popen[bytes]":
    """The process ends by itself if this one dies. It has a session of its own, so Ctrl-C in a notebook leaves it alone."""
    assignments = (f"--set={key}={_spelled(value)}" for key, value in (settings or {}).items())
    return subprocess.Popen(
        [find(), command, *assignments, *options, "--", os.fspath(scenario)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=errors,
        env={**os.environ, "PULLWISE_PARENT": str(os.getpid())},
        start_new_session=True,
    )


def said(errors: IO[bytes]) -> list[str]:
    errors.seek(0)
    return errors.read().decode(errors="replace").strip().splitlines()


def failure(status: int, errors: IO[bytes]) -> PullwiseError:
    lines = [line for line in said(errors) if not line.startswith(_WARNING)]
    kind = InputError if status == _WRONG_INPUT else PullwiseError
    return kind("\n".join(lines) or f"pullwise ended with status {status}.")


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, PullwiseWarning, stacklevel=4)


def warnings_in(errors: IO[bytes]) -> list[str]:
    return [line.removeprefix(_WARNING) for line in said(errors) if line.startswith(_WARNING)]


def _spelled(value: Any) -> str:
    """Text stands as it would after --set. Anything else goes as JSON, NumPy's numbers and arrays too."""
    if isinstance(value, (str, os.PathLike)):
        return str(os.fspath(value))
    return json.dumps(value, ensure_ascii=False, default=lambda other: other.tolist() if hasattr(other, "tolist") else os.fspath(other))
