"""What a researcher would write without Pullwise: the system in SimPy or as an environment, and the optimum by HiGHS."""

import random
import time
from typing import Any, Generator

import numpy
import scipy.optimize
import scipy.sparse
import simpy

Process = Generator[Any, Any, None]
LOSS = 0.2


def simulate(table: list[list[float]], slots: int) -> tuple[float, float]:
    """Runs the paper's default scenario, and returns slots a second and the mean GoE."""
    world = simpy.Environment()
    queries, updates, deliveries = (simpy.Store(world) for _ in range(3))
    luck = random.Random(1)
    scores: list[float] = []

    def sense() -> Process:
        while True:
            yield queries.get()
            yield updates.put(luck.randrange(10))

    def carry() -> Process:
        while True:
            level = yield updates.get()
            if luck.random() >= LOSS:
                yield deliveries.put(level)

    def actuate() -> Process:
        age, held = 1, 0
        for _ in range(slots):
            if luck.random() < table[min(age, 10) - 1][held]:
                yield queries.put(None)
            yield world.timeout(1)
            age, held = (1, (yield deliveries.get())) if deliveries.items else (age + 1, held)
            scores.append(held / 9 / min(age, 10))

    for role in (sense, carry, actuate):
        world.process(role())
    start = time.perf_counter()
    world.run()
    return slots / (time.perf_counter() - start), sum(scores) / slots


class StickyEnv:
    """examples/sticky.yaml as an environment in plain Python, with the observation that Pullwise's has."""

    def reset(self, seed: int) -> tuple[dict[str, Any], dict[str, Any]]:
        self.luck = random.Random(seed)
        self.level, self.held, self.age, self.wait = self.luck.randrange(10), 0, 1, 0
        self.budget, self.slots = 10_000.0, 100_000
        return self.observe(), {}

    def step(self, pulls: Any) -> tuple[dict[str, Any], float, bool, bool, dict[str, Any]]:
        if self.luck.random() >= 0.9:
            self.level = self.luck.randrange(10)
        lost = self.luck.random() < LOSS
        if pulls and not lost:
            self.held, self.age, self.wait = self.level, 1, 0
        else:
            self.age += 1
            self.wait = 1 if pulls else self.wait and self.wait + 1
        cost = 0.5 if pulls else 0.0
        self.budget -= cost
        self.slots -= 1
        return self.observe(), self.held / 9 / min(self.age, 60), False, self.slots == 0, {"cost": cost}

    def observe(self) -> dict[str, Any]:
        return {"age": self.age, "level": self.held, "reading": self.held / 9, "wait": self.wait,
                "budget_left": self.budget, "slots_left": self.slots}


def program(step: Any, max_age: int) -> tuple[Any, Any, list[tuple[int, int | None]]]:
    """The rewards, the balance and the bounds of one sensor's share of slots in each (action, age, level).

    The source has the transition matrix `step` and values from 0 to 1. The formula is value / age.
    """
    levels = len(step)
    values = numpy.linspace(0, 1, levels)
    identity = numpy.eye(levels)
    laws = [numpy.linalg.matrix_power(step, age) for age in range(1, max_age + 1)]
    laws[-1] = (1 - LOSS) * laws[-1] @ numpy.linalg.inv(identity - LOSS * step)
    # HiGHS gives up on coefficients that are next to nothing.
    laws = [numpy.where(law > 1e-9, law, 0) for law in laws]
    laws = [law / law.sum(axis=1, keepdims=True) for law in laws]
    older = [min(age + 1, max_age) for age in range(1, max_age + 1)]
    states = levels * max_age
    ageing = scipy.sparse.kron(numpy.eye(max_age)[[age - 1 for age in older]], identity)
    delivery = scipy.sparse.hstack([numpy.vstack(laws), scipy.sparse.csr_matrix((states, states - levels))])
    moves = scipy.sparse.vstack([ageing, LOSS * ageing + (1 - LOSS) * delivery])
    silent = numpy.concatenate([values / age for age in older])
    reward = numpy.concatenate([silent, LOSS * silent + (1 - LOSS) * numpy.vstack(laws) @ values])
    leaves = scipy.sparse.vstack([scipy.sparse.eye(states)] * 2)
    balance = scipy.sparse.vstack([(moves - leaves).T, numpy.ones((1, 2 * states))])
    bounds = [(0, 0 if states - levels <= index < states else None) for index in range(2 * states)]
    return reward, balance, bounds


def optimum(steps: list[Any], max_age: int, rate: float) -> tuple[float, float]:
    """Solves for sensors of as many levels that share `rate` queries a slot, and returns seconds and their mean GoE."""
    rewards, balances, bounds = zip(*(program(step, max_age) for step in steps))
    states = len(steps[0]) * max_age
    start = time.perf_counter()
    result = scipy.optimize.linprog(
        -numpy.concatenate(rewards), [([0] * states + [1] * states) * len(steps)], [rate],
        scipy.sparse.block_diag(balances), ([0] * states + [1]) * len(steps), sum(bounds, []), method="highs")
    if not result.success:
        raise RuntimeError(result.message)
    return time.perf_counter() - start, float(-result.fun) / len(steps)


def battery_program(levels: int, keep: float, max_age: int) -> tuple[Any, Any, Any]:
    """The rewards, the flows and the allowed actions of a sensor with a battery of 0 to 15 and a channel that is jammed or not.

    The source is sticky. An answer is then the level held or else a uniform one, and a variable for each state gathers the uniform
    answers. That makes the program several times as sparse as one with the powers of the source's matrix.
    """
    step = sticky(levels, keep)
    values = numpy.linspace(0, 1, levels)
    jam = numpy.array([[0.96, 0.04], [0.2, 0.8]])
    loss = numpy.tile([0.1, 0.7], 16)

    def moves(pulled: int) -> Any:
        charge = numpy.zeros((16, 16))
        for battery in range(pulled, 16):
            charge[battery, battery - pulled] += 0.8
            charge[battery, min(15, battery - pulled + 1)] += 0.2
        return scipy.sparse.csr_matrix(numpy.kron(charge, jam))

    # The states go by age, then by level, then by the variables.
    laws = numpy.vstack([numpy.linalg.matrix_power(step, age) for age in range(1, max_age + 1)])
    older = [min(age + 1, max_age) for age in range(1, max_age + 1)]
    states = 32 * levels * max_age
    ageing = scipy.sparse.kron(numpy.eye(max_age)[[age - 1 for age in older]], numpy.eye(levels), "csr")
    same = (step[0, 0] - step[0, 1]) ** numpy.arange(1, max_age + 1)
    arrives = scipy.sparse.diags(1 - loss) @ moves(1)
    kept = scipy.sparse.kron(numpy.outer(same, numpy.eye(max_age)[0]), numpy.eye(levels), "csr")
    pull = scipy.sparse.kron(ageing, scipy.sparse.diags(loss) @ moves(1), "csr") + scipy.sparse.kron(kept, arrives, "csr")
    gathered = scipy.sparse.kron(numpy.repeat(1 - same, levels)[:, None], arrives, "csr")
    spread = scipy.sparse.kron([(numpy.arange(levels * max_age) < levels) / levels], scipy.sparse.eye(32), "csr")
    silent = numpy.concatenate([values / age for age in older])
    reward = numpy.concatenate([numpy.repeat(silent, 32), numpy.kron(silent, loss) + numpy.kron(laws @ values, 1 - loss), [0] * 32])
    leaves = scipy.sparse.eye(states)
    flows = scipy.sparse.bmat([[scipy.sparse.kron(ageing, moves(0), "csr") - leaves, None], [pull - leaves, gathered],
                               [spread, -scipy.sparse.eye(32)]])
    charged = numpy.arange(states) % 32 >= 2
    forced = charged & (numpy.arange(states) >= states - 32 * levels)
    return reward, flows.tocsr(), numpy.concatenate([~forced, charged, [True] * 32])


def battery_optimum(program: tuple[Any, Any, Any], rate: float, most_seconds: float) -> tuple[float, float]:
    """Returns the seconds that HiGHS took, and its GoE. That is NaN if the time ran out."""
    reward, flows, allowed = program
    states = flows.shape[1] - 32
    start = time.perf_counter()
    result = scipy.optimize.linprog(-reward, [[0] * states + [1] * states + [0] * 32], [rate],
                                    scipy.sparse.vstack([flows.T, [[1] * 2 * states + [0] * 32]]), [0] * (states + 32) + [1],
                                    [(0, None if each else 0) for each in allowed], method="highs", options={"time_limit": most_seconds})
    if result.status > 1:
        raise RuntimeError(result.message)
    return time.perf_counter() - start, float(-result.fun) if result.success else float("nan")


def battery_bound(program: tuple[Any, Any, Any], rate: float, price: float) -> float:
    """What no policy within the rate can pass, by value iteration at a price. At the right price it is the optimum."""
    reward, flows, allowed = program
    states = flows.shape[1] - 32
    priced = numpy.where(allowed, reward, -numpy.inf)[:-32] - numpy.repeat([0, price], states)
    actions, spread = flows[:-32], flows[-32:, :states]
    values = numpy.zeros(states)
    while True:
        gains = (priced + actions @ numpy.concatenate([values, spread @ values])).reshape(2, states).max(axis=0)
        if gains.max() - gains.min() < 1e-7:
            return float(gains.max()) + price * rate
        values += 0.9 * gains


def walk(levels: int, chance: float) -> Any:
    step = chance * (numpy.eye(levels, k=1) + numpy.eye(levels, k=-1))
    return step + numpy.diag(1 - step.sum(axis=1))


def sticky(levels: int, keep: float) -> Any:
    return keep * numpy.eye(levels) + (1 - keep) / levels
