"""What ten times the districts cost, up to the 514 of Indonesia."""

import json
import math
import random
import resource
from collections.abc import Iterator
from pathlib import Path

from measure import Figure, megabytes, once

NEIGHBOURS = 5


def write_districts(count: int, is_seasonal: bool) -> None:
    """Unequal districts, whose people spend a tenth of their time in the nearest others."""
    draw = random.Random(1)
    places = [(4 * draw.random(), draw.random()) for _ in range(count)]

    districts = ["district,people,mosquitoes"]
    visits = ["i,j,share"]
    for at, place in enumerate(places):
        districts.append(f"{at + 1},{10 ** draw.uniform(4.5, 6.3):.0f},{draw.uniform(0.5, 2.5)}")
        nearest = sorted((math.dist(place, other), to) for to, other in enumerate(places))
        visits.append(f"{at + 1},{at + 1},0.9")
        visits += [f"{at + 1},{to + 1},{0.1 / NEIGHBOURS}" for _, to in nearest[1 : NEIGHBOURS + 1]]
    Path("districts.csv").write_text("\n".join(districts))
    Path("visits.csv").write_text("\n".join(visits))

    season = " * (1 + 0.6 * cos(2 * pi * t / 365))" if is_seasonal else ""
    flows = [
        {
            "name": "infection",
            "from": "S[i]",
            "to": "I[i]",
            "rate": "b * S[i] * sum(j, P[i, j] * V[j] / N[j])",
        },
        {"from": "I[i]", "to": "R[i]", "rate": "gamma * I[i]"},
        {"from": "U[i]", "to": "V[i]", "rate": "b * U[i] * I[i] / N[i]"},
        {"to": "S[i]", "rate": "mu_h * N[i]"},
        {"to": "U[i]", "rate": f"mu_v * m[i] * N[i]{season}"},
        *({"from": f"{name}[i]", "rate": f"mu_h * {name}[i]"} for name in "SIR"),
        *({"from": f"{name}[i]", "rate": f"mu_v * {name}[i]"} for name in "UV"),
    ]
    scenario = {
        "strata": {"district": {"levels": count, "indices": ["i", "j"]}},
        "model": {
            "compartments": [f"{name}[i]" for name in "SIRUV"],
            "infected": ["I", "V"],
            "cases": ["infection"],
            "flows": flows,
        },
        "time": {"unit": "day", "end": 365, "step": 1},
        "parameters": {
            "N[i]": {"file": "districts.csv", "column": "people"},
            "m[i]": {"file": "districts.csv", "column": "mosquitoes"},
            "P[i, j]": {"file": "visits.csv", "column": "share"},
            "b": {"value": 0.2, "range": [0.15, 0.25]},
            "gamma": 0.15,
            "mu_h": "1 / (70 years)",
            "mu_v": 0.1,
        },
        "initial": {"S[i]": "N[i]", "U[i]": "m[i] * N[i]", "I[1]": 10},
    }
    Path("districts.yaml").write_text(json.dumps(scenario, indent=1))


def processor_seconds(command: str) -> float:
    """The time on all cores together, which a busy machine changes little."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    once(command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def figures() -> Iterator[Figure]:
    for verb, flags, is_seasonal in [
        ("simulate", "", False),
        ("analyze", "", False),
        ("sweep", "--draws 100", False),
        ("analyze", "", True),
    ]:
        command = f"{verb} districts.yaml {flags}"
        write_districts(51, is_seasonal)
        few = processor_seconds(command)
        write_districts(514, is_seasonal)
        many = processor_seconds(command)

        name = f"`{verb} {flags}".strip() + ("` with seasons" if is_seasonal else "`")
        what = f"{name}, 514 districts against 51: {many:.2g} s of processor time"
        yield Figure(what, many / few, "times", 20)
        yield Figure("the same: memory", megabytes(command), "MB", 500)
