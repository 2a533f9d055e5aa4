"""Whether the interval for cases averted holds the truth, on districts simulated apart from us."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from measure import Figure, answer, once
from numpy.typing import NDArray

DISTRICTS = 40
YEARS = 6
STEPS_A_DAY = 4
START = datetime.date(2015, 1, 1)
MONTH = 365.25 / 12

# The rates of the bundled `district`, per day.
BITE = 0.5 * 0.375
ONSET = RECOVERY = 1 / 5
INCUBATION, ADULT_DEATH = 1 / 8, 1 / 12
EMERGENCE = LARVAL_DEATH = 1 / 10

State = NDArray[np.float64]


@dataclass
class World:
    """One district. Its strategies' effects are drawn from the ranges that the scenario assumes."""

    people: float
    reported: float
    immune: float
    waning: float
    larvae: float
    season: float
    peak_day: float
    imports: float
    psn: float
    larvicide: float
    fog: float
    shocks: NDArray[np.float64]


def draw_world(random: np.random.Generator, persistence: float) -> World:
    reported = float(np.exp(random.uniform(np.log(0.03), np.log(0.25))))
    immune = random.uniform(0.3, 0.7)
    reproduction = random.uniform(0.8, 1.1)
    stays = RECOVERY * ADULT_DEATH * (1 + ADULT_DEATH / INCUBATION)
    mosquitoes = reproduction * stays / BITE**2 / (1 - immune)

    size = random.uniform(0.1, 0.35)
    drift = [random.normal(0, size)]
    for _ in range(12 * (YEARS + 1)):
        drift.append(persistence * drift[-1] + random.normal(0, size * np.sqrt(1 - persistence**2)))

    return World(
        people=round(10 ** random.uniform(5.3, 6.4)),
        reported=reported,
        immune=immune,
        waning=1 / (365 * random.uniform(8, 50)),
        larvae=2 * mosquitoes * ADULT_DEATH,
        season=random.uniform(0.2, 0.6),
        peak_day=random.uniform(0, 365),
        imports=random.uniform(2, 20) / 1e5 / 365 / reported / (1 - immune),
        psn=random.uniform(0.03, 0.2),
        larvicide=random.uniform(0.03, 0.25),
        fog=random.uniform(0.03, 0.3),
        shocks=np.exp(np.array(drift) - size**2 / 2),
    )


def first_day(month: int) -> int:
    return (datetime.date(START.year + month // 12, month % 12 + 1, 1) - START).days


def run(
    world: World, state: State, months: range, acts: bool, random: np.random.Generator | None
) -> tuple[State, list[float]]:
    """Each month's cases. With `random` people are infected one by one, and else on average."""
    s, e, i, r, larvae, sv, ev, iv = state
    step = 1 / STEPS_A_DAY
    cases = []

    for month in months:
        onsets = 0.0
        for tick in range(first_day(month) * STEPS_A_DAY, first_day(month + 1) * STEPS_A_DAY):
            since = tick * step - first_day(months[0])
            if acts and since in (0, 7):
                sv, ev, iv = (own * (1 - world.fog) for own in (sv, ev, iv))
            sites = 1 - world.psn * (acts and since < 6 * MONTH)
            poisoned = (acts and since < 3 * MONTH) * world.larvicide / (1 - world.larvicide)
            wave = np.cos(2 * np.pi * (tick * step - world.peak_day) / 365.25)

            infected = world.shocks[month] * s * (BITE * iv / world.people + world.imports) * step
            bitten = BITE * sv * i / world.people * step
            if random:
                infected, bitten = random.poisson(infected), random.poisson(bitten)
            ill, well, waned = ONSET * e * step, RECOVERY * i * step, world.waning * r * step
            s, e, i, r = s - infected + waned, e + infected - ill, i + ill - well, r + well - waned
            onsets += ill

            hatched = sites * world.larvae * world.people * np.exp(world.season * wave) * step
            adults, ripe = EMERGENCE * larvae * step, INCUBATION * ev * step
            larvae += (
                hatched - adults - (LARVAL_DEATH + 2 * LARVAL_DEATH * poisoned) * larvae * step
            )
            alive = 1 - ADULT_DEATH * step
            sv, ev, iv = alive * sv + adults - bitten, alive * ev + bitten - ripe, alive * iv + ripe
        cases.append(world.reported * onsets)

    return np.array([s, e, i, r, larvae, sv, ev, iv]), cases


def trial(random: np.random.Generator, persistence: float) -> tuple[bool, bool, bool]:
    """Whether the figures were given, and whether those for cases and cases averted held."""
    world = draw_world(random, persistence)
    people, larvae = world.people, world.larvae * world.people / (EMERGENCE + LARVAL_DEATH)
    humans = [(1 - world.immune) * people, 50, 50, world.immune * people]
    start = np.array([*humans, larvae, larvae * EMERGENCE / ADULT_DEATH, 50, 50])

    # The data end in any month of the year.
    now = 12 * YEARS - int(random.integers(12))
    state, past = run(world, start, range(now), False, random)
    counts = random.poisson(random.gamma(25, np.array(past) / 25))
    rows = [f"{START.year + at // 12}-{at % 12 + 1:02},{own}" for at, own in enumerate(counts)]
    Path("world.csv").write_text("\n".join(["month,cases", *rows]))

    without, under = (
        sum(run(world, state, range(now, now + 12), acts, None)[1]) for acts in (False, True)
    )
    found = answer(f"compare district --data world.csv --set N_h={people}")
    combined = next(own for own in found["strategies"] if own["name"] == "combined")
    low, high = combined["intervals"]["averted"]
    year = found["baseline"]["cases_within"][-1]
    return (
        found["trusted"],
        year["lower"] <= without <= year["upper"],
        low <= without - under <= high,
    )


def figures() -> Iterator[Figure]:
    random = np.random.default_rng(1)
    trials = [trial(random, persistence) for persistence in (0, 0.7) for _ in range(DISTRICTS)]
    given, cases, averted = np.array(trials).T

    def share(name: str, holds: NDArray[np.bool_], least: float) -> Figure:
        return Figure(name, 100 * float(holds.mean()), "of 100", least, at_least=True)

    yield share("95% intervals that hold the cases averted", averted, 88)
    yield share("the same where the figure is given", averted[given], 88)
    yield share("95% intervals that hold the year's cases without action", cases, 88)
    yield share("districts for which the figure is given", given, 60)

    yield Figure(
        "ten years of months, fitted with shocks",
        once("fit district --data jember --set N_h=2e6"),
        "s",
        10,
    )
    yield Figure(
        "the same, with the strategies ranked",
        once("compare district --data jember --set N_h=2e6"),
        "s",
        20,
    )
