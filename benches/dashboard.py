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
from pathlib import Path

from measure import BINARY, ROOT, Figure


class Terminal:
    def __init__(self, argument: str) -> None:
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        self.started = time.perf_counter()
        environment = {"TERM": "xterm-256color", "LANG": "C.UTF-8"}
        self.child = subprocess.Popen([BINARY, argument], stdin=slave, stdout=slave, stderr=slave, env=environment, start_new_session=True)
        os.close(slave)

    def first(self, text: bytes) -> float:
        """Milliseconds from the start until this text is drawn."""
        seen = b""
        while text not in seen:
            seen += os.read(self.master, 65536)
        return 1000 * (time.perf_counter() - self.started)

    def settle(self, keys: bytes = b"", quiet: float = 0.3) -> tuple[float, int]:
        """Milliseconds from the keys until the last byte before a silence, and the number of bytes."""
        start = last = time.perf_counter()
        size = os.write(self.master, keys) - len(keys)
        while select.select([self.master], [], [], quiet)[0]:
            size, last = size + len(os.read(self.master, 65536)), time.perf_counter()
        return 1000 * (last - start), size

    def cpu_ticks(self) -> int:
        return sum(map(int, Path(f"/proc/{self.child.pid}/stat").read_text().split()[13:15]))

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


def figures() -> Iterator[Figure]:
    Path("many").mkdir()
    for number in range(500):
        shutil.copy(ROOT / "scenarios" / "cape-verde.yaml", f"many/{number}.yaml")
    yield Figure("first frame, 500 scenarios in the folder", statistics.median(first_frame("many") for _ in range(9)), "ms", 100)
    changes: dict[bool, dict[str, float]] = {False: {}, True: {}}
    rates, drops = [], []
    for path in sorted((ROOT / "scenarios").glob("*.yaml")):
        terminal = Terminal(str(path))
        elapsed, size = terminal.settle(quiet=1)
        rates.append(size / elapsed)
        changes["range:" in path.read_text()][path.stem] = statistics.median(terminal.settle(key)[0] for key in [b"-", b"+"] * 4)
        drops.append(terminal.drop())
    for has_band, what, limit in [(False, "key to frame after a parameter change", 16), (True, "the same with a 200-draw band", 50)]:
        slowest = max(changes[has_band], key=changes[has_band].__getitem__)
        yield Figure(f"{what}, slowest bundled scenario ({slowest})", changes[has_band][slowest], "ms", limit)
    yield Figure("output while a run plays, the most of any bundled scenario", max(rates), "kB/s", 30)
    yield Figure("end after the link drops, slowest", max(drops), "ms", 1000)
    terminal = Terminal(str(ROOT / "scenarios"))
    terminal.settle(quiet=1)
    before = terminal.cpu_ticks()
    yield Figure("idle for 5 s: output", terminal.settle(quiet=5)[1], "bytes", 0)
    yield Figure("idle for 5 s: processor time", terminal.cpu_ticks() - before, "ticks", 0)
    terminal.drop()
