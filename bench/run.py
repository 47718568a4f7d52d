#!/usr/bin/python3
"""Measures Pullwise beside its baselines and prints the ratios. Name parts to run only those."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

import baselines

BENCH = Path(__file__).resolve().parent
PULLWISE = str(BENCH.parent / "pullwise")
PAPER = str(BENCH.parent / "examples/paper.yaml")
ROUNDS = 3
STICKY = ["source.transitions={sticky: 0.9}", "budget.per_slot=0.05"]


def pullwise(command: str, settings: list[str], *options: str, heap: str = "") -> Any:
    arguments = [PULLWISE, command, PAPER, "--json", *options, *(f"--set={setting}" for setting in settings)]
    environment = {**os.environ, "JAVA_OPTS": heap}
    return json.loads(subprocess.run(arguments, check=True, capture_output=True, env=environment).stdout)


def seconds_of_run(slots: int, replications: int, settings: list[str], *options: str) -> float:
    summary = pullwise("run", [f"slots={slots}", f"replications={replications}", *settings], *options)
    return float(summary["results"][0]["seconds"])


def compiled(name: str, given: str = "") -> list[float]:
    subprocess.run(["cc", "-O2", "-o", name, str(BENCH / f"{name}.c"), "-lm"], check=True)
    output = subprocess.run([f"./{name}"], input=given, text=True, check=True, capture_output=True).stdout
    return [float(word) for word in output.split()]


def report(work: str, pairs: list[tuple[float, float]], target: str) -> None:
    """Prints the round with the median ratio, and the range of the ratios."""
    pairs = sorted(pairs, key=lambda pair: pair[0] / pair[1])
    low, high = (top / bottom for top, bottom in (pairs[0], pairs[-1]))
    top, bottom = pairs[len(pairs) // 2]
    print(f"{work:<52}{top:>11.4g}{bottom:>11.4g}{top / bottom:>9.3g}  {low:.3g} to {high:.3g}; {target}", flush=True)


def rounds(measure: Callable[[], tuple[float, float]]) -> list[tuple[float, float]]:
    return [measure() for _ in range(ROUNDS)]


def sockets() -> None:
    cases: list[tuple[str, int, int, list[str], float]] = [
        ("One link, always pulling: slots/s, floor", 300_000, 1, ["policy={kind: periodic, rate: 1}"], 0.6),
        ("One link, rate 0.2: slots/s, floor", 1_000_000, 1, ["budget.per_slot=0.1"], 2),
        ("1,000 links: link-slots/s, floor", 40_000, 1000, [], 150),
    ]
    for work, slots, links, settings, target in cases:
        pairs = rounds(lambda: (slots * links / seconds_of_run(slots, links, settings), compiled("floor")[0]))
        report(work, pairs, f"target {target}")


def in_process() -> None:
    solved = pullwise("solve", [])
    cells = " ".join(str(cell) for row in solved["table"] for cell in row)

    def beside(speed: float, goe: float) -> tuple[float, float]:
        assert abs(goe - solved["predicted"]["goe"]) < 0.005, "the baseline runs another system"
        return 4e8 / seconds_of_run(400_000, 1000, [], "--in-process"), speed

    report("In process: link-slots/s, C loop", rounds(lambda: beside(*compiled("loop", cells)[:2])), "target 0.7")
    report("In process: link-slots/s, SimPy", rounds(lambda: beside(*baselines.simulate(solved["table"], 200_000))), "")


def solver() -> None:
    highs, goe = baselines.optimum(baselines.sticky(50, 0.9), 200, 0.1)
    ours = [pullwise("solve", [*STICKY, "source.levels=50", "goe.max_age=200"]) for _ in range(ROUNDS)]
    assert abs(ours[0]["predicted"]["goe"] - goe) < 1e-6, "the two optima differ"
    report("Solver, 50 by 200: seconds of HiGHS, ours", [(highs, solved["seconds"]) for solved in ours], "target 100")


def resident_megabytes(pid: int) -> float:
    """The peak so far. Pages that processes share count once in each."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def command() -> None:
    def seconds() -> float:
        start = time.perf_counter()
        pullwise("run", [])
        return time.perf_counter() - start

    print(f"run examples/paper.yaml: {statistics.median(seconds() for _ in range(5)):.2f} s; target 2.5 s")
    lingering = [PULLWISE, "run", PAPER, "--out=peak", "--linger=3s"]
    with subprocess.Popen(lingering, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as launcher:
        assert launcher.stdout is not None and launcher.stdout.readline()
        pids = [launcher.pid, *(agent["pid"] for agent in json.loads(Path("peak/processes.json").read_text()))]
        print(f"Its four processes at their peak: {sum(map(resident_megabytes, pids)):.0f} MB; target 600 MB")
        launcher.stdout.read()


def scaling() -> None:
    def solve(levels: int, max_age: int, heap: str = "") -> float:
        return float(pullwise("solve", [*STICKY, f"source.levels={levels}", f"goe.max_age={max_age}"], heap=heap)["seconds"])

    report("Slots, 500,000 and 50,000: seconds", [(seconds_of_run(500_000, 100, []), seconds_of_run(50_000, 100, []))], "")
    report("Replications, 100,000 and 10,000: seconds", [(seconds_of_run(2000, 100_000, []), seconds_of_run(2000, 10_000, []))], "")
    report("max_age, 2,000 and 200, 100 levels: seconds", [(solve(100, 2000), solve(100, 200))], "")
    print(f"100 levels by 500 ages in a 512 MB heap: {solve(100, 500, '-Xmx512m'):.2f} s")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (sockets, in_process, solver, command, scaling)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(f"The parts are {', '.join(parts)}.")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        pullwise("solve", [])
        print(f"{'Work: first figure, second figure':<52}{'first':>11}{'second':>11}{'ratio':>9}  range")
        for name in sys.argv[1:] or parts:
            parts[name]()
