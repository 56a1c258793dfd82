#!/usr/bin/env python3
"""Compares guided and random search on the seeded faults that random search takes longest to find.

Three searches look for each fault, from nothing and on one core: `faults`, which draws programs at random in
the release build; the fuzz target with every mutant a fresh program; and the fuzz target as it is. The last
two differ in the guidance alone. The corpus is not used, since it has witnesses for many faults.
"""

import argparse
import json
import math
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

CHECKOUT = Path(__file__).resolve().parent.parent
# Faults are ranked with other seeds than they are measured with, or random search would be measured on the
# very runs in which it was unlucky.
RANKING_SEEDS = (1001, 1002, 1003)


class Search(NamedTuple):
    """One that missed its fault has infinite programs and seconds."""

    programs: float
    seconds: float


MISSED = Search(math.inf, math.inf)


def hunts(options: argparse.Namespace, seed: int, *flags: str) -> Any:
    command = [options.lockstep, "faults", f"--seed={seed}", "--jobs=1", "--format=json", *flags]
    run = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if run.returncode not in (0, 1):
        sys.exit(f"{' '.join(command)} exited with {run.returncode}")
    return json.loads(run.stdout)["faults"]


def hardest_faults(options: argparse.Namespace, pool: ThreadPoolExecutor) -> list[str]:
    programs: dict[str, list[int]] = {}
    flags = ["--time=1s"] + ([f"--machines={options.machines}"] if options.machines else [])
    for ranking in [pool.submit(hunts, options, seed, *flags) for seed in RANKING_SEEDS]:
        for hunt in ranking.result():
            programs.setdefault(hunt["name"], []).append(hunt["programs"])
    return sorted(programs, key=lambda name: -statistics.median(programs[name]))[:options.faults]


def by_command(options: argparse.Namespace, fault: str, seed: int) -> Search:
    hunt = hunts(options, seed, f"--fault={fault}", f"--time={options.limit}s")[0]
    return Search(hunt["programs"], hunt["seconds"]) if hunt["found"] else MISSED


def by_target(options: argparse.Namespace, fault: str, seed: int, *flags: str) -> Search:
    command = [options.fuzzer, f"--fault={fault}", *flags, f"-seed={seed}", "-print_final_stats=1",
               f"-max_total_time={options.limit}", "-exact_artifact_path=/dev/null", "-verbosity=0",
               f"-timeout={options.limit}"]
    start = time.monotonic()
    run = subprocess.run(command, stderr=subprocess.PIPE, text=True, errors="replace", check=False,
                         env={**os.environ, "ASAN_OPTIONS": "symbolize=0"})
    inputs = re.search(r"number_of_executed_units: *(\d+)", run.stderr)
    if inputs is None:
        sys.exit(f"{' '.join(command)} failed:\n{run.stderr}")
    # A crash or a time-out has not shown the fault to an oracle.
    return Search(int(inputs[1]), time.monotonic() - start) if "FINDING" in run.stderr else MISSED


SEARCHES: dict[str, Callable[[argparse.Namespace, str, int], Search]] = {
    "random, release": by_command,
    "random, target": lambda options, fault, seed: by_target(options, fault, seed, "--unguided"),
    "guided, target": by_target,
}


def median_of(searches: list[Search]) -> Search:
    return Search(statistics.median(each.programs for each in searches),
                  statistics.median(each.seconds for each in searches))


def cell(search: Search) -> str:
    return "missed" if search == MISSED else f"{search.programs:,.0f} in {search.seconds:.2f} s"


def compare(name: str, guided: list[Search], other: list[Search]) -> str:
    pairs = list(zip(guided, other))
    both = [pair for pair in pairs if MISSED not in pair]
    text = (f"Against {name}: guided search needs fewer programs for "
            f"{sum(ours.programs < theirs.programs for ours, theirs in pairs)} faults, and more for "
            f"{sum(ours.programs > theirs.programs for ours, theirs in pairs)}.")
    if both:
        programs = statistics.geometric_mean(ours.programs / theirs.programs for ours, theirs in both)
        seconds = statistics.geometric_mean(ours.seconds / theirs.seconds for ours, theirs in both)
        text += (f" On the {len(both)} that both find, it takes {programs:.2f} times the programs and "
                 f"{seconds:.2f} times the time (geometric means).")
    return text


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=20, help="how many of the hardest (default: 20)")
    parser.add_argument("--machines", help="take only the faults of these machines")
    parser.add_argument("--seeds", type=int, default=3, help="searches to take the median of (default: 3)")
    parser.add_argument("--limit", type=int, default=5, help="seconds for one search (default: 5)")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)), help="searches at a time")
    parser.add_argument("--lockstep", default=str(CHECKOUT / "build/release/lockstep"))
    parser.add_argument("--fuzzer", default=str(CHECKOUT / "build/fuzz/fuzzers/lockstep-fuzzer"))
    options = parser.parse_args()
    if min(options.faults, options.seeds, options.limit, options.jobs) < 1:
        parser.error("the numbers must be at least 1")
    for program in (options.lockstep, options.fuzzer):
        if not os.access(program, os.X_OK):
            parser.error(f"there is no {program}; './lockstep fuzz --dir DIR --time 1s' builds it")
    return options


def main() -> None:
    options = parse_options()
    columns: dict[str, list[Search]] = {name: [] for name in SEARCHES}
    with ThreadPoolExecutor(options.jobs) as pool:
        faults = hardest_faults(options, pool)
        seeds = range(1, options.seeds + 1)
        started = {(fault, name): [pool.submit(search, options, fault, seed) for seed in seeds]
                   for fault in faults for name, search in SEARCHES.items()}
        print(f"Programs and time to the first finding: the median of {options.seeds} seeds, "
              f"each given {options.limit} s.\n")
        print("| fault |", " | ".join(SEARCHES), "|\n| --- |" + " ---: |" * len(SEARCHES))
        for fault in faults:
            for name, column in columns.items():
                column.append(median_of([search.result() for search in started[fault, name]]))
            cells = " | ".join(cell(column[-1]) for column in columns.values())
            print(f"| `{fault}` | {cells} |", flush=True)
    print("| found |", " | ".join(str(len(faults) - each.count(MISSED)) for each in columns.values()), "|\n")
    guided = columns.pop("guided, target")
    for name, column in columns.items():
        print(compare(name, guided, column))


if __name__ == "__main__":
    main()
