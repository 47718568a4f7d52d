"""Runs against the command that PULLWISE names, or else that of the checkout."""

import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy
from support import STICKY, InFolder

import pullwise

EXAMPLES = STICKY.parent
FROM_AGE = numpy.array([1, 1, 2, 3, 4, 5, 6, 7, 8, 9])
TABLE = {"slots": 300, "replications": 5, "policy.pull_from_age": FROM_AGE}
FLEET = {
    "sensors": [{"name": "a", "count": 2}, {"name": "b", "weight": 3}],
    "channel": {"loss": {"good_to_bad": 0.05, "bad_to_good": 0.2}, "delay_slots": {"min": 0, "max": 2}},
    "budget": {"per_slot": 0.4, "window": 50, "queries_per_slot": 2},
    "policy.minimize": "error",
}


def threshold(observation):
    return observation["age"] >= FROM_AGE[observation["level"]]


def is_running(pid):
    return subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout.strip()[:1] not in ("", "Z")


class PullwiseTest(InFolder):
    def test_a_rule_gives_the_bits_of_the_same_table_and_its_rewards_add_up(self):
        for name, settings in (("one", TABLE), ("fleet", {**TABLE, **FLEET})):
            summary = pullwise.compare(STICKY, threshold, settings=settings, policies=["table"], out=name)
            own, table = summary["results"]
            self.assertEqual((own["policy"], own["measured"], own["messages"]), ("own", table["measured"], table["messages"]))
            self.assertEqual(summary, json.loads(Path(name, "summary.json").read_text()))
            self.assertTrue(Path(name, "report.html").is_file())
            with pullwise.VectorEnv(STICKY, 5, settings) as envs:
                observation, _ = envs.reset(seed=1)
                rewards = costs = 0
                for _ in range(300):
                    observation, reward, _, truncated, info = envs.step(threshold(observation))
                    rewards, costs = rewards + reward.mean() / 300, costs + info["cost"].sum()
                self.assertTrue(truncated.all())
                self.assertEqual(envs.step(threshold(observation))[0]["age"].max(), 1)
            self.assertAlmostEqual(rewards, own["measured"][own["aim"]]["mean"] * (1 if name == "one" else -1), places=12)
            self.assertEqual(costs, own["budget"]["spent"])

    def test_limits_hold_whatever_is_asked(self):
        sensors = [{"name": "a", "link": "x"}, {"name": "b", "link": "x"}, {"name": "c"}]
        budget = {"query_cost": 1, "per_slot": 0.3, "window": 10, "queries_per_slot": 1}
        with pullwise.Env(STICKY, {"slots": 20, "sensors": sensors, "budget": budget}) as env:
            self.assertEqual(env.links, [["a", "b"], ["c"]])
            self.assertEqual(env.reset()[0]["budget_left"], 3)
            steps = [env.step([1, 1]) for _ in range(20)]
            self.assertEqual([step[4]["cost"] for step in steps], 2 * ([1] * 3 + [0] * 7))
            self.assertEqual([step[4]["refused"].sum() for step in steps], 2 * ([1] * 3 + [2] * 7))
            self.assertEqual([step[3] for step in steps], [False] * 19 + [True])
            self.assertRaisesRegex(pullwise.InputError, "has ended", env.step, [0, 0])
            self.assertRaisesRegex(pullwise.InputError, "shape", env.step, [0, 0, 0])

    def test_refusals_become_exceptions_and_a_failed_comparison_frees_its_folder(self):
        self.assertRaisesRegex(pullwise.InputError, "Write 0.2 or 20%", pullwise.Env, STICKY, {"channel.loss": 20})
        self.assertRaises(ZeroDivisionError, pullwise.compare, STICKY, lambda observation: 1 / 0, out="again")
        self.assertEqual(pullwise.run(STICKY, {"slots": 10}, out="again", in_process=True)["results"][0]["slots"], 10)
        with self.assertWarnsRegex(pullwise.PullwiseWarning, "overspend"):
            self.assertIn("table", pullwise.solve(STICKY, {"policy.kind": "algorithm-1"}))

    def test_the_protocol_answers_a_malformed_request_and_ends_with_its_input(self):
        requests = "step 1\nreset 7\nstep 2\nhello\nstep 1\n"
        command = [pullwise._command.find(), "step", STICKY, "--set=replications=1", "--set=channel.loss=0"]
        printed = subprocess.run(command, input=requests, capture_output=True, text=True, check=True).stdout
        replies = [json.loads(line) for line in printed.splitlines()]
        self.assertEqual(["error" in reply for reply in replies], [False, True, False, True, True, False])
        self.assertEqual((replies[-1]["age"], replies[-1]["cost"]), ([[1]], [0.5]))

    def test_no_java_outlives_a_python_that_is_killed(self):
        script = f"import pullwise; pullwise.run({str(STICKY)!r}, {{'slot_duration': '1s'}}, out='long')"
        with subprocess.Popen([sys.executable, "-c", script]) as python:
            deadline = time.monotonic() + 90
            while not Path("long/processes.json").exists() and time.monotonic() < deadline:
                time.sleep(0.05)
            pids = [str(agent["pid"]) for agent in json.loads(Path("long/processes.json").read_text())]
            pids += subprocess.run(["pgrep", "-P", str(python.pid)], capture_output=True, text=True).stdout.split()
            python.send_signal(signal.SIGKILL)
            while any(map(is_running, pids)) and time.monotonic() < deadline:
                time.sleep(0.05)
        self.assertEqual([is_running(pid) for pid in pids], [False] * 4)

    def test_the_example_learns(self):
        printed = subprocess.run([sys.executable, EXAMPLES / "q_learning.py", "4000"], capture_output=True, text=True, check=True).stdout
        self.assertIn("within-budget", printed)
        self.assertGreater(int(printed.split("wins ")[1].split("%")[0]), 40)
