#!/usr/bin/python3
"""A sensing agent in Python, written from docs/protocol.md. Put your device in read_level.

Needs Debian's python3-protobuf and protobuf-compiler. It has no TLS, so it listens on loopback only.

    examples/python-sensor/sensor.py 7001
    pullwise run examples/paper.yaml --sensing-agent 127.0.0.1:7001
"""

import hmac
import importlib
import os
import random
import select
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any


def read_level(link: int, levels: int) -> int:
    """Read the device here, and return a level from 0 to levels - 1."""
    return random.randrange(levels)


with tempfile.TemporaryDirectory() as generated:
    protos = Path(__file__).resolve().parents[2] / "proto/src/main/protobuf"
    subprocess.run(["protoc", f"-I{protos}", f"--python_out={generated}", *protos.glob("*/*.proto")], check=True)
    sys.path.insert(0, generated)
    control: Any = importlib.import_module("pullwise.control_pb2")
    Slot: Any = importlib.import_module("pullwise.slot_pb2").Slot


class Peer:
    """One connection. Its role is None until it has proved itself."""

    def __init__(self, connection: socket.socket) -> None:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.connection, self.unread, self.deadline = connection, b"", time.monotonic() + 5
        self.role: int | None = None

    def send(self, message: Any) -> int:
        body = message.SerializeToString()
        self.connection.sendall(len(body).to_bytes(4, "big") + body)
        return 4 + len(body)

    def next_frame(self) -> bytes | None:
        end = 4 + int.from_bytes(self.unread[:4], "big")
        if end - 4 > (4096 if self.role is None else 64 << 20):
            raise ConnectionError("the frame is too large")
        if len(self.unread) < end:
            return None
        frame, self.unread = self.unread[4:end], self.unread[end:]
        return frame


class Sensor:
    def __init__(self) -> None:
        self.peers: dict[socket.socket, Peer] = {}
        self.session, self.levels, self.slot = "", 1, 0
        self.counts: dict[str, int] = {}

    def greet(self, peer: Peer, hello: Any) -> None:
        secret = os.environ.get("PULLWISE_SECRET", "")
        if hello.version != 1:
            refusal = "speaks protocol version 1 only"
        elif hello.role != control.LAUNCHER:
            ours = self.session and hmac.compare_digest(hello.session.encode(), self.session.encode())
            refusal = "" if ours else "refused a peer that is not of its run"
        elif secret and not hmac.compare_digest(hello.secret.encode(), secret.encode()):
            refusal = "refused the secret"
        else:
            refusal = "is busy with another launcher" if self.session else ""
        if refusal:
            peer.send(control.Control(fault={"role": control.SENSING_AGENT, "reason": refusal}))
            raise ConnectionError(refusal)
        peer.role, self.session = hello.role, hello.session
        peer.send(control.Control(welcome={"version": 1, "role": control.SENSING_AGENT, "pid": os.getpid()}))

    def obey(self, launcher: Peer, order: Any) -> None:
        counts = [{"name": name, "value": value} for name, value in self.counts.items()]
        if order.HasField("setup"):
            self.levels, self.slot, self.counts = order.setup.levels, 0, {}
            launcher.send(control.Control(ack={}))
        elif order.HasField("ping"):
            launcher.send(control.Control(status={"slot": self.slot, "counts": counts}))
        elif order.HasField("collect"):
            launcher.send(control.Control(result={"counts": counts}))
        else:
            reason = "cannot dial, so run the channel emulator on its host"
            launcher.send(control.Control(fault={"role": control.SENSING_AGENT, "reason": reason}))

    def answer(self, channel: Peer, frame: bytes) -> None:
        asked = Slot.FromString(frame)
        self.slot = asked.tick.slot
        reply = Slot(tick=asked.tick)
        for query in asked.queries:
            reply.updates.add(link=query.link, slot=self.slot, level=read_level(query.link, self.levels))
        self.count(frames_received=1, bytes_received=4 + len(frame), queries_received=len(asked.queries))
        self.count(frames_sent=1, bytes_sent=channel.send(reply), updates_sent=len(reply.updates))

    def count(self, **amounts: int) -> None:
        for name, amount in amounts.items():
            self.counts[name] = self.counts.get(name, 0) + amount

    def read(self, peer: Peer) -> None:
        more = peer.connection.recv(1 << 16)
        if not more:
            raise ConnectionError("it hung up")
        peer.unread += more
        while (frame := peer.next_frame()) is not None:
            if peer.role is None:
                self.greet(peer, control.Control.FromString(frame).hello)
            elif peer.role == control.LAUNCHER:
                self.obey(peer, control.Control.FromString(frame))
            else:
                self.answer(peer, frame)

    def drop(self, peer: Peer) -> None:
        """The session ends with its launcher, and takes the channel's connection with it."""
        ends_session = peer.role == control.LAUNCHER
        self.session = "" if ends_session else self.session
        for other in list(self.peers.values()):
            if other is peer or (ends_session and other.role is not None):
                self.peers.pop(other.connection).connection.close()

    def serve(self, server: socket.socket) -> None:
        while True:
            for ready in select.select([*self.peers, server], [], [], 1)[0]:
                if ready is server:
                    connection = server.accept()[0]
                    self.peers[connection] = Peer(connection)
                elif ready in self.peers:
                    try:
                        self.read(self.peers[ready])
                    except Exception as reason:  # No peer, and no failed reading, may end the agent.
                        print(f"Closed a connection: {reason}", file=sys.stderr)
                        self.drop(self.peers[ready])
            for peer in list(self.peers.values()):
                if peer.role is None and time.monotonic() > peer.deadline:
                    self.drop(peer)


if __name__ == "__main__":
    with socket.create_server(("127.0.0.1", int(sys.argv[1]) if len(sys.argv) > 1 else 0)) as listening:
        print(f"The sensing-agent listens on 127.0.0.1:{listening.getsockname()[1]}", flush=True)
        Sensor().serve(listening)
