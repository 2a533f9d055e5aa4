"""Timing the release binary as a whole process."""

import json
import os
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BINARY = str(
    Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "release" / "denguelab"
)


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    limit: float
    at_least: bool = False

    def is_met(self) -> bool:
        return self.value >= self.limit if self.at_least else self.value <= self.limit

    def row(self) -> str:
        target = f"{'≥' if self.at_least else '≤'} {self.limit:g} {self.unit}"
        verdict = "" if self.is_met() else "missed"
        return f"| {self.what} | {self.value:.3g} {self.unit} | {target} | {verdict} |"


def once(command: str) -> float:
    start = time.perf_counter()
    done = subprocess.run(
        [BINARY, *command.split()], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    )
    if done.returncode:
        raise RuntimeError(f"{command}: {done.stderr}")
    return time.perf_counter() - start


def seconds(command: str, repeats: int = 5) -> float:
    return statistics.median(once(command) for _ in range(repeats))


def megabytes(command: str) -> float:
    """The peak resident memory, read as the process lives: wait4 would count this script too."""
    child = subprocess.Popen(
        [BINARY, *command.split()], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    peak = 0
    while child.poll() is None:
        lines = Path(f"/proc/{child.pid}/status").read_text().splitlines()
        peak = max([peak] + [int(line.split()[1]) for line in lines if line.startswith("VmHWM")])
        time.sleep(0.002)
    if child.returncode:
        raise RuntimeError(f"{command} failed")
    return peak * 1024 / 1e6


def answer(command: str) -> Any:
    return json.loads(
        subprocess.run([BINARY, *command.split(), "--json"], check=True, capture_output=True).stdout
    )
