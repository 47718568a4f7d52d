#!/usr/bin/python3
"""Measures Pullwise beside its baselines and prints the ratios. Name parts to run only those.

With EARLIER set to the start script of another checkout, `command`, `earlier`, `advice` and `planning` run the two side by side.
With LOGS set to a folder of the logs that logs.toml names, `estimate`, `advice` and `planning` use those.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path
from typing import Any, Callable

import baselines

BENCH = Path(__file__).resolve().parent
PULLWISE = str(BENCH.parent / "pullwise")
PAPER = str(BENCH.parent / "examples/paper.yaml")
EARLIER = os.environ.get("EARLIER", PULLWISE)
ROUNDS = int(os.environ.get("ROUNDS", 5))
STICKY = ["source.transitions={sticky: 0.9}", "budget.per_slot=0.05"]


def unlike(sensors: int) -> list[float]:
    """The stickiness of each of so many sources."""
    return [round(0.5 + 0.49 * index / sensors, 6) for index in range(sensors)]


def fleet(sensors: int) -> list[str]:
    """Unlike sensors of 10 levels by 100 ages, with a query rate of 0.1 each."""
    entries = [{"name": f"s{index}", "source": {"transitions": {"sticky": keep}}} for index, keep in enumerate(unlike(sensors))]
    return [f"sensors={json.dumps(entries)}", "goe.max_age=100", f"budget.per_slot={0.05 * sensors}"]


def capped(sensors: int) -> list[str]:
    """Two kinds of sensor, of which a tenth may be asked in each slot."""
    kinds = f"[{{name: a, count: {sensors // 2}}}, {{name: b, count: {sensors // 2}, source: {{transitions: {{walk: 0.1}}}}}}]"
    return [*STICKY, f"sensors={kinds}", "goe.max_age=100", f"budget.per_slot={sensors // 20}", f"budget.queries_per_slot={sensors // 10}"]


def pullwise(command: str, settings: list[str], *options: str, heap: str = "", script: str = PULLWISE) -> Any:
    arguments = [script, command, PAPER, "--json", *options, *(f"--set={setting}" for setting in settings)]
    environment = {**os.environ, "JAVA_OPTS": heap}
    return json.loads(subprocess.run(arguments, check=True, capture_output=True, env=environment).stdout)


def seconds_of_run(slots: int, replications: int, settings: list[str], *options: str, heap: str = "", script: str = PULLWISE) -> float:
    summary = pullwise("run", [f"slots={slots}", f"replications={replications}", *settings], *options, heap=heap, script=script)
    return float(summary["results"][0]["seconds"])


def compiled(name: str, given: str = "") -> list[float]:
    subprocess.run(["cc", "-O2", "-o", name, str(BENCH / f"{name}.c"), "-lm"], check=True)
    output = subprocess.run([f"./{name}"], input=given, text=True, check=True, capture_output=True).stdout
    return [float(word) for word in output.split()]


def report(work: str, pairs: list[tuple[float, float]]) -> None:
    """Prints the round with the median ratio, and the range of the ratios."""
    pairs = sorted(pairs, key=lambda pair: pair[0] / pair[1])
    low, high = (top / bottom for top, bottom in (pairs[0], pairs[-1]))
    top, bottom = pairs[len(pairs) // 2]
    print(f"{work:<58}{top:>11.4g}{bottom:>11.4g}{top / bottom:>9.3g}  {low:.3g} to {high:.3g}", flush=True)


def rounds(measure: Callable[[], tuple[float, float]]) -> list[tuple[float, float]]:
    return [measure() for _ in range(ROUNDS)]


def sockets() -> None:
    cases: list[tuple[str, int, int, list[str]]] = [
        ("One link, always pulling: slots/s, floor", 300_000, 1, ["policy={kind: periodic, rate: 1}"]),
        ("One link, rate 0.2: slots/s, floor", 1_000_000, 1, ["budget.per_slot=0.1"]),
        ("1,000 links: link-slots/s, floor", 40_000, 1000, []),
    ]
    for work, slots, links, settings in cases:
        pairs = rounds(lambda: (slots * links / seconds_of_run(slots, links, settings), compiled("floor")[0]))
        report(work, pairs)


def in_process() -> None:
    solved = pullwise("solve", [])
    cells = " ".join(str(cell) for row in solved["table"] for cell in row)

    def beside(speed: float, goe: float) -> tuple[float, float]:
        assert abs(goe - solved["predicted"]["goe"]) < 0.005, "the baseline runs another system"
        return 4e8 / seconds_of_run(400_000, 1000, [], "--in-process"), speed

    report("In process: link-slots/s, C loop", rounds(lambda: beside(*compiled("loop", cells)[:2])))
    report("In process: link-slots/s, SimPy", rounds(lambda: beside(*baselines.simulate(solved["table"], 200_000))))


def solver() -> None:
    wide = [*STICKY, "source.levels=50", "goe.max_age=200"]
    cases = [
        ("50 by 200, sticky", [baselines.sticky(50, 0.9)], 200, wide),
        ("50 by 200, slow walk", [baselines.walk(50, 0.05)], 200, [*wide, "source.transitions={walk: 0.05}"]),
        ("35 unlike sensors", [baselines.sticky(10, keep) for keep in unlike(35)], 100, fleet(35)),
    ]
    for work, steps, max_age, settings in cases:
        highs, goe = baselines.optimum(steps, max_age, 0.1 * len(steps))
        ours = [pullwise("solve", settings) for _ in range(ROUNDS)]
        assert abs(ours[0]["predicted"]["goe"] - goe) < 1e-6, "the two optima differ"
        report(f"Solver, {work}: seconds of HiGHS, ours", [(highs, solved["seconds"]) for solved in ours])


def features() -> None:
    def planning(*settings: str) -> float:
        return float(pullwise("solve", [*STICKY, "goe.max_age=200", "budget.enforce=hard", *settings])["seconds"])

    bursts = "channel.loss={good_to_bad: 0.0125, bad_to_good: 0.05}"
    report("Hard budget, 10 by 200: seconds with bursts, without", rounds(lambda: (planning(bursts), planning())))
    alone = [*STICKY, "goe.max_age=100"]
    report("10,000 links alone, sensors under a cap: seconds",
           rounds(lambda: (seconds_of_run(4000, 10_000, alone), seconds_of_run(4000, 1, capped(10_000)))))
    engines: list[tuple[str, int, list[str]]] = [("sockets", 30_000, []), ("in process", 200_000, ["--in-process"])]
    for work, slots, options in engines:
        report(f"With the truth, without, {work}: seconds",
               rounds(lambda: (seconds_of_run(slots, 1000, ["truth={}"], *options), seconds_of_run(slots, 1000, [], *options))))


def variables() -> None:
    battery = 'variables.battery={start: 15, next: "min(15, battery - pulled + chance(%s))"}'
    settings = [*STICKY, battery % 0.2, 'variables.jammed={next: "chance(if(jammed, 0.8, 0.04))"}', "channel.loss=if(jammed, 0.7, 0.1)",
                "budget={query_cost: 1, per_slot: 0.15, only_if: battery >= 1}", "goe.max_age=100"]
    _, short = baselines.battery_optimum(baselines.battery_program(10, 0.9, 12), 0.15, 60)
    assert abs(pullwise("solve", [*settings, "goe.max_age=12"])["predicted"]["goe"] - short) < 1e-6, "the two optima differ"
    program = baselines.battery_program(10, 0.9, 100)
    ours = [pullwise("solve", settings, heap="-Xmx512m") for _ in range(ROUNDS)]
    assert abs(ours[0]["predicted"]["goe"] - baselines.battery_bound(program, 0.15, ours[0]["query_price"])) < 1e-6, "it is no optimum"
    highs, _ = baselines.battery_optimum(program, 0.15, 60)
    report("10 by 100 by 32: seconds of HiGHS (at most 60), ours", [(highs, solved["seconds"]) for solved in ours])
    # This harvest pays for nearly as many queries as the plain run sends.
    charged = [battery % 0.8, "budget.only_if=battery >= 1"]
    engines: list[tuple[str, int, list[str]]] = [("over sockets", 10_000, []), ("in process", 200_000, ["--in-process"])]
    for work, slots, options in engines:
        report(f"1,000 links {work}: seconds plain, with a battery",
               rounds(lambda: (seconds_of_run(slots, 1000, [], *options), seconds_of_run(slots, 1000, charged, *options))))


def push() -> None:
    wide = ["source={levels: 50, transitions: {walk: 0.2}}", "goe.max_age=200", "budget.per_slot=0.05", "policy.minimize=error"]
    report("50 by 200: seconds to solve push, pull",
           rounds(lambda: (pullwise("solve", [*wide, "policy.kind=push"])["seconds"], pullwise("solve", wide)["seconds"])))
    sticky = [*STICKY, "goe.max_age=60"]
    for kind in ("push", "on-change"):
        report(f"1,000 links over sockets: seconds of pull, {kind}",
               rounds(lambda: (seconds_of_run(20_000, 1000, sticky), seconds_of_run(20_000, 1000, [*sticky, f"policy.kind={kind}"]))))


def estimate() -> None:
    def seconds(sensors: int, slots: int) -> float:
        settings = [*capped(sensors), "policy={kind: periodic, minimize: error}", "truth.estimate=true"]
        return seconds_of_run(slots, 1, settings, "--in-process", heap="-Xmx1g")

    def comparing(estimates: str) -> float:
        start = time.perf_counter()
        arguments = [PULLWISE, "compare", "roads/scenario.yaml", "--in-process", f"--set=truth.estimate={estimates}"]
        subprocess.run(arguments, check=True, capture_output=True)
        return time.perf_counter() - start

    middle = seconds(1000, 2000)
    report("Estimate in 1 GB, 10,000 sensors and 1,000: seconds", [(seconds(10_000, 2000), middle)])
    report("Estimate, 20,000 slots and 2,000: seconds", [(seconds(1000, 20_000), middle)])
    if "LOGS" in os.environ:
        seconds_of(PULLWISE, "fit", *known_log("readings", "roads.csv.gz"), "--minimize=error", f"--out={Path('roads').absolute()}")
        report("compare on 207 roads: seconds with the estimate, without", rounds(lambda: (comparing("true"), comparing("false"))))


def python() -> None:
    sys.path.insert(0, str(BENCH.parent / "python"))
    import pullwise as package

    def speed(env: Any, links: int, steps: int) -> float:
        observation, _ = env.reset(seed=1)
        start = time.perf_counter()
        for _ in range(steps):
            observation = env.step(observation["age"] >= 5)[0]
        return links * steps / (time.perf_counter() - start)

    with package.VectorEnv(BENCH.parent / "examples/sticky.yaml", 1000, {"slots": 100_000}) as envs:
        speed(envs, 1000, 5000)
        report("VectorEnv of 1,000, plain Python: link-slots/s",
               rounds(lambda: (speed(envs, 1000, 20_000), speed(baselines.StickyEnv(), 1, 300_000))))


def earlier() -> None:
    bursts = [*fleet(30), "budget.enforce=hard", "channel.loss={good_to_bad: 0.0125, bad_to_good: 0.05}"]
    report("Planning 30 sensors behind bursts: seconds, EARLIER",
           rounds(lambda: (pullwise("solve", bursts)["seconds"], pullwise("solve", bursts, script=EARLIER)["seconds"])))
    engines: list[tuple[str, int, list[str]]] = [("over sockets", 30_000, []), ("in process", 300_000, ["--in-process"])]
    for work, slots, options in engines:
        report(f"1,000 links {work}: seconds, EARLIER",
               rounds(lambda: (seconds_of_run(slots, 1000, [], *options), seconds_of_run(slots, 1000, [], *options, script=EARLIER))))


def known_log(kind: str, name: str) -> list[str]:
    """The path of a log under LOGS, and the options that it is read with."""
    options: list[str] = tomllib.loads((BENCH / "logs.toml").read_text())[kind][name]["fit"]
    return [str(next(Path(os.environ["LOGS"]).rglob(name))), *options]


def seconds_of(script: str, *arguments: str, heap: str = "") -> float:
    """Of the whole command, which writes to a folder of its own."""
    with tempfile.TemporaryDirectory() as scratch:
        start = time.perf_counter()
        subprocess.run([script, *arguments], check=True, capture_output=True, cwd=scratch, env={**os.environ, "JAVA_OPTS": heap})
        return time.perf_counter() - start


def advice() -> None:
    if "LOGS" in os.environ:
        for name in ("roads.csv.gz", "uci_occupancy_training.txt", "nab_machine_temperature.csv", "uci_air_quality.csv",
                     "hobo_stream_temperature.csv"):
            log = known_log("readings", name)
            report(f"advise {name}: seconds, EARLIER",
                   rounds(lambda: (seconds_of(PULLWISE, "advise", *log), seconds_of(EARLIER, "advise", *log))))


def planning() -> None:
    if "LOGS" in os.environ:
        for name in ("ping_linux_wifi_mesh.txt", "lorawan_gouter_109km.csv"):
            folder = Path(name).absolute()
            seconds_of(EARLIER, "fit", *known_log("readings", "roads.csv.gz"), "--loss-log", *known_log("loss", name), f"--out={folder}")
            solve = ["solve", str(folder / "scenario.yaml")]
            report(f"Roads behind {name}: seconds, EARLIER", rounds(lambda: (seconds_of(PULLWISE, *solve), seconds_of(EARLIER, *solve))))


def advice_scaling() -> None:
    def seconds(rows: int, sensors: int) -> float:
        luck = random.Random(1)
        readings = [0.0] * sensors
        log = Path("walks.csv").absolute()
        with log.open("w") as out:
            print("time", *(f"s{sensor}" for sensor in range(sensors)), sep=",", file=out)
            for row in range(rows):
                readings = [0.99 * reading + luck.gauss(0, 1) for reading in readings]
                print(1_700_000_000 + 300 * row, *(f"{reading:.2f}" for reading in readings), sep=",", file=out)
        return seconds_of(PULLWISE, "advise", str(log), "--column=s*", heap="-Xmx1g")

    report("advise in 1 GB, 500,000 rows and 50,000: seconds", [(seconds(500_000, 1), seconds(50_000, 1))])
    report("advise in 1 GB, 1,000 sensors and 100: seconds", [(seconds(2000, 1000), seconds(2000, 100))])


def resident_megabytes(pid: int) -> float:
    """The peak so far. Pages that processes share count once in each."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def command() -> None:
    def seconds(script: str) -> float:
        start = time.perf_counter()
        subprocess.run([script, "run", PAPER], check=True, capture_output=True, env={**os.environ, "XDG_CACHE_HOME": os.getcwd()})
        return time.perf_counter() - start

    scripts = {"the checkout": PULLWISE}
    for archive in sorted(BENCH.parent.glob("launcher/target/pullwise-*.tar.gz"))[-1:]:
        subprocess.run(["tar", "xzf", str(archive), "--strip-components=1"], check=True)
        scripts["the archive"] = "bin/pullwise"
    for name, script in scripts.items():
        report(f"run paper.yaml from {name}, EARLIER: seconds", [(seconds(script), seconds(EARLIER)) for _ in range(ROUNDS + 1)][1:])
    lingering = [PULLWISE, "run", PAPER, "--out=peak", "--linger=3s"]
    with subprocess.Popen(lingering, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as launcher:
        assert launcher.stdout is not None and launcher.stdout.readline()
        pids = [launcher.pid, *(agent["pid"] for agent in json.loads(Path("peak/processes.json").read_text()))]
        print(f"Its four processes at their peak: {sum(map(resident_megabytes, pids)):.0f} MB")
        launcher.stdout.read()


def idle_poll() -> None:
    def processor_seconds(pid: int) -> float:
        return sum(map(int, Path(f"/proc/{pid}/stat").read_text().split()[13:15])) / os.sysconf("SC_CLK_TCK")

    idle = ["--set=slot_duration=1s", "--set=budget.quota=[{queries: 100, per: 1d}]", "--out=poll", "--for=45s"]
    polling = [PULLWISE, "poll", str(BENCH.parent / "examples/poll.yaml"), *idle]
    with subprocess.Popen(polling, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as poller:
        time.sleep(10)
        before = processor_seconds(poller.pid)
        time.sleep(30)
        share = (processor_seconds(poller.pid) - before) / 30
        print(f"An idle poll: {share:.2%} of a core, {resident_megabytes(poller.pid):.0f} MB at its peak")


def scaling() -> None:
    def solve(levels: int, max_age: int, heap: str = "") -> float:
        return float(pullwise("solve", [*STICKY, f"source.levels={levels}", f"goe.max_age={max_age}"], heap=heap)["seconds"])

    report("Slots, 500,000 and 50,000: seconds", [(seconds_of_run(500_000, 100, []), seconds_of_run(50_000, 100, []))])
    report("Replications, 100,000 and 10,000: seconds",
           [(seconds_of_run(2000, 100_000, []), seconds_of_run(2000, 10_000, []))])
    report("max_age, 2,000 and 200, 100 levels: seconds", [(solve(100, 2000), solve(100, 200))])
    report("Sensors under a cap, 100,000 and 10,000: seconds",
           [(seconds_of_run(1000, 1, capped(100_000)), seconds_of_run(1000, 1, capped(10_000)))])
    many, few = (float(pullwise("solve", fleet(sensors), heap="-Xmx1g")["seconds"]) for sensors in (1000, 100))
    report("Unlike sensors solved in 1 GB, 1,000 and 100: seconds", [(many, few)])
    print(f"100 levels by 500 ages in a 512 MB heap: {solve(100, 500, '-Xmx512m'):.2f} s")


if __name__ == "__main__":
    everything = (sockets, in_process, solver, features, variables, push, estimate, python, earlier, advice, planning, command,
                  idle_poll, scaling, advice_scaling)
    parts = {part.__name__: part for part in everything}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(f"The parts are {', '.join(parts)}.")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        pullwise("solve", [])
        print(f"{'Work: first figure, second figure':<58}{'first':>11}{'second':>11}{'ratio':>9}  range")
        for name in sys.argv[1:] or parts:
            parts[name]()
