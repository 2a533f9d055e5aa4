"""Case files, fits and forecasts."""

import datetime
import json
import shutil
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measure import ROOT, Figure, answer, megabytes, seconds
from scipy.integrate import solve_ivp

WEEKS = 20 * 52
OUTBREAK = """
model: sir
time: {unit: week, start: 2024-01-07, end: 40}
parameters:
  beta: {value: 3, range: [1.1, 4]}
  gamma: 1
  seed: {value: 1, range: [0.1, 1000]}
  rho: {value: 0.5, range: [0.01, 1]}
initial: {S: 100000 - seed, I: seed}
data: {file: outbreak.csv}
fit: {parameters: [beta, seed, rho], reporting: rho}
"""


def write_districts(name: str, districts: int) -> None:
    random = np.random.default_rng(1)
    dates = [
        str(datetime.date(2005, 1, 2) + datetime.timedelta(weeks=week)) for week in range(WEEKS)
    ]
    season = np.exp(np.sin(2 * np.pi * np.arange(WEEKS) / 52.18))

    with open(name, "w") as file:
        file.write("tanggal,kabupaten,kasus\n")
        for district in range(districts):
            counts = random.poisson(random.gamma(5, season * random.uniform(0.2, 8)))
            file.writelines(
                f"{date},Kabupaten {district},{count}\n"
                for date, count in zip(dates, counts, strict=True)
            )


def write_map(name: str, districts: int) -> None:
    """Ragged islands of 500 corners each, in rows of 38."""
    random = np.random.default_rng(2)
    angles = np.linspace(0, 2 * np.pi, 500, endpoint=False)

    features = []
    for district in range(districts):
        radii = 0.4 + np.cumsum(random.normal(0, 0.004, len(angles)))
        east = 100 + district % 38 + radii * np.cos(angles)
        north = -(district // 38) + radii * np.sin(angles)
        ring = np.column_stack([east, north]).round(5).tolist()
        features.append(
            {
                "type": "Feature",
                "properties": {"name": f"KAB. {district}"},
                "geometry": {"type": "Polygon", "coordinates": [[*ring, ring[0]]]},
            }
        )
    Path(name).write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def write_patients(name: str, patients: int) -> None:
    """A register of five years, in which every name, number and address is another."""
    random = np.random.default_rng(3)
    first = datetime.date(2020, 1, 1)
    dates = [f"{first + datetime.timedelta(days=day):%d/%m/%Y}" for day in range(1840)]
    days, places, ages = (random.integers(0, most, patients) for most in (1826, 500, 80))

    with open(name, "w") as file:
        file.write("No,Nama,NIK,Alamat,Kecamatan,Umur,JK,Tgl Sakit,Tgl Masuk,Tgl Keluar,Kondisi\n")
        file.writelines(
            f"{row + 1},Pasien {row},{3509000000000000 + row},Jl. Contoh {row},Kecamatan {place},"
            f"{age},{'LP'[row % 2]},{dates[day]},{dates[day + 2]},{dates[day + 7]},"
            f"{'Sembuh' if row % 200 else 'Meninggal'}\n"
            for row, (day, place, age) in enumerate(zip(days, places, ages, strict=True))
        )


def patient_figures() -> Iterator[Figure]:
    write_patients("tenth.csv", 100_000)
    write_patients("patients.csv", 1_000_000)
    if answer("cases patients.csv")["total"] != 1_000_000:
        raise RuntimeError("the register was misread")

    time = seconds("cases patients.csv", 3)
    yield Figure("a register of a million patients, read", time, "s", 5)
    yield Figure("the same: memory", megabytes("cases patients.csv"), "MB", 500)
    yield Figure("against a tenth of them: time", time / seconds("cases tenth.csv"), "times", 12)


def write_outbreak(truth: dict[str, float], random: np.random.Generator) -> None:
    """Weekly counts of an SIR outbreak, with negative binomial noise of dispersion 10."""

    def rates(_time: float, state: list[float]) -> list[float]:
        susceptible, infected = state
        infections = truth["beta"] * susceptible * infected / 1e5
        return [-infections, infections - infected]

    start = [1e5 - truth["seed"], truth["seed"]]
    run = solve_ivp(rates, (0, 40), start, t_eval=range(41), rtol=1e-10, atol=1e-10)
    infections = np.maximum(-np.diff(run.y[0]), 0)
    counts = random.poisson(random.gamma(10, truth["rho"] * infections / 10))

    rows = [f"2024-W{week + 2:02},{count}\n" for week, count in enumerate(counts)]
    Path("outbreak.csv").write_text("week,cases\n" + "".join(rows))


def coverage() -> Counter[str]:
    """How often each interval holds the truth, on outbreaks integrated by SciPy."""
    random = np.random.default_rng(2)
    held = Counter[str]()
    Path("outbreak.yaml").write_text(OUTBREAK)

    for _ in range(100):
        truth = {
            "beta": random.uniform(1.4, 2.2),
            "seed": random.uniform(5, 50),
            "rho": random.uniform(0.05, 0.3),
        }
        write_outbreak(truth, random)

        found = answer("fit outbreak.yaml --noise observation")["parameters"]
        for name, value in truth.items():
            held[name] += found[name]["lower"] <= value <= found[name]["upper"]
    return held


def figures() -> Iterator[Figure]:
    write_districts("districts.csv", 514)
    write_districts("tenfold.csv", 5140)
    time = seconds("alerts districts.csv")
    memory = megabytes("alerts districts.csv")
    yield Figure("514 districts by 20 years of weeks, read and judged", time, "s", 2)
    yield Figure("the same: memory", memory, "MB", 300)
    yield Figure(
        "ten times the districts: time", seconds("alerts tenfold.csv", 3) / time, "times", 12
    )
    yield Figure(
        "ten times the districts: memory", megabytes("alerts tenfold.csv") / memory, "times", 12
    )

    write_map("districts.json", 514)
    report = "report districts.csv --map districts.json"
    if answer("alerts districts.csv --map districts.json")["map"]["matched"] != 514:
        raise RuntimeError("the map was misread")
    yield Figure("a report on those 514 districts, with maps", seconds(report, 3), "s", 5)

    yield from patient_figures()

    write_districts("one.csv", 1)
    yield Figure(
        "a forecast from 20 years of weeks, with its track record",
        seconds("forecast one.csv --backtest"),
        "s",
        0.2,
    )

    shutil.copytree(ROOT / "scenarios" / "data", "data")
    head = (ROOT / "scenarios" / "jember-fitted.yaml").read_text().split("\nfit:")[0]
    Path("three.yaml").write_text(head + "\nfit: {parameters: [m, a, t_peak], reporting: rho}\n")
    yield Figure(
        "three parameters fitted to 120 months",
        seconds("fit three.yaml --noise observation", 3),
        "s",
        5,
    )

    held = coverage()
    each = ", ".join(f"{name} {count}" for name, count in held.items())
    yield Figure(
        f"95% intervals that hold the truth ({each})",
        min(held.values()),
        "of 100",
        88,
        at_least=True,
    )
