#!/usr/bin/python3
"""Runs a folder of logs through advise, and through fit and sweep, and prints each aim against a timer.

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


@dataclass(frozen=True)
class Advised:
    """A choice of `advise` against the timer."""

    title: str
    choice: str
    aim: str = "error"


@dataclass(frozen=True)
class Cell:
    """A score over the timer's in percent, less 100, with the half-width of its 95% interval."""

    percent: float
    ci95: float
    remark: str = ""


NO_PRIOR = ("--set=policy.prior=none",)
NO_ACKS = ("--set=policy.acknowledged=false",)
RETRY = Advised("Retrying timer", "timer-with-retry")
ERROR = Advised("Adaptive", "poll")
ESTIMATE = Advised("With the estimate", "poll-and-estimate")
ON_CHANGE = Advised("On change", "send-on-change")
DEVICE = Advised("Device settings", "device-settings")
GOE = Column("GoE, table", "goe", "effect-aware")
TABLES: dict[str, list[Column | Advised]] = {
    "Error, asking": [
        RETRY,
        ERROR,
        ESTIMATE,
        Column("Adaptive, no prior", "error", "adaptive", NO_PRIOR),
        Column("With the estimate, no prior", "error", "adaptive", NO_PRIOR, estimated=True),
        Column("Table", "error", "effect-aware"),
    ],
    "Sending on change, and the other aims": [
        ON_CHANGE,
        Column("On change, no acks", "error", "on-change", NO_ACKS),
        DEVICE,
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


def options(log: Path) -> Any:
    return KNOWN["readings"].get(log.name, {"fit": ["--column=*"]})


@cache
def choices(log: Path, link: tuple[str, ...]) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as scratch:
        advice = pullwise("advise", str(log), *options(log)["fit"], *link, "--no-curves", f"--out={scratch}/advice")
    return {each["choice"]: each for each in advice["choices"]} if advice else {}


@cache
def gains(log: Path, aim: str, policy: str, settings: tuple[str, ...], link: tuple[str, ...]) -> Any:
    """What the policy gains over the timer, or None if the log has no such aim."""
    known = options(log)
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


def advised(log: Path, column: Advised, link: tuple[str, ...]) -> Cell | None:
    scores = choices(log, link)
    own = scores.get(column.choice)
    if not own or own["change_percent"] is None:
        return None
    # Only fixed settings keep no budget.
    sent = f", sending {own['messages_per_slot'] / scores['timer']['messages_per_slot']:.0%}" if column == DEVICE else ""
    return Cell(own["change_percent"], own["change_ci95"] or 0, sent)


def against_timer(log: Path, column: Column | Advised, link: tuple[str, ...]) -> Cell | None:
    if isinstance(column, Advised):
        return advised(log, column, link)
    key = "estimate_over_held_percent" if column.estimated else f"{column.aim}_percent"
    gain = (gains(log, column.aim, column.policy, column.settings, link) or {}).get(key)
    if not gain or gain["mean"] is None:
        return None
    return Cell(gain["mean"] if column.aim == "goe" else -gain["mean"], gain["ci95"])


def print_means(label: str, columns: list[list[float]]) -> None:
    print(f"| {label} | " + " | ".join(f"{sum(each) / len(each):+.1f}%" if each else "" for each in columns) + " |")


def table(title: str, logs: list[Path], columns: list[Column | Advised], link: tuple[str, ...] = ()) -> None:
    print(f"{title}\n\n| Log | " + " | ".join(column.title for column in columns) + " |\n" + "| --- " * (len(columns) + 1) + "|")
    plain: list[list[float]] = [[] for _ in columns]
    retrying: list[list[float]] = [[] for _ in columns]
    with ThreadPoolExecutor(2) as pool:
        for log, row in zip(logs, pool.map(lambda log: [against_timer(log, column, link) for column in columns], logs)):
            cells = ["" if cell is None else f"{cell.percent:+.1f}% ± {cell.ci95:.0f}{cell.remark}" for cell in row]
            print(f"| {options(log).get('name', log.name)} | {' | '.join(cells)} |", flush=True)
            retry = advised(log, RETRY, link)
            for at, (column, cell) in enumerate(zip(columns, row)):
                if cell:
                    plain[at].append(cell.percent)
                if cell and retry and column.aim == "error" and column != RETRY:
                    retrying[at].append(100 * (100 + cell.percent) / (100 + retry.percent) - 100)
    print_means("Mean", plain)
    print_means("Mean, against the retrying timer", retrying)
    print()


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
        table(f"Behind {known['name']}", logs, [RETRY, ERROR, ESTIMATE, ON_CHANGE, DEVICE], (f"--loss-log={link}", *known["fit"]))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
