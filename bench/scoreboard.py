#!/usr/bin/python3
"""Runs a folder of logs through fit and compare, and prints each aim against a timer.

Usage: bench/scoreboard.py FOLDER. logs.toml says how to read the files that it knows. In any other, every column of
readings is a sensor.
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

BENCH = Path(__file__).resolve().parent
KNOWN = tomllib.loads((BENCH / "logs.toml").read_text())
LOG_ENDINGS = {".csv", ".tsv", ".txt", ".log", ".json", ".jsonl", ".xlsx", ".gz"}


@dataclass(frozen=True)
class Column:
    """A policy's score, or with `estimated` that of its estimate, against the timer's."""

    title: str
    aim: str
    policy: str
    settings: tuple[str, ...] = ()
    estimated: bool = False


NO_PRIOR = ("--set=policy.prior=none",)
NO_ACKS = ("--set=policy.acknowledged=false",)
ERROR = Column("Adaptive", "error", "adaptive")
ESTIMATE = Column("With the estimate", "error", "adaptive", estimated=True)
ON_CHANGE = Column("On change", "error", "on-change")
GOE = Column("GoE, table", "goe", "effect-aware")
TABLES = {
    "Error, asking": [
        ERROR,
        ESTIMATE,
        Column("Adaptive, no prior", "error", "adaptive", NO_PRIOR),
        Column("With the estimate, no prior", "error", "adaptive", NO_PRIOR, estimated=True),
        Column("Table", "error", "effect-aware"),
    ],
    "Sending on change, and the other aims": [
        ON_CHANGE,
        Column("On change, no acks", "error", "on-change", NO_ACKS),
        Column("Alarm, on change", "alarm", "on-change"),
        Column("Alarm, table", "alarm", "effect-aware"),
        GOE,
    ],
}


def pullwise(*arguments: str) -> Any:
    done = subprocess.run([str(BENCH.parent / "pullwise"), *arguments, "--json"], capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stderr.strip().splitlines()[-1], file=sys.stderr)
        return None
    return json.loads(done.stdout)


@cache
def gains(log: Path, aim: str, policy: str, settings: tuple[str, ...], link: tuple[str, ...]) -> Any:
    """What the policy gains over the timer, or None if the log has no such aim."""
    known = KNOWN["readings"].get(log.name, {"fit": ["--column=*"]})
    if aim == "alarm" and "alarm" not in known:
        return None
    minimized = [] if aim == "goe" else [f"--minimize={aim}"]
    with tempfile.TemporaryDirectory() as scratch:
        fit = pullwise("fit", str(log), *known["fit"], *known.get(aim, []), *minimized, *link, f"--out={scratch}/fit")
        summary = fit and pullwise(
            "sweep", fit["scenario"], "--vary=seed=1", f"--policies={policy},periodic", f"--set=policy.kind={policy}",
            *settings, "--in-process", f"--out={scratch}/run")
    if not summary:
        return None
    if summary["results"][0]["budget"]["verdict"] != "within-budget":
        print(f"{policy} overspent on {log.name}.", file=sys.stderr)
    return summary["results"][1]["gain"]


def against_timer(log: Path, column: Column, link: tuple[str, ...]) -> tuple[float, float] | None:
    """The policy's score over the timer's in percent, less 100, and the half-width of its 95% interval."""
    key = "estimate_over_held_percent" if column.estimated else f"{column.aim}_percent"
    gain = (gains(log, column.aim, column.policy, column.settings, link) or {}).get(key)
    if not gain or gain["mean"] is None:
        return None
    return (gain["mean"] if column.aim == "goe" else -gain["mean"]), gain["ci95"]


def table(title: str, logs: list[Path], columns: list[Column], link: tuple[str, ...] = ()) -> None:
    print(f"{title}\n\n| Log | " + " | ".join(column.title for column in columns) + " |\n" + "| --- " * (len(columns) + 1) + "|")
    means: list[list[float]] = [[] for _ in columns]
    with ThreadPoolExecutor(2) as pool:
        for log, row in zip(logs, pool.map(lambda log: [against_timer(log, column, link) for column in columns], logs)):
            cells = ["" if cell is None else f"{cell[0]:+.1f}% ± {cell[1]:.0f}" for cell in row]
            print(f"| {KNOWN['readings'].get(log.name, {}).get('name', log.name)} | {' | '.join(cells)} |", flush=True)
            for mean, cell in zip(means, row):
                mean.extend([] if cell is None else cell[:1])
    print("| Mean | " + " | ".join(f"{sum(each) / len(each):+.1f}%" if each else "" for each in means) + " |\n")


def main(folder: Path) -> None:
    files = sorted(path for path in folder.rglob("*") if path.suffix in LOG_ENDINGS)
    links = [path for path in files if path.name in KNOWN["loss"]]
    logs = [path for path in files if path not in links]
    if not logs:
        sys.exit(f"{folder} holds no logs. Name a folder with files that end in one of {', '.join(sorted(LOG_ENDINGS))}.")
    print("Against a timer with the same budget. Lower is better for error and alarm, and higher for GoE.\n")
    for title, columns in TABLES.items():
        table(title, logs, columns)
    for link in links:
        known = KNOWN["loss"][link.name]
        table(f"Behind {known['name']}", logs, [ERROR, ESTIMATE, ON_CHANGE], (f"--loss-log={link}", *known["fit"]))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
