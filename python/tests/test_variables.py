"""A scenario's variables in what a policy sees."""

from support import STICKY, InFolder

import pullwise

CLOCK = {"slots": 4, "replications": 2, "variables": {"clock": {"start": 2, "next": "2 + (clock - 1) % 3"}}}


class VariablesTest(InFolder):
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
