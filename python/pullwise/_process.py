"""One running `pullwise step`: its pipes, and its end."""

import os
import select
import subprocess
import tempfile
import time
import weakref
from contextlib import suppress
from typing import IO, Any

from . import _command
from ._command import PullwiseError

_POLL_SECONDS = 200e-6


class Process:
    """It belongs to the Python process that started it. In a fork of that, it has ended."""

    def __init__(self, line: list[str], folder: str) -> None:
        self._errors = tempfile.TemporaryFile()
        self._java = _command.start(line, self._errors, folder)
        assert self._java.stdin is not None and self._java.stdout is not None
        self._requests, self._replies = self._java.stdin, self._java.stdout
        self.end = weakref.finalize(self, _end, self._java, self._errors)
        _all.add(self)
        self._ready = select.poll()
        self._ready.register(self._replies, select.POLLIN)

    def send(self, request: bytes) -> None:
        # If the process has gone, reading says why.
        with suppress(BrokenPipeError):
            self._requests.write(request)
            self._requests.flush()

    def await_briefly(self) -> None:
        """Looks for the reply for a moment before sleeping, since waking a core can take longer than a slot's work."""
        end = time.perf_counter() + _POLL_SECONDS
        while not self._ready.poll(0) and time.perf_counter() < end:
            os.sched_yield()

    def read_line(self) -> dict[str, Any]:
        line = self._replies.readline()
        if not line:
            raise self._failure()
        try:
            return _command.parsed(line)
        except PullwiseError:
            self.end()
            raise

    def read_into(self, data: bytearray) -> None:
        if self._replies.readinto(data) != len(data):  # type: ignore[attr-defined]
            raise self._failure()

    def _failure(self) -> PullwiseError:
        failure = _command.failure(self._java.wait(), self._errors)
        self.end()
        return failure

    def let_go(self) -> None:
        """Java ends when its input does, which a fork's copy of the pipe would put off. Nothing buffered may reach the pipe."""
        if self.end.alive:
            nothing = os.open(os.devnull, os.O_RDWR)
            for pipe in (self._requests, self._replies):
                os.dup2(nothing, pipe.fileno(), inheritable=False)
            os.close(nothing)
            # Java is no child of the fork, which has nothing to wait for.
            self._java.returncode = 0
            self.end()


def _end(java: "subprocess.Popen[bytes]", errors: IO[bytes]) -> None:
    """Closing its input lets it tidy up. Its output is closed first, in case it is stuck on a reply that nobody reads."""
    for pipe in (java.stdout, java.stdin, errors):
        with suppress(OSError):
            assert pipe is not None
            pipe.close()
    try:
        java.wait(timeout=3)
    except subprocess.TimeoutExpired:
        java.kill()
        java.wait()


def _let_all_go() -> None:
    for process in list(_all):
        process.let_go()


_all: "weakref.WeakSet[Process]" = weakref.WeakSet()
os.register_at_fork(after_in_child=_let_all_go)
