#!/usr/bin/env python3
"""Measures how well an outside implementation's failures are grouped by cause.

Each trial switches on five seeded faults at once, in bench_faulty_server. It needs a build of all of the
preset `release`.

    bench/causes.py [TRIALS [PROGRAMS]]
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

BUILD = Path(__file__).resolve().parent.parent / "build" / "release"
PLACES = {"subst", "env", "vm", "bytecode", "lower", "delta"}
FAULTS_AT_ONCE = 5


def lockstep(*arguments: str) -> Any:
    command = [str(BUILD / "lockstep"), *arguments, "--format", "json"]
    done = subprocess.run(command, capture_output=True, check=False)
    return json.loads(done.stdout)


def adapter_with(folder: Path, faults: list[str]) -> str:
    command = json.dumps([str(BUILD / "bench" / "bench_faulty_server"), *faults])
    path = folder / "server.toml"
    path.write_text(f'command = {command}\nmode = "server"\ndialects = ["shift"]\n')
    return str(path)


def check(folder: Path, faults: list[str], programs: int, seed: int, *more: str) -> Any:
    return lockstep("check", "--against", adapter_with(folder, faults), "--count", str(programs),
                    "--jobs", "1", "--seed", str(seed), "--out", str(folder / f"findings-{seed}"), *more)


def shows(folder: Path, fault: str, file: str) -> bool:
    return bool(lockstep("replay", file, "--against", adapter_with(folder, [fault]))["findings"])


def trial(folder: Path, faults: list[str], programs: int) -> tuple[int, int, int, int]:
    """Gives the findings, the faults among them, the faults that fail a run alone, and the green reruns."""
    files = [finding["file"] for finding in check(folder, faults, programs, 1, "--keep-going")["findings"]]
    files_of = {fault: [file for file in files if shows(folder, fault, file)] for fault in faults}
    unmasked = 0
    for fault in faults:
        others = [file for file in files if file not in files_of[fault]]
        unmasked += not others or check(folder, faults, programs, 2, "--known", *others)["status"] == "found"
    reruns = [check(folder, faults, programs, seed, "--known", *files) for seed in (3, 4)]
    green = sum(rerun["status"] == "passed" for rerun in reruns)
    return len(files), sum(bool(found) for found in files_of.values()), unmasked, green


def main() -> None:
    trials = int(sys.argv[1]) if len(sys.argv) > 1 else 10
    programs = int(sys.argv[2]) if len(sys.argv) > 2 else 3000
    rows = lockstep("list", "faults")["faults"]
    names = [row["name"] for row in rows if row["name"].split("/")[0] in PLACES]
    print("findings  faults found  fail when the others are known  green reruns of 2  seconds")
    for number in range(trials):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            faults: list[str] = []
            for fault in random.Random(number).sample(names, len(names)):
                if len(faults) == FAULTS_AT_ONCE:
                    break
                # Only a fault that answers show within so many programs can be asked for.
                if check(folder, [fault], programs // 4, 0, "--shrink-time", "1ms")["findings"]:
                    faults.append(fault)
            start = time.monotonic()
            findings, found, unmasked, green = trial(folder, faults, programs)
            seconds = time.monotonic() - start
            print(f"{findings:8}{found:14}{unmasked:32}{green:19}{seconds:9.0f} ", *faults, flush=True)


if __name__ == "__main__":
    main()
