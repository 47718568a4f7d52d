"""FlatEnv's vector, reward and price. The last test runs only where the learning libraries are installed."""

import importlib.util
import math
import unittest
import warnings

import numpy
from support import STICKY, InFolder

import pullwise

FLEET = {
    "sensors": [{"name": "a", "count": 2}, {"name": "b", "weight": 3, "query_cost": 0.2}],
    "policy.minimize": "error",
    "budget.per_slot": 0.2,
}


class FlatTest(InFolder):
    def test_the_vector_and_the_reward_are_those_of_env_scaled_and_priced(self):
        settings = {"slots": 150, "channel.loss": 0.5}
        with pullwise.Env(STICKY, settings) as plain, pullwise.FlatEnv(STICKY, settings, price=3) as flat:
            plain.reset(seed=4)
            first, _ = flat.reset(seed=4)
            self.assertEqual((flat.features, first.dtype, first.tolist()), (["age", "level", "wait"], numpy.float32, [-1, -1, -1]))
            for slot in range(150):
                seen, score, _, ended, _ = plain.step(slot < 50)
                vector, reward, _, truncated, info = flat.step(numpy.int64(slot < 50))
                shares = [math.log(seen["age"][0], 61), seen["level"][0] / 9, math.log(1 + seen["wait"][0], 61)]
                numpy.testing.assert_allclose(vector, [2 * min(1, share) - 1 for share in shares], atol=1e-6)
                self.assertEqual((reward, info["score"], truncated), (score - 1.5 * (slot < 50), score, ended))
            self.assertEqual(vector[0], 1)

    def test_a_budget_that_is_enforced_is_in_the_vector(self):
        with pullwise.FlatEnv(STICKY, {"budget.window": 5}, price=0) as env:
            self.assertEqual(env.features[3:], ["budget_left", "slots_left"])
            numpy.testing.assert_allclose(env.reset()[0][3:], [0, 1 - 2 / math.sqrt(5)], atol=1e-6)
            self.assertEqual(env.step(1)[0][3:].tolist(), [-1, 0])

    def test_the_automatic_price_is_the_slope_of_the_optimum_in_the_budget(self):
        for settings, aim, sign in (({"budget.per_slot": 0.1}, "goe", 1), (FLEET, "error", -1)):
            budget = settings["budget.per_slot"]
            low, high = (pullwise.solve(STICKY, {**settings, "budget.per_slot": budget + step})["predicted"][aim] for step in (-1e-5, 1e-5))
            with pullwise.FlatEnv(STICKY, settings) as env:
                self.assertAlmostEqual(env.price, sign * (high - low) / 2e-5, places=4)

    def test_a_price_that_is_none_or_cannot_be_solved_for_is_refused(self):
        for price in (-1, math.nan, "high", None):
            self.assertRaisesRegex(pullwise.InputError, "a number from 0 up", pullwise.FlatEnv, STICKY, price=price)
        self.assertRaisesRegex(pullwise.InputError, "Give price a number", pullwise.FlatEnv, STICKY, {"budget.per_slot": 0.001})

    def test_compare_shows_a_policy_the_vectors_of_flat_env(self):
        settings, shown = {**FLEET, "slots": 30, "replications": 2, "budget.window": 10}, []

        def rule(rows):
            return rows[..., :3] > -0.3

        pullwise.compare(STICKY, lambda rows: shown.append(rows) or rule(rows), settings=settings, policies=["periodic"], flat=True)
        self.assertEqual(numpy.shape(shown), (30, 2, 11))
        with pullwise.FlatEnv(STICKY, settings, price=0) as env:
            vector, _ = env.reset(seed=1)
            for rows in shown:
                self.assertEqual(vector.tolist(), rows[0].tolist())
                vector = env.step(rule(vector))[0]

    @unittest.skipUnless(importlib.util.find_spec("stable_baselines3"), "needs Stable-Baselines3")
    def test_the_libraries_take_it_as_it_is(self):
        import gymnasium.utils.env_checker
        from stable_baselines3 import DQN, PPO
        from stable_baselines3.common.env_checker import check_env

        for settings, learners in (({}, (PPO, DQN)), (FLEET, (PPO,))):
            settings = {**settings, "slots": 50, "replications": 3, "budget.window": 10}
            with gymnasium.make("pullwise:Pullwise-v0", scenario=STICKY, settings=settings) as env:
                with warnings.catch_warnings():
                    warnings.simplefilter("error", UserWarning)
                    check_env(env)
                    gymnasium.utils.env_checker.check_env(env.unwrapped)
                models = {learner.__name__: learner("MlpPolicy", env, seed=2).learn(200) for learner in learners}
            named = {name: lambda seen, model=model: model.predict(seen)[0] for name, model in models.items()}
            summary = pullwise.compare(STICKY, named, settings=settings, policies=["periodic"], flat=True)
            self.assertEqual([result["policy"] for result in summary["results"]], [*models, "periodic"])
