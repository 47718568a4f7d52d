"""Turns an observation into one vector of numbers from -1 to 1, which is what a neural network learns from best."""

from typing import Any

import numpy
from numpy.typing import NDArray


class Scaling:
    """No scale depends on `slots` or `replications`, so a model that learned on short episodes can be judged on long ones."""

    def __init__(self, about: dict[str, Any]) -> None:
        sensors = about["sensors"]
        self._log_ages = numpy.log1p([sensor["max_age"] for sensor in sensors])
        self._top_levels = numpy.array([max(1, sensor["levels"] - 1) for sensor in sensors])
        self._ranges = [(each["name"], each["least"], max(1, each["most"] - each["least"])) for each in about["variables"]]
        # Under a mean budget the price stands for the budget, and what is left of it would only be noise.
        self._per_slot = about["budget_per_slot"] if about["hard_budget"] else None
        keys = ["age", "level", "wait", *(name for name, _, _ in self._ranges)]
        self.features = [key if len(sensors) == 1 else f"{sensor['name']}.{key}" for key in keys for sensor in sensors]
        self.features += [] if self._per_slot is None else ["budget_left", "slots_left"]

    def rows(self, seen: dict[str, Any]) -> NDArray[numpy.float32]:
        """A row for each replication. Ages go by their logarithm, since a slot matters most while they are small."""
        shares = [numpy.log(seen["age"]) / self._log_ages, seen["level"] / self._top_levels, numpy.log1p(seen["wait"]) / self._log_ages]
        shares += [(seen[name].astype(float) - least) / span for name, least, span in self._ranges]
        if self._per_slot is not None:
            left, slots = numpy.maximum(seen["budget_left"][:, None], 0), numpy.maximum(seen["slots_left"][:, None], 1)
            shares += [left / numpy.maximum(left + self._per_slot * slots, numpy.finfo(float).tiny), 1 - slots**-0.5]
        rows: NDArray[numpy.float32] = (2 * numpy.concatenate(shares, axis=1).clip(0, 1) - 1).astype(numpy.float32)
        return rows
