"""Finds and starts the pullwise command, and turns what it says into exceptions and warnings."""

import errno
import inspect
import json
import os
import shutil
import subprocess
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO, Any

PathLike = str | os.PathLike[str]
Scenario = PathLike | Mapping[str, Any]
Settings = Mapping[str, Any] | None

_WRONG_INPUT = 2
_WARNING = "Warning: "
_JVM_OPTIONS = ("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")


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
        return os.path.abspath(found)
    root = Path(__file__).resolve().parents[2]
    for candidate in (str(root / "pullwise"), str(root / "bin" / "pullwise"), "pullwise"):
        found = shutil.which(candidate)
        if found is not None:
            return found
    raise PullwiseError("The pullwise command was not found. Unpack the archive, and set PULLWISE to its bin/pullwise.")


def arguments(command: str, scenario: Scenario, settings: Settings, options: Iterable[str]) -> list[str]:
    if isinstance(scenario, Mapping):
        return arguments(command, Path(__file__).with_name("scenario.yaml"), {**scenario, **(settings or {})}, options)
    if not isinstance(scenario, (str, os.PathLike)):
        raise InputError(f"The scenario is of the type {type(scenario).__name__}. Give the path of a file, or a dict of its keys.")
    assignments = (f"--set={key}={_spelled(key, value)}" for key, value in (settings or {}).items())
    return [find(), command, *assignments, *options, "--", os.fspath(scenario)]


def start(line: list[str], errors: IO[bytes], folder: str | None = None) -> "subprocess.Popen[bytes]":
    """The process ends by itself if this one dies. It has a session of its own, so Ctrl-C in a notebook leaves it alone."""
    try:
        return subprocess.Popen(
            line,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            cwd=folder,
            env={**os.environ, "PULLWISE_PARENT": str(os.getpid())},
            start_new_session=True,
        )
    except OSError as error:
        if error.errno != errno.E2BIG:
            raise
        raise InputError("The settings are too long for a command line. Write them to a scenario's file, and give its path.") from None


def parsed(printed: bytes) -> dict[str, Any]:
    """The JVM shares standard output with the results, and some of its options write there."""
    try:
        found = json.loads(printed.decode())
    except ValueError:
        found = None
    if isinstance(found, dict):
        return found
    lines = printed.decode(errors="replace").strip().splitlines() or [""]
    stray = lines[-1] if lines[0].startswith("{") else lines[0]
    given = ", ".join(f"{name}={os.environ[name]!r}" for name in _JVM_OPTIONS if os.environ.get(name))
    raise PullwiseError(
        f"Java wrote {stray[:100]!r} to standard output, where Pullwise's results go. Take the option that causes it out of "
        f"{given or 'the options of Java'}, or send its output elsewhere, as -Xlog:gc:stderr does."
    )


def said(errors: IO[bytes]) -> list[str]:
    errors.seek(0)
    return errors.read().decode(errors="replace").strip().splitlines()


def failure(status: int, errors: IO[bytes]) -> PullwiseError:
    lines = [line for line in said(errors) if not line.startswith(_WARNING)]
    kind = InputError if status == _WRONG_INPUT else PullwiseError
    return kind("\n".join(lines) or f"pullwise ended with status {status}.")


def warn(messages: Iterable[str]) -> None:
    """Each warning names the caller's line, which is the first outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, PullwiseWarning, stacklevel=level)


def warnings_in(errors: IO[bytes]) -> list[str]:
    return [line.removeprefix(_WARNING) for line in said(errors) if line.startswith(_WARNING)]


def _spelled(key: str, value: Any) -> str:
    """Text stands as it would after --set. Anything else goes as JSON, NumPy's numbers and arrays too."""
    if isinstance(value, (str, os.PathLike)):
        return str(os.fspath(value))
    try:
        return json.dumps(value, ensure_ascii=False, default=lambda other: other.tolist() if hasattr(other, "tolist") else os.fspath(other))
    except TypeError:
        raise InputError(f"{key} is {value!r}, which no scenario can hold. Use numbers, text, lists and dicts.") from None
