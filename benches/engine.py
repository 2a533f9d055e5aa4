"""Threads, memory, large models, control and reports."""

import json
import statistics
from collections.abc import Iterator
from pathlib import Path

from measure import ROOT, Figure, megabytes, once, seconds


def provinces(count: int) -> str:
    """A ring of SIR-SI patches, in which mosquitoes also bite visitors from the neighbours."""
    flows: list[dict[str, str]] = []
    initial: dict[str, str | int] = {}

    for at in range(1, count + 1):
        visitors = f"(I_h{at % count + 1} + I_h{(at - 2) % count + 1}) / 2"
        flows += [
            {"to": f"S_h{at}", "rate": "mu_h * N"},
            {
                "name": "infection",
                "from": f"S_h{at}",
                "to": f"I_h{at}",
                "rate": f"b * S_h{at} * I_v{at} / N",
            },
            {"from": f"I_h{at}", "to": f"R_h{at}", "rate": f"gamma * I_h{at}"},
            {"to": f"S_v{at}", "rate": f"mu_v * {1 + at / count:.2f} * N"},
            {
                "from": f"S_v{at}",
                "to": f"I_v{at}",
                "rate": f"b * S_v{at} * ((1 - m) * I_h{at} + m * {visitors}) / N",
            },
            *({"from": f"{name}_h{at}", "rate": f"mu_h * {name}_h{at}"} for name in "SIR"),
            *({"from": f"{name}_v{at}", "rate": f"mu_v * {name}_v{at}"} for name in "SI"),
        ]
        initial |= {f"S_h{at}": "N", f"S_v{at}": f"{1 + at / count:.2f} * N"}

    names = [
        f"{name}{at}" for at in range(1, count + 1) for name in ("S_h", "I_h", "R_h", "S_v", "I_v")
    ]
    scenario = {
        "title": f"{count} linked provinces",
        "model": {
            "compartments": names,
            "infected": [name for name in names if name[0] == "I"],
            "cases": ["infection"],
            "flows": flows,
        },
        "time": {"unit": "day", "end": 730},
        "parameters": {
            "N": 1e6,
            "b": 0.2,
            "m": 0.05,
            "gamma": 0.2,
            "mu_h": "1 / (70 years)",
            "mu_v": 0.1,
        },
        "initial": initial | {"S_h1": "N - 10", "I_h1": 10},
    }
    return json.dumps(scenario, indent=1)


def figures() -> Iterator[Figure]:
    for name, command in [
        ("100,000 draws", "sweep cape-verde --draws 100000"),
        ("exact runs", "simulate village --method exact --runs 300"),
    ]:
        gain = statistics.median(
            once(f"{command} --threads 1") / once(f"{command} --threads 2") for _ in range(3)
        )
        yield Figure(f"two threads against one, {name}", gain, "times as fast", 1.8, at_least=True)

    yield Figure(
        "a million draws of cape-verde: memory",
        megabytes("sweep cape-verde --draws 1000000"),
        "MB",
        200,
    )
    yield Figure(
        "1,000 leaping runs of jember", seconds("simulate jember --method leap --runs 1000"), "s", 2
    )
    yield Figure("optimal control of cape-verde", seconds("control cape-verde"), "s", 2)

    Path("provinces.yaml").write_text(provinces(38))
    yield Figure(
        "analysis of 38 linked provinces (190 compartments)",
        seconds("analyze provinces.yaml"),
        "s",
        2,
    )

    reports = {
        path.stem: seconds(f"report {path.stem}", 3)
        for path in sorted((ROOT / "scenarios").glob("*.yaml"))
    }
    yield Figure("a bundled report, median", statistics.median(reports.values()), "s", 1)
    slowest = max(reports, key=reports.__getitem__)
    yield Figure(f"the slowest bundled report ({slowest})", reports[slowest], "s", 1)
