"""A scenario as an environment, in the manner of Gymnasium 1.x."""

from typing import TYPE_CHECKING, Any, TypeVar

import numpy
from numpy.typing import ArrayLike, NDArray

from ._command import InputError, Scenario, Settings
from ._stepper import Observation, Stepper

try:
    import gymnasium
except ImportError:
    gymnasium = None

if TYPE_CHECKING or gymnasium is None:
    class Single:
        """Stands in for Gymnasium's class."""

        def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> Any:
            """There is no generator to seed."""

    _Vector = Single
else:
    Single, _Vector = gymnasium.Env, gymnasium.vector.VectorEnv

_Self = TypeVar("_Self", bound="Stepped")


class Stepped:
    """What every kind of environment has.

    `sensors` describes each sensor by its `name`, `levels`, `max_age` and `query_cost`. `links` names the sensors of each link.
    `variables` describes each variable by its `name`, `least` and `most`.
    """

    def _start(self, scenario: Scenario, settings: Settings, replications: int, render_mode: str | None) -> None:
        if render_mode is not None:
            raise InputError(f"render_mode is {render_mode!r}, but there is nothing to draw. Leave it out; compare writes the charts.")
        self._stepper = Stepper(scenario, {**(settings or {}), "replications": replications})
        about = self._stepper.about
        self.sensors: list[dict[str, Any]] = about["sensors"]
        self.links: list[list[str]] = about["links"]
        self.variables: list[dict[str, Any]] = about["variables"]
        self.slots: int = about["slots"]
        self.budget_per_slot: float = about["budget_per_slot"]

    def _spaces(self) -> tuple[Any, Any]:
        """Those of one replication's observation and action."""
        box, each, most = gymnasium.spaces.Box, (len(self.sensors),), float(numpy.finfo(numpy.float32).max)
        observed = {
            "age": box(1, self.slots + 1, each, numpy.int32),
            "level": gymnasium.spaces.MultiDiscrete([sensor["levels"] for sensor in self.sensors], numpy.int32),
            "reading": box(-most, most, each, numpy.float64),
            "wait": box(0, self.slots, each, numpy.int32),
            "budget_left": box(-most, most, (), numpy.float64),
            "slots_left": box(0, self.slots, (), numpy.int32),
        }
        for variable in self.variables:
            # A sensor that lacks the variable shows 0.
            observed[variable["name"]] = box(min(variable["least"], 0), max(variable["most"], 0), each, numpy.int32)
        return gymnasium.spaces.Dict(observed), gymnasium.spaces.MultiBinary(len(self.links))

    def _reset(self, seed: int | None, options: dict[str, Any] | None) -> dict[str, Any]:
        for key, value in (options or {}).items():
            if key != "reset_mask":
                raise InputError(f"reset has no option {key!r}. To change the scenario, make a new environment with other settings.")
            if not numpy.all(value):
                raise InputError("reset_mask leaves some replications out, but they share one clock and end together. Reset them all.")
        if seed is not None and not isinstance(seed, (int, numpy.integer)):
            raise InputError(f"The seed is {seed!r}. Give a whole number, or None for fresh luck.")
        seed = None if seed is None else int(seed)
        # The next class in line is Gymnasium's, which seeds np_random.
        super().reset(seed=seed)  # type: ignore[misc]
        return self._stepper.new_episode(seed)

    def close(self, **unused: Any) -> None:
        """Ends the Java process."""
        self.closed = True
        if hasattr(self, "_stepper"):
            self._stepper.close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *unused: Any) -> None:
        self.close()


class Env(Stepped, Single):
    """One replication at a time. A seed starts at the first replication of a run with that seed, and each later reset takes the next."""

    def __init__(self, scenario: Scenario, settings: Settings = None, *, render_mode: str | None = None) -> None:
        self._start(scenario, settings, 1, render_mode)
        if gymnasium is not None:
            self.observation_space, self.action_space = self._spaces()

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Observation, dict[str, Any]]:
        return self._first(self._reset(seed, options)), {}

    def step(self, action: ArrayLike) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        reply = self._stepper.step(action)
        return self._first(reply), float(reply["reward"][0]), False, reply["truncated"], lone_info(reply)

    def _first(self, reply: dict[str, Any]) -> Observation:
        return {name: reply[name][0, ...] for name in self._stepper.observed}


def lone_info(reply: dict[str, Any]) -> dict[str, Any]:
    return {"cost": float(reply["cost"][0]), "refused": reply["refused"][0].astype(bool)}


class VectorEnv(Stepped, _Vector):
    """Many replications at once. They all end together, and the step after that starts the next ones."""

    def __init__(self, scenario: Scenario, num_envs: int, settings: Settings = None, *, render_mode: str | None = None) -> None:
        self.num_envs = num_envs
        self._ended = False
        self._start(scenario, settings, num_envs, render_mode)
        if gymnasium is not None:
            modes = getattr(gymnasium.vector, "AutoresetMode", None)
            self.metadata = {} if modes is None else {"autoreset_mode": modes.NEXT_STEP}
            self.single_observation_space, self.single_action_space = self._spaces()
            self.observation_space = gymnasium.vector.utils.batch_space(self.single_observation_space, num_envs)
            self.action_space = gymnasium.vector.utils.batch_space(self.single_action_space, num_envs)

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Observation, dict[str, Any]]:
        reply = self._reset(seed, options)
        self._ended = False
        return self._stepper.observation_in(reply), {}

    def step(self, actions: ArrayLike) -> tuple[Observation, NDArray[Any], NDArray[Any], NDArray[Any], dict[str, Any]]:
        reply = self._stepper.new_episode(None) if self._ended else self._stepper.step(actions)
        self._ended = reply["truncated"]
        given = ~numpy.zeros(self.num_envs, bool)
        info = {"cost": reply["cost"], "_cost": given, "refused": reply["refused"].view(bool), "_refused": given}
        return self._stepper.observation_in(reply), reply["reward"], ~given, given.copy() if self._ended else ~given, info
