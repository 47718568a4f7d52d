"""An environment under what learning code does to it: resets, copies, forks and Ctrl-C."""

import copy
import multiprocessing
import os
import pickle
import signal
from pathlib import Path
from unittest import mock

import numpy
from support import STICKY, InFolder

import pullwise

# Two episodes of 40 even draws among 10 levels agree by chance once in 10 ** 40.
DICE = {"slots": 40, "replications": 1, "channel.loss": 0, "budget.per_slot": 0.5, "source.transitions": [[0.1] * 10] * 10}


def episode(env, **reset):
    env.reset(**reset)
    return [env.step(1)[0]["level"].item() for _ in range(env.slots)]


class LifecycleTest(InFolder):
    def test_without_a_seed_each_worker_has_fresh_luck_that_compare_does_not_test_on(self):
        tested = []

        def watch(observation):
            tested.append(observation["level"].item())
            return [1]

        pullwise.compare(STICKY, watch, settings=DICE, policies=["periodic"])
        with pullwise.Env(STICKY, DICE) as one, pullwise.VectorEnv(STICKY, 1, DICE) as other:
            episodes = [episode(one), episode(other), episode(one), episode(one, seed=1)]
        self.assertEqual([each[:-1] == tested[1:] for each in episodes], [False, False, False, True])
        self.assertEqual(len(set(map(tuple, episodes))), 4)

    def test_a_seed_of_any_size_repeats_its_own_episodes(self):
        with pullwise.Env(STICKY, DICE) as env:
            seeds = [0, 2**63 - 1, 2**63, 2**64, 2**200]
            episodes = [episode(env, seed=seed) + episode(env) for seed in seeds]
            self.assertEqual(len(set(map(tuple, episodes))), len(seeds))
            self.assertEqual(episode(env, seed=numpy.uint64(2**63)) + episode(env), episodes[2])
            self.assertRaisesRegex(pullwise.InputError, "seed is 1.5. Give a whole number", env.reset, seed=1.5)

    def test_reset_recovers_from_ctrl_c_within_a_step(self):
        Path("here.yaml").write_text("{}")
        with pullwise.Env("here.yaml", DICE) as env:
            before = episode(env, seed=3)
            env.reset()
            # The request has gone out by then, and its reply is unread.
            with mock.patch("pullwise._process.Process.await_briefly", lambda process: signal.default_int_handler(signal.SIGINT, None)):
                self.assertRaises(KeyboardInterrupt, env.step, 1)
            self.assertRaisesRegex(pullwise.PullwiseError, "interrupted.*Call reset", env.step, 1)
            os.chdir("..")
            self.assertEqual(episode(env, seed=3), before)
        self.assertRaisesRegex(pullwise.PullwiseError, "is closed", env.reset)

    def test_a_reset_of_some_replications_is_refused_and_changes_nothing(self):
        with pullwise.VectorEnv(STICKY, 2) as envs:
            envs.reset(options={"reset_mask": numpy.array([True, True])})
            envs.step([0, 0])
            self.assertRaisesRegex(pullwise.InputError, "Reset them all", envs.reset, options={"reset_mask": numpy.array([True, False])})
            self.assertRaisesRegex(pullwise.InputError, "no option 'loss'", envs.reset, options={"loss": 0})
            self.assertEqual(envs.step([0, 0])[0]["age"].tolist(), [[3], [3]])

    def test_there_is_nothing_to_render(self):
        for make in (pullwise.Env, pullwise.FlatEnv, lambda scenario, **named: pullwise.VectorEnv(scenario, 2, **named)):
            with make(STICKY, render_mode=None) as env:
                self.assertEqual(env.slots, 5000)
            self.assertRaisesRegex(pullwise.InputError, "'human', but there is nothing to draw", make, STICKY, render_mode="human")

    def test_a_copy_is_an_environment_of_its_own_that_starts_with_reset(self):
        with pullwise.Env(STICKY, DICE) as env:
            expected = episode(env, seed=3)
            env.reset(seed=3)
            for copied in (copy.deepcopy(env), pickle.loads(pickle.dumps(env))):
                with copied:
                    self.assertRaisesRegex(pullwise.PullwiseError, "a copy.*Call reset", copied.step, 1)
                    self.assertEqual(episode(copied, seed=3), expected)
            self.assertEqual([env.step(1)[0]["level"].item() for _ in expected], expected)

    def test_a_copy_refuses_a_scenario_that_has_changed_shape(self):
        Path("here.yaml").write_text("slots: 10")
        with pullwise.Env("here.yaml") as env:
            Path("here.yaml").write_text("sensors: [{name: a, count: 2}]")
            self.assertRaisesRegex(pullwise.InputError, "has changed", copy.deepcopy(env).reset)

    def test_a_fork_has_its_own_java_and_does_not_hold_up_close(self):
        forks = multiprocessing.get_context("fork")
        ours, theirs = forks.Pipe()
        env = pullwise.Env(STICKY, DICE)
        expected = episode(env, seed=3)
        java = env._stepper._process._java

        def work():
            theirs.send("forked")
            theirs.recv()
            with env:
                theirs.send(episode(env, seed=3))

        fork = forks.Process(target=work, daemon=True)
        fork.start()
        theirs.close()
        self.assertEqual(ours.recv(), "forked")
        self.assertEqual(episode(env, seed=3), expected)
        env.close()
        self.assertEqual(java.returncode, 0, "Java had to be killed")
        ours.send("closed")
        self.assertEqual(ours.recv(), expected)
        fork.join()

    def test_a_dict_is_a_scenario_whose_files_lie_in_the_working_folder(self):
        Path("lost.csv").write_text("lost\n" + "1\n" * 10)
        sticky = {"slots": 5000, "source": {"transitions": {"sticky": 0.9}}, "goe": {"max_age": 60}, "budget": {"per_slot": 0.1}}
        self.assertEqual(pullwise.solve(sticky)["table"], pullwise.solve(STICKY)["table"])
        with pullwise.Env({"slots": 9, "channel": {"loss": {"replay": "lost.csv"}}}, {"slots": 5}) as env:
            env.reset()
            self.assertEqual([env.step(1)[0]["age"].item() for _ in range(env.slots)], [2, 3, 4, 5, 6])
        self.assertRaisesRegex(pullwise.InputError, "Write 0.2 or 20%", pullwise.Env, {"channel": {"loss": 20}})
        self.assertRaisesRegex(pullwise.InputError, "type list. Give the path", pullwise.Env, [])
        self.assertRaisesRegex(pullwise.InputError, r"slots is \{5}, which no scenario", pullwise.solve, {"slots": {5}})
        self.assertRaisesRegex(pullwise.InputError, "too long", pullwise.solve, {"source.readings": list(range(10**6))})

    def test_a_jvm_that_prints_to_standard_output_is_named(self):
        for options, printed in (("-Xlog:gc", "Using Serial"), ("-Xmx1k", "Error occurred")):
            with mock.patch.dict(os.environ, JAVA_OPTS=options):
                for call in (pullwise.Env, pullwise.solve):
                    self.assertRaisesRegex(pullwise.PullwiseError, f"{printed}.*JAVA_OPTS='{options}'", call, STICKY)
