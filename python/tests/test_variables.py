"""A scenario's variables in what a policy sees."""

import os
import sys
from pathlib import Path
from unittest import mock

from support import STICKY, InFolder

import pullwise

# Stands in for the command: it adds to each reply a variable that counts 2, 3, 4, 2 and so on.
WITH_A_CLOCK = """
import json, struct, subprocess, sys
java = subprocess.Popen([sys.argv[1], *sys.argv[2:]], stdout=subprocess.PIPE)
for line in iter(java.stdout.readline, b""):
    reply, data = json.loads(line), b""
    if "fields" in reply:
        rows = reply["replications"]
        reply["variables"] = [{"name": "clock", "least": 2, "most": 4}]
        reply["fields"].append({"name": "clock", "type": "int32", "shape": [rows, 1]})
    elif "bytes" in reply:
        data = java.stdout.read(reply["bytes"]) + rows * struct.pack("<i", 2 + reply["slot"] % 3)
        reply["bytes"] = len(data)
    sys.stdout.buffer.write(json.dumps(reply).encode() + b"\\n" + data)
    sys.stdout.buffer.flush()
"""
CLOCK = {"slots": 4, "replications": 2}


class VariablesTest(InFolder):
    def setUp(self):
        super().setUp()
        Path("clock.py").write_text(WITH_A_CLOCK)
        Path("command").write_text(f'#!/bin/sh\nexec "{sys.executable}" clock.py "{pullwise._command.find()}" "$@"\n')
        Path("command").chmod(0o755)
        patch = mock.patch.dict(os.environ, PULLWISE="./command")
        patch.start()
        self.addCleanup(patch.stop)

    def test_each_is_in_the_observation_under_its_name(self):
        with pullwise.Env(STICKY, CLOCK) as env, pullwise.VectorEnv(STICKY, 2, CLOCK) as envs:
            self.assertEqual(env.variables, [{"name": "clock", "least": 2, "most": 4}])
            self.assertEqual((env.reset()[0]["clock"].tolist(), envs.reset()[0]["clock"].tolist()), ([2], [[2], [2]]))
            self.assertEqual((env.step(0)[0]["clock"].tolist(), envs.step([0, 0])[0]["clock"].tolist()), ([3], [[3], [3]]))
        shown = []
        pullwise.compare(STICKY, lambda seen: shown.append(seen["clock"].tolist()) or [0, 0], settings=CLOCK, policies=["periodic"])
        self.assertEqual(shown, [[[time], [time]] for time in (2, 3, 4, 2)])

    def test_each_is_in_the_flat_vector_from_its_least_to_its_most(self):
        with pullwise.FlatEnv(STICKY, CLOCK, price=0) as env:
            self.assertEqual(env.features, ["age", "level", "wait", "clock"])
            self.assertEqual([env.reset()[0][3], *(env.step(0)[0][3] for _ in range(3))], [-1, 0, 1, -1])
