"""Several policies of the user's own in one comparison."""

import json
import subprocess
import warnings
from pathlib import Path

from support import STICKY, InFolder

import pullwise

SHORT = {"slots": 200, "replications": 12}


def from_age(age):
    return lambda observation: observation["age"] >= age


class NamedTest(InFolder):
    def test_each_scores_as_it_would_alone_and_the_first_leads(self):
        named = {"patient": from_age(8), "idle": from_age(20)}
        with warnings.catch_warnings():
            warnings.simplefilter("error", pullwise.PullwiseWarning)
            summary = pullwise.compare(STICKY, named, settings=SHORT, policies=["periodic"], out="both")
        patient, idle, timer = summary["results"]
        self.assertEqual([result["policy"] for result in summary["results"]], ["patient", "idle", "periodic"])
        self.assertEqual((summary["partial"], idle["gain"]["of"], timer["gain"]["of"]), (False, "patient", "patient"))
        alone = pullwise.compare(STICKY, named["idle"], settings=SHORT, policies=["periodic"])["results"][0]
        self.assertEqual(idle["measured"], alone["measured"])
        self.assertAlmostEqual(idle["gain"]["goe"]["mean"], patient["measured"]["goe"]["mean"] - idle["measured"]["goe"]["mean"])
        self.assertEqual(Path("both/replications.csv").read_text().count("\nidle,"), 12)
        self.assertIn("idle", Path("both/report.html").read_text())

    def test_overspending_is_a_warning_at_the_callers_line(self):
        with self.assertWarnsRegex(pullwise.PullwiseWarning, "^greedy spent 1,200 where the budget allows 240,") as caught:
            pullwise.compare(STICKY, {"idle": from_age(20), "greedy": from_age(1)}, settings=SHORT, policies=["periodic"])
        self.assertEqual((len(caught.warnings), caught.filename), (1, __file__))

    def test_what_cannot_name_or_be_a_policy_is_refused(self):
        for policy, words in (
            ({"periodic": from_age(8)}, "a name of its own"),
            ({"a,b": from_age(8)}, "Use up to 40 letters"),
            ({8: from_age(8)}, "Write '8'"),
            ({"ppo": object()}, "'ppo' is of the type object"),
            ({}, "empty dict"),
        ):
            self.assertRaisesRegex(pullwise.InputError, words, pullwise.compare, STICKY, policy)

    def test_a_stop_between_two_policies_keeps_the_first(self):
        command = [pullwise._command.find(), "step", STICKY, "--compare", "--name=a", "--name=b", "--set=replications=1", "--set=slots=2"]
        ended = subprocess.run(command, input="reset\nstep 1\nstep 0\n", capture_output=True, text=True)
        *replies, last = map(json.loads, ended.stdout.splitlines()[1:])
        self.assertEqual([reply["slot"] for reply in replies], [0, 1, 0])
        self.assertEqual((last["summary"]["partial"], [result["policy"] for result in last["summary"]["results"]]), (True, ["a"]))
        self.assertIn("after 2 of 4 steps", ended.stderr)
