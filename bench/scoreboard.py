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
from pathlib import Path
from typing import Any

BENCH = Path(__file__).resolve().parent
KNOWN = tomllib.loads((BENCH / "logs.toml").read_text())
LOG_ENDINGS = {".csv", ".tsv", ".txt", ".log", ".json", ".jsonl", ".xlsx", ".gz"}


@dataclass(frozen=True)
class Column:
    title: str
    aim: str
    policy: str
    settings: tuple[str, ...] = ()


ERROR = Column("Error", "error", "adaptive")
GOE = Column("GoE", "goe", "effect-aware")
ON_PLAIN_LINK = [
    ERROR,
    Column("Error, no prior", "error", "adaptive", ("--set=policy.prior=none",)),
    Column("Error, table", "error", "effect-aware"),
    Column("Alarm, table", "alarm", "effect-aware"),
    Column("GoE, table", "goe", "effect-aware"),
]


def pullwise(*arguments: str) -> Any:
    done = subprocess.run([str(BENCH.parent / "pullwise"), *arguments, "--json"], capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stderr.strip().splitlines()[-1], file=sys.stderr)
        return None
    return json.loads(done.stdout)


def against_timer(log: Path, column: Column, link: list[str]) -> tuple[float, float] | None:
    """The policy's score over the timer's in percent, less 100, and the half-width of its 95% interval."""
    known = KNOWN["readings"].get(log.name, {"fit": ["--column=*"]})
    if column.aim == "alarm" and "alarm" not in known:
        return None
    aim = [] if column.aim == "goe" else [f"--minimize={column.aim}"]
    with tempfile.TemporaryDirectory() as scratch:
        fit = pullwise("fit", str(log), *known["fit"], *known.get(column.aim, []), *aim, *link, f"--out={scratch}/fit")
        summary = fit and pullwise(
            "compare", fit["scenario"], f"--policies={column.policy},periodic", f"--set=policy.kind={column.policy}",
            *column.settings, "--in-process", f"--out={scratch}/run")
    gain = summary and summary["results"][1]["gain"][f"{column.aim}_percent"]
    if not gain or gain["mean"] is None:
        return None
    return (gain["mean"] if column.aim == "goe" else -gain["mean"]), gain["ci95"]


def table(logs: list[Path], columns: list[tuple[str, Column, list[str]]]) -> None:
    print("| Log | " + " | ".join(title for title, _, _ in columns) + " |\n" + "| --- " * (len(columns) + 1) + "|")
    means: list[list[float]] = [[] for _ in columns]
    with ThreadPoolExecutor(2) as pool:
        for log in logs:
            row = list(pool.map(lambda each: against_timer(log, each[1], each[2]), columns))
            cells = ["" if cell is None else f"{cell[0]:+.0f}% ± {cell[1]:.0f}" for cell in row]
            print(f"| {KNOWN['readings'].get(log.name, {}).get('name', log.name)} | {' | '.join(cells)} |", flush=True)
            for column, cell in zip(means, row):
                column.extend([] if cell is None else cell[:1])
    print("| Mean | " + " | ".join(f"{sum(each) / len(each):+.1f}%" if each else "" for each in means) + " |\n")


def main(folder: Path) -> None:
    files = sorted(path for path in folder.rglob("*") if path.suffix in LOG_ENDINGS)
    links = [path for path in files if path.name in KNOWN["loss"]]
    logs = [path for path in files if path not in links]
    if not logs:
        sys.exit(f"{folder} holds no logs. Name a folder with files that end in one of {', '.join(sorted(LOG_ENDINGS))}.")
    print("Against a timer with the same budget. Lower is better for error and alarm, and higher for GoE.\n")
    table(logs, [(column.title, column, []) for column in ON_PLAIN_LINK])
    if links:
        table(logs, [
            (f"{column.title}, {KNOWN['loss'][link.name]['name']}", column, [f"--loss-log={link}", *KNOWN["loss"][link.name]["fit"]])
            for column in (ERROR, GOE) for link in links])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
