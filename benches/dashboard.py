"""The dashboard in a pseudo-terminal of 80x24."""

import fcntl
import os
import pty
import select
import shutil
import statistics
import struct
import subprocess
import termios
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import BINARY, ROOT, Figure


@dataclass(frozen=True)
class Burst:
    """What the dashboard wrote before it fell silent."""

    milliseconds: float
    size: int


class Terminal:
    def __init__(self, argument: str) -> None:
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))

        self.started = time.perf_counter()
        environment = {"TERM": "xterm-256color", "LANG": "C.UTF-8"}
        self.child = subprocess.Popen(
            [BINARY, argument],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            env=environment,
            start_new_session=True,
        )
        os.close(slave)

    def first(self, text: bytes) -> float:
        """Milliseconds from the start until this text is drawn."""
        seen = b""
        while text not in seen:
            seen += os.read(self.master, 65536)
        return 1000 * (time.perf_counter() - self.started)

    def settle(self, keys: bytes = b"", quiet: float = 0.3) -> Burst:
        """From the keys until the last byte before a silence of `quiet` seconds."""
        start = last = time.perf_counter()
        os.write(self.master, keys)

        size = 0
        while select.select([self.master], [], [], quiet)[0]:
            size += len(os.read(self.master, 65536))
            last = time.perf_counter()
        return Burst(1000 * (last - start), size)

    def cpu_ticks(self) -> int:
        user, system = Path(f"/proc/{self.child.pid}/stat").read_text().split()[13:15]
        return int(user) + int(system)

    def drop(self) -> float:
        """Milliseconds from a hang-up until the process is gone."""
        start = time.perf_counter()
        os.close(self.master)
        self.child.wait(10)
        return 1000 * (time.perf_counter() - start)


def first_frame(folder: str) -> float:
    terminal = Terminal(folder)
    elapsed = terminal.first(b"quit")
    terminal.drop()
    return elapsed


def start_up() -> Iterator[Figure]:
    Path("many").mkdir()
    for number in range(500):
        shutil.copy(ROOT / "scenarios" / "cape-verde.yaml", f"many/{number}.yaml")

    elapsed = statistics.median(first_frame("many") for _ in range(9))
    yield Figure("first frame, 500 scenarios in the folder", elapsed, "ms", 100)


def slowest(what: str, delays: dict[str, float], limit: float) -> Figure:
    name = max(delays, key=delays.__getitem__)
    return Figure(f"{what}, slowest bundled scenario ({name})", delays[name], "ms", limit)


def open_scenarios() -> Iterator[Figure]:
    without_band: dict[str, float] = {}
    with_band: dict[str, float] = {}
    rates: list[float] = []
    drops: list[float] = []

    for path in sorted((ROOT / "scenarios").glob("*.yaml")):
        terminal = Terminal(str(path))
        playing = terminal.settle(quiet=1)
        rates.append(playing.size / playing.milliseconds)

        changes = [terminal.settle(key).milliseconds for key in [b"-", b"+"] * 4]
        delays = with_band if "range:" in path.read_text() else without_band
        delays[path.stem] = statistics.median(changes)

        drops.append(terminal.drop())

    yield slowest("key to frame after a parameter change", without_band, 16)
    yield slowest("the same with a 200-draw band", with_band, 50)
    yield Figure(
        "output while a run plays, the most of any bundled scenario", max(rates), "kB/s", 30
    )
    yield Figure("end after the link drops, slowest", max(drops), "ms", 1000)


def idle() -> Iterator[Figure]:
    terminal = Terminal(str(ROOT / "scenarios"))
    terminal.settle(quiet=1)

    before = terminal.cpu_ticks()
    yield Figure("idle for 5 s: output", terminal.settle(quiet=5).size, "bytes", 0)
    yield Figure("idle for 5 s: processor time", terminal.cpu_ticks() - before, "ticks", 0)
    terminal.drop()


def figures() -> Iterator[Figure]:
    yield from start_up()
    yield from open_scenarios()
    yield from idle()
