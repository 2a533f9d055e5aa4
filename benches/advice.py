"""How often the advice on a case file is right, in simulated districts whose truth is known."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from measure import Figure, answer
from numpy.typing import NDArray
from scipy import stats

Floats = NDArray[np.float64]

FIRST_SUNDAY = datetime.date(2015, 1, 4)
DISTRICTS = 24
FILES = 30
LIST_DAYS = 140


@dataclass(frozen=True)
class Calendar:
    name: str
    per_year: float
    # The periods in which a wave builds up.
    onset: int

    def code(self, period: int) -> str:
        if self.per_year == 12:
            return f"{2015 + period // 12}-{period % 12 + 1:02}"
        return str(FIRST_SUNDAY + datetime.timedelta(weeks=period))


WEEKLY = Calendar("weekly", 365.25 / 7, 5)
MONTHLY = Calendar("monthly", 12, 3)


def reported(means: Floats, size: float | Floats, random: np.random.Generator) -> Floats:
    """Negative binomial counts."""
    return np.asarray(random.poisson(random.gamma(size, means / size)), dtype=float)


def ask(command: str, counts: Floats, calendar: Calendar) -> Any:
    rows = [
        f"{district},{calendar.code(period)},{count:.0f}\n"
        for district, own in zip(names(counts), counts, strict=True)
        for period, count in enumerate(own)
    ]
    Path("districts.csv").write_text("district,date,cases\n" + "".join(rows))
    return answer(f"{command} districts.csv")


def names(counts: Floats) -> list[str]:
    return [f"D{number}" for number in range(len(counts))]


def ordinary_means(calendar: Calendar, random: np.random.Generator) -> Floats:
    """Four to eight years with a short wet season, in which some years are worse than others."""
    years = np.arange(int(random.uniform(4, 8) * calendar.per_year)) / calendar.per_year
    season = np.exp(1.2 * np.exp(np.cos(2 * np.pi * (years - 0.15)) - 1))

    means = []
    for _ in range(DISTRICTS):
        level = np.interp(years, np.arange(10), random.normal(0, 0.15, 10))
        size = np.exp(random.uniform(np.log(300), np.log(3000))) / calendar.per_year
        means.append(size * season * np.exp(level))
    return np.array(means)


def told_to_act(counts: Floats, calendar: Calendar) -> tuple[float, float]:
    """The shares that must act in the first half of the districts, and in the second."""
    statuses = {row["name"]: row["status"] for row in ask("alerts", counts, calendar)["by_region"]}
    acts = [statuses[name] == "act" for name in names(counts)]
    return float(np.mean(acts[: DISTRICTS // 2])), float(np.mean(acts[DISTRICTS // 2 :]))


def one_file(calendar: Calendar, random: np.random.Generator) -> list[float]:
    """What is said of one province, as it is and with several endings."""
    means = ordinary_means(calendar, random)
    sizes = random.uniform(10, 50, (DISTRICTS, 1))
    periods = np.arange(means.shape[1])

    # Half of the districts have a threefold wave, and had an epidemic at this season before.
    wave = 3 ** np.clip((periods - periods[-2]) / calendar.onset + 1, 0, 1)
    since_epidemic = (periods - periods[-1]) / calendar.per_year + random.integers(1, 4)
    waves = means.copy()
    waves[: DISTRICTS // 2] *= wave * (1 + 3 * np.exp(-((since_epidemic / 0.3) ** 2)))
    counts = reported(waves, sizes, random)
    found, false_alarms = told_to_act(counts, calendar)
    complete = ask("alerts", counts, calendar)

    counts[:, -1] = random.binomial(counts[:, -1].astype(int), 0.5)
    found_halved, _ = told_to_act(counts, calendar)

    steady = means.copy()
    steady[:, -2 * calendar.onset :] = means[:, [-2 * calendar.onset]]
    steady[:, -1] /= 2
    halved = ask("alerts", reported(steady, sizes, random), calendar)

    falling = steady.copy()
    loss = np.exp(-5 / calendar.per_year * np.arange(2 * calendar.onset))
    falling[:, -2 * calendar.onset :] = means[:, [-2 * calendar.onset]] * loss
    fall = ask("alerts", reported(falling, sizes, random), calendar)

    return [
        false_alarms,
        found,
        found_halved,
        halved["trend"] == "falling",
        fall["trend"] == "falling",
        bool(complete["unfinished"] or fall["unfinished"]),
    ]


def signal_figures(calendar: Calendar, random: np.random.Generator) -> Iterator[Figure]:
    shares = 100 * np.mean([one_file(calendar, random) for _ in range(FILES)], axis=0)
    targets = [
        ("quiet districts told to act", 3, False),
        ("threefold waves found after an epidemic year", 84, True),
        ("the same with the last period half reported", 85, True),
        ("steady, half-reported files called falling", 15, False),
        ("real falls called falling", 80, True),
        ("complete files called unfinished", 5, False),
    ]
    for share, (what, limit, at_least) in zip(shares, targets, strict=True):
        yield Figure(f"{calendar.name}: {what}", share, "%", limit, at_least)


def generation_weights() -> Floats:
    """The chance that a generation takes 1, 2, ... weeks: a week and a gamma, rounded at random."""
    times = 1 + stats.gamma.ppf(np.linspace(0.0005, 0.9995, 1000), 4, scale=0.5)
    return np.array([np.clip(1 - abs(times - lag), 0, 1).mean() for lag in range(1, 11)])


def rt_coverage(level: float, random: np.random.Generator) -> float:
    """Renewal epidemics whose Rt swings over 40 weeks, of which a twentieth is reported."""
    weights = generation_weights()
    weeks = np.arange(120)
    rt = np.exp(0.2 * np.cos(2 * np.pi * weeks / 40))

    infections = np.full((DISTRICTS, len(weights) + len(weeks)), 20 * level)
    sources = np.zeros((DISTRICTS, len(weeks)))
    for week in weeks:
        sources[:, week] = infections[:, week : week + len(weights)] @ weights[::-1]
        infections[:, week + len(weights)] = random.poisson(rt[week] * sources[:, week])

    counts = reported(infections[:, len(weights) :] / 20, random.uniform(5, 40), random)
    held = []
    for own, region in zip(sources, ask("estimate", counts, WEEKLY)["by_region"], strict=True):
        for entry in region["rt"]:
            if not (entry["too_few_cases"] or entry["early"]):
                window = slice(entry["index"] - 3, entry["index"])
                low, high = entry["plausible"]
                held.append(low <= np.average(rt[window], weights=own[window]) <= high)
    return 100 * float(np.mean(held))


def r0_coverage(random: np.random.Generator) -> float:
    """Epidemics that each burn through a town of 100,000."""
    weights = generation_weights()
    r0 = random.uniform(1.6, 3.2, 150)
    infections = 10 * r0[:, None] ** (np.arange(-len(weights), 0) / 3)
    for _ in range(60):
        force = r0 * (infections[:, -len(weights) :] @ weights[::-1]) / 1e5
        susceptible = np.maximum(1e5 - infections.sum(axis=1), 0).astype(int)
        infections = np.column_stack([infections, random.binomial(susceptible, -np.expm1(-force))])

    counts = reported(0.15 * infections[:, len(weights) :], 20, random)
    held = []
    for truth, region in zip(r0, ask("estimate", counts, WEEKLY)["by_region"], strict=True):
        phase = max(region["growth"], key=lambda phase: phase["cases"])
        held.append(phase["r0_lower"] <= truth <= phase["r0_upper"])
    return 100 * float(np.mean(held))


def last_nowcast(random: np.random.Generator) -> tuple[bool, float]:
    """Whether the last week's interval holds its cases, and by what share the median misses them.

    Patients are reported a week after onset on average. Weekly cases wander around 100.
    """
    days = np.arange(LIST_DAYS)
    wander = np.cumsum(random.normal(0, 0.03, LIST_DAYS)) + random.normal(0, 0.008) * days
    counts = reported(100 / 7 * np.exp(wander - wander[-1]), 20, random)
    onsets = np.repeat(days, counts.astype(int))
    reports = onsets + np.round(random.gamma(2, 3.5, len(onsets)))

    def date(day: float) -> datetime.date:
        return FIRST_SUNDAY + datetime.timedelta(days=int(day))

    patients = zip(onsets.tolist(), reports.tolist(), strict=True)
    rows = [f"{date(ill)},{date(told)}\n" for ill, told in patients]
    Path("patients.csv").write_text("onset,reported\n" + "".join(rows))

    found = answer(f"alerts patients.csv --reported reported --as-of {date(days[-1])}")
    week = found["nowcast"][-1]
    truth = counts[-7:].sum()
    return week["lower"] <= truth <= week["upper"], abs(week["median"] / truth - 1)


def figures() -> Iterator[Figure]:
    random = np.random.default_rng(1)
    for calendar in (WEEKLY, MONTHLY):
        yield from signal_figures(calendar, random)

    for level in (10, 50, 200, 1000):
        held = rt_coverage(level, random)
        yield Figure(f"Rt within its 95% interval, at {level} cases a week", held, "%", 91, True)
    yield Figure("R0 of a rising phase within its 95% interval", r0_coverage(random), "%", 85, True)

    held, miss = 100 * np.mean([last_nowcast(random) for _ in range(200)], axis=0)
    yield Figure("the last week's cases within the nowcast's 90% interval", held, "%", 80, True)
    yield Figure("the mean error of its median", miss, "%", 18)
