"""Write a policy for when to ask a sensor, and see how far it is from the optimum."""

from ._command import InputError, PullwiseError, PullwiseWarning
from ._env import Env, VectorEnv
from ._flat_env import FlatEnv
from ._runs import compare, run, solve

__all__ = ["Env", "FlatEnv", "InputError", "PullwiseError", "PullwiseWarning", "VectorEnv", "compare", "run", "solve"]
