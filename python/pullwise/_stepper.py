"""Speaks the protocol of `pullwise step`."""

import hashlib
import math
import os
import secrets
from collections.abc import Iterable
from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

from . import _command
from ._command import InputError, PullwiseError, Scenario, Settings
from ._process import Process

Observation = dict[str, NDArray[Any]]

_OBSERVED = ("age", "level", "reading", "wait", "budget_left", "slots_left")
_PROTOCOL = 1
_DIGITS = b"0" + 255 * b"1"
_SEED_BITS = 63


class Stepper:
    """A reply is a dict of arrays with the replications as their first axis, beside `slot` and `truncated`.

    An episode lives in Java. So a copy, a fork and a stepper that was interrupted have none, and the next episode starts a new process.
    """

    def __init__(self, scenario: Scenario, settings: Settings, options: Iterable[str] = ()) -> None:
        self._line = _command.arguments("step", scenario, settings, ["--binary", *options])
        self._folder = os.getcwd()
        self._closed = False
        self._process: Process | None = None
        self.about = self._start()
        _command.warn(self.about["warnings"])
        self.observed = (*_OBSERVED, *(variable["name"] for variable in self.about["variables"]))
        self._shape = (self.about["replications"], len(self.about["links"]))
        self._fields = []
        self._size = 0
        for field in self.about["fields"]:
            kind = numpy.dtype(field["type"]).newbyteorder("<")
            self._fields.append((field["name"], tuple(field["shape"]), kind, self._size))
            self._size += kind.itemsize * math.prod(field["shape"])

    def _start(self) -> dict[str, Any]:
        self._in_step = self._seeded = False
        self._process = Process(self._line, self._folder)
        about: dict[str, Any] = {"variables": [], **self._process.read_line()}
        if about["protocol"] != _PROTOCOL:
            raise PullwiseError(f"Pullwise {about['version']} speaks another protocol than this package. Install the two together.")
        self._in_step = True
        return about

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_process": None}

    def close(self) -> None:
        self._closed = True
        self._end()

    def _end(self) -> None:
        if self._process is not None:
            self._process.end()

    def _usable(self) -> Process | None:
        if self._closed:
            raise PullwiseError("This environment is closed. Make a new one.")
        return self._process if self._in_step and self._process is not None and self._process.end.alive else None

    def new_episode(self, seed: int | None) -> dict[str, Any]:
        """Without a seed, a process's first episode has fresh luck, and each later one takes the next replications."""
        if self._usable() is None:
            self._end()
            if self._start() != self.about:
                self.close()
                raise InputError("The scenario has changed since this environment was made. Make a new one.")
        if seed is None and not self._seeded:
            seed = secrets.randbits(_SEED_BITS)
        self._seeded = True
        return self.ask(b"reset\n" if seed is None else b"reset %d\n" % _in_a_long(seed))

    def step(self, action: ArrayLike) -> dict[str, Any]:
        wanted = numpy.asarray(action)
        replications, links = self._shape
        if wanted.size != replications * links or (wanted.ndim > 1 and wanted.shape != self._shape):
            raise InputError(f"The action has the shape {wanted.shape}, but needs a 0 or 1 for each replication and link: {self._shape}.")
        if wanted.dtype != bool and not ((wanted == 0) | (wanted == 1)).all():
            raise InputError("The action holds something other than 0 and 1. Give a 1 to ask a link, and a 0 not to.")
        return self.ask(b"step " + wanted.astype(bool, copy=False).tobytes().translate(_DIGITS) + b"\n")

    def ask(self, request: bytes) -> dict[str, Any]:
        process = self._usable()
        if process is None:
            raise PullwiseError("This environment has no episode: it was interrupted within a step, or is a copy or a fork. Call reset.")
        self._in_step = False
        process.send(request)
        # The arrays are laid out while Java works.
        data = bytearray(self._size)
        arrays: Observation = {name: numpy.ndarray(shape, kind, data, offset) for name, shape, kind, offset in self._fields}
        process.await_briefly()
        reply = process.read_line()
        if "bytes" in reply:
            process.read_into(data)
        self._in_step = True
        if "error" in reply:
            raise InputError(reply["error"])
        if "bytes" in reply:
            reply.update(arrays)
        return reply

    def observation_in(self, reply: dict[str, Any]) -> Observation:
        return {name: reply[name] for name in self.observed}


def _in_a_long(seed: int) -> int:
    """Gymnasium's seeds have any size, and Java's have 64 bits."""
    if seed.bit_length() <= _SEED_BITS or seed == -(1 << _SEED_BITS):
        return seed
    return int.from_bytes(hashlib.sha256(b"%x" % seed).digest()[:8], "big", signed=True)
