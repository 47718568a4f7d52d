#!/usr/bin/env python3
"""Learns when to ask by tabular Q-learning, and prints how far that is from the exact optimum.

Usage: PYTHONPATH=python python3 examples/q_learning.py [STEPS]
"""

import sys
from pathlib import Path
from typing import Any

import numpy

import pullwise

SCENARIO = Path(__file__).with_name("sticky.yaml")
STEPS = int(sys.argv[1]) if len(sys.argv) > 1 else 20_000
DISCOUNT = 0.97
PRICE = 1.2  # What a unit of cost is worth in GoE.
AGES = 25  # Older readings all count as one state.

envs = pullwise.VectorEnv(SCENARIO, num_envs=5000)
levels, cost = envs.sensors[0]["levels"], envs.sensors[0]["query_cost"]
q = numpy.zeros((AGES * levels, 2))
visits = numpy.zeros(q.size)
worth = numpy.zeros(len(q))  # Of asking in each state, as a mean over the second half of the steps.
luck = numpy.random.default_rng(1)


def state_of(observation: dict[str, Any]) -> Any:
    """One number for each pair of an age and a level held."""
    return (numpy.minimum(observation["age"], AGES) - 1)[:, 0] * levels + observation["level"][:, 0]


observation, _ = envs.reset(seed=2)
for step in range(STEPS):
    state = state_of(observation)
    # Q-learning finds the best policy from the steps of any other, so these simply ask at random.
    action = luck.random(envs.num_envs) < envs.budget_per_slot / cost
    observation, reward, terminated, truncated, info = envs.step(action)

    # Each pair of a state and an action moves toward the mean of its recent targets, over an ever longer stretch.
    # Taking the mean off keeps the values near 0, where they start.
    net = reward - PRICE * info["cost"]
    target = net - net.mean() + DISCOUNT * q[state_of(observation)].max(axis=1)
    pair = 2 * state + action
    visits = (1 - 100 / (step + 200)) * visits + numpy.bincount(pair, minlength=q.size)
    surprise = numpy.bincount(pair, target - q.flat[pair], minlength=q.size)
    q += (surprise / (visits + 1)).reshape(q.shape)
    if step >= STEPS // 2:
        worth += (q[:, 1] - q[:, 0]) / (STEPS / 2)
    if truncated[0]:
        observation, _ = envs.reset()
envs.close()


def learned(observation: dict[str, Any]) -> Any:
    """Asks where that is worth most, and more readily the more of the budget is left."""
    ahead = observation["budget_left"] - envs.budget_per_slot * observation["slots_left"]
    return (worth[state_of(observation)] + 0.003 * ahead > 0) & (observation["budget_left"] >= cost)


summary = pullwise.compare(SCENARIO, policy=learned, policies=["effect-aware", "periodic"])
own, best, timer = (result["measured"]["goe"]["mean"] for result in summary["results"])
print(f"GoE: {own:.4f} learned, {best:.4f} for the optimum, {timer:.4f} for a timer.")
print(f"Budget: {summary['results'][0]['budget']['verdict']}.")
print(f"It is {1 - own / best:.1%} short of the optimum, and wins {(own - timer) / (best - timer):.0%} of its gain over the timer.")
