"""A scenario in the form that learning libraries expect."""

import math
import numbers
import warnings
from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

from ._command import InputError, PullwiseWarning, Scenario, Settings
from ._env import Single, Stepped, lone_info
from ._runs import solve
from ._scaling import Scaling

try:
    import gymnasium
except ImportError:
    gymnasium = None


class FlatEnv(Stepped, Single):
    """As Env, but an observation is one scaled vector, whose entries `features` names, and the reward is the score less `price` × cost.

    At the solver's price, which "auto" takes, a policy that earns the most also spends about the budget.
    """

    def __init__(
        self, scenario: Scenario, settings: Settings = None, *, price: float | str = "auto", render_mode: str | None = None
    ) -> None:
        if price != "auto" and not (isinstance(price, numbers.Real) and 0 <= float(price) < math.inf):
            raise InputError(f'price is {price!r}. Give what a unit of cost takes off the reward, as a number from 0 up, or "auto".')
        self._start(scenario, settings, 1, render_mode)
        try:
            self.price = self._solvers_price(scenario, settings) if price == "auto" else float(price)
        except BaseException:
            self.close()
            raise
        self._scaling = Scaling(self._stepper.about)
        self.features = self._scaling.features
        if gymnasium is not None:
            self.observation_space = gymnasium.spaces.Box(-1, 1, (len(self.features),), numpy.float32)
            self.action_space = gymnasium.spaces.Discrete(2) if len(self.links) == 1 else gymnasium.spaces.MultiBinary(len(self.links))

    def _solvers_price(self, scenario: Scenario, settings: Settings) -> float:
        """The solver prices a query of the links' mean cost."""
        cure = "Give price a number: what a unit of cost takes off the reward."
        try:
            with warnings.catch_warnings():
                # They are about a table that will not run.
                warnings.simplefilter("ignore", PullwiseWarning)
                price = solve(scenario, {**(settings or {}), "policy.kind": "effect-aware"}).get("query_price")
        except InputError as refusal:
            raise InputError(f'price="auto" needs the optimum, which was refused. {cure}\n{refusal}') from None
        if price is None:
            raise InputError(f'price is "auto", but the solver has no price for this scenario. {cure}')
        costs = {sensor["name"]: sensor["query_cost"] for sensor in self.sensors}
        mean_cost = sum(costs[link[0]] for link in self.links) / len(self.links)
        return float(price / mean_cost) if mean_cost > 0 else 0.0

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[NDArray[numpy.float32], dict[str, Any]]:
        return self._scaling.rows(self._reset(seed, options))[0], {}

    def step(self, action: ArrayLike) -> tuple[NDArray[numpy.float32], float, bool, bool, dict[str, Any]]:
        reply = self._stepper.step(action)
        info = {**lone_info(reply), "score": float(reply["reward"][0])}
        return self._scaling.rows(reply)[0], info["score"] - self.price * info["cost"], False, reply["truncated"], info


if gymnasium is not None and "Pullwise-v0" not in gymnasium.registry:
    gymnasium.register("Pullwise-v0", entry_point="pullwise:FlatEnv")
