"""Speaks the protocol of `pullwise step`."""

import json
import math
import os
import select
import subprocess
import tempfile
import time
import weakref
from collections.abc import Iterable
from contextlib import suppress
from typing import IO, Any

import numpy
from numpy.typing import ArrayLike, NDArray

from . import _command
from ._command import InputError, PathLike, PullwiseError, Settings

Observation = dict[str, NDArray[Any]]

OBSERVED = ("age", "level", "reading", "wait", "budget_left", "slots_left")
_PROTOCOL = 1
_POLL_SECONDS = 200e-6
_DIGITS = b"0" + 255 * b"1"


class Stepper:
    """One process. A reply is a dict of arrays with the replications as their first axis, beside `slot` and `truncated`."""

    def __init__(self, scenario: PathLike, settings: Settings, options: Iterable[str] = ()) -> None:
        self._errors = tempfile.TemporaryFile()
        self._process = _command.start("step", scenario, settings, ["--binary", *options], self._errors)
        assert self._process.stdin is not None and self._process.stdout is not None
        self._requests, self._replies = self._process.stdin, self._process.stdout
        self._ready = select.poll()
        self._ready.register(self._replies, select.POLLIN)
        self.close = weakref.finalize(self, _end, self._process, self._errors)
        self._interrupted = False
        self.about = self._read()
        if self.about["protocol"] != _PROTOCOL:
            raise PullwiseError(f"Pullwise {self.about['version']} speaks another protocol than this package. Install the two together.")
        _command.warn(self.about["warnings"])
        self._shape = (self.about["replications"], len(self.about["links"]))
        self._fields = []
        self._size = 0
        for field in self.about["fields"]:
            kind = numpy.dtype(field["type"]).newbyteorder("<")
            self._fields.append((field["name"], tuple(field["shape"]), kind, self._size))
            self._size += kind.itemsize * math.prod(field["shape"])

    def reset(self, seed: int | None) -> dict[str, Any]:
        return self._ask(b"reset\n" if seed is None else b"reset %d\n" % seed)

    def step(self, action: ArrayLike) -> dict[str, Any]:
        wanted = numpy.asarray(action)
        replications, links = self._shape
        if wanted.size != replications * links or (wanted.ndim > 1 and wanted.shape != self._shape):
            raise InputError(f"The action has the shape {wanted.shape}, but needs a 0 or 1 for each replication and link: {self._shape}.")
        if wanted.dtype != bool and not ((wanted == 0) | (wanted == 1)).all():
            raise InputError("The action holds something other than 0 and 1. Give a 1 to ask a link, and a 0 not to.")
        return self._ask(b"step " + wanted.astype(bool, copy=False).tobytes().translate(_DIGITS) + b"\n")

    def _ask(self, request: bytes) -> dict[str, Any]:
        if self._interrupted or not self.close.alive:
            raise PullwiseError("This environment is closed, or was interrupted in the middle of a step. Make a new one.")
        self._interrupted = True
        # If the process has gone, reading says why.
        with suppress(BrokenPipeError):
            self._requests.write(request)
            self._requests.flush()
        # The arrays are laid out while Java works.
        data = bytearray(self._size)
        arrays: Observation = {name: numpy.ndarray(shape, kind, data, offset) for name, shape, kind, offset in self._fields}
        self._await_briefly()
        reply = self._read()
        if "bytes" in reply:
            if self._replies.readinto(data) != len(data):  # type: ignore[attr-defined]
                raise self._failure()
            reply.update(arrays)
        self._interrupted = False
        if "error" in reply:
            raise InputError(reply["error"])
        return reply

    def _await_briefly(self) -> None:
        """Looks for the reply for a moment before sleeping, since waking a core can take longer than a slot's work."""
        end = time.perf_counter() + _POLL_SECONDS
        while not self._ready.poll(0) and time.perf_counter() < end:
            os.sched_yield()

    def _read(self) -> dict[str, Any]:
        line = self._replies.readline()
        if not line:
            raise self._failure()
        reply: dict[str, Any] = json.loads(line.decode())
        return reply

    def _failure(self) -> PullwiseError:
        failure = _command.failure(self._process.wait(), self._errors)
        self.close()
        return failure


def observation_in(reply: dict[str, Any]) -> Observation:
    return {name: reply[name] for name in OBSERVED}


def _end(process: "subprocess.Popen[bytes]", errors: IO[bytes]) -> None:
    """Closing its input lets it tidy up."""
    for pipe in (process.stdin, process.stdout, errors):
        with suppress(OSError):
            assert pipe is not None
            pipe.close()
    try:
        process.wait(timeout=3)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
