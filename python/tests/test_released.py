"""Holds the package to the names, signatures and shapes of release 3. Run as a script, it prints those of the package at hand."""

import inspect
import json
import tempfile
import unittest
from pathlib import Path

import numpy

import pullwise

HERE = Path(__file__).resolve().parent
STICKY = HERE.parents[1] / "examples" / "sticky.yaml"
# No two axes have the same length: 4 replications, 3 sensors and 2 links.
SETTINGS = {"slots": 5, "replications": 4, "sensors": [{"name": "a", "link": "x"}, {"name": "b", "link": "x"}, {"name": "c"}]}


def signatures():
    """Each public function's parameters, and each exception's bases."""
    found = {}
    for name in pullwise.__all__:
        member = getattr(pullwise, name)
        if inspect.isfunction(member):
            found[name] = parameters(member)
        elif inspect.isclass(member) and issubclass(member, Exception):
            found[name] = {base.__name__: "base" for base in member.__mro__[1:-1]}
        elif inspect.isclass(member):
            for method, function in inspect.getmembers(member, inspect.isfunction):
                if not method.startswith("_") or method in ("__init__", "__enter__", "__exit__"):
                    found[f"{name}.{method}"] = parameters(function)
    return found


def parameters(function):
    found = {}
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            found["*" if each.kind == each.VAR_POSITIONAL else "**"] = "any, optional"
        else:
            where = {each.KEYWORD_ONLY: "by name", each.POSITIONAL_ONLY: f"only at {place}"}.get(each.kind, f"by name or at {place}")
            found[each.name] = f"{where}, " + ("required" if each.default is each.empty else f"default {each.default!r}")
    return found


def shapes_in(value, at):
    if isinstance(value, numpy.ndarray):
        yield f"{at}: {value.dtype.name} {list(value.shape)}"
    elif isinstance(value, (dict, list, tuple)):
        yield f"{at}: " + ("dict" if isinstance(value, dict) else f"{type(value).__name__} of {len(value)}")
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from shapes_in(item, f"{at}/{key}")
    else:
        yield f"{at}: {type(value).__name__}"


def shapes():
    """What the environments hand out, and what a policy is shown."""
    seen = {}

    def use(name, env, action, *attributes):
        with env:
            seen[name] = {each: getattr(env, each) for each in ("sensors", "links", "slots", "budget_per_slot", *attributes)}
            seen[name].update(reset=env.reset(seed=1), step=env.step(action))

    def policy(observation):
        seen["policy"] = observation
        return numpy.ones((4, 2))

    use("Env", pullwise.Env(STICKY, SETTINGS), [1, 0])
    use("VectorEnv", pullwise.VectorEnv(STICKY, 4, SETTINGS), numpy.ones((4, 2)), "num_envs")
    with tempfile.TemporaryDirectory() as out:
        pullwise.compare(STICKY, policy, settings=SETTINGS, policies=["periodic"], out=out)
    return [line for name, value in seen.items() for line in shapes_in(value, name)]


class ReleasedTest(unittest.TestCase):
    def setUp(self):
        self.released = json.loads((HERE / "release-3.json").read_text())

    def test_every_call_still_fits_and_nothing_new_is_required(self):
        now = signatures()
        for name, released in self.released["signatures"].items():
            with self.subTest(name):
                kept = {key: said for key, said in now[name].items() if key in released or said.endswith("required")}
                self.assertEqual(kept, released)

    def test_what_is_handed_out_keeps_its_keys_types_and_shapes(self):
        self.assertEqual(set(self.released["shapes"]) - set(shapes()), set())


if __name__ == "__main__":
    print(json.dumps({"signatures": signatures(), "shapes": shapes()}, indent=1))
