"""denguelab's whole process against the inner loops of libRoadRunner and rebop, on one thread."""

import shutil
import statistics
import time
from collections.abc import Iterator

import antimony
import numpy as np
import rebop
import roadrunner
from measure import ROOT, Figure, answer, once

ROUNDS = 3
CAPE_VERDE = """
    Sh' = mh*N - (B*bmh*Im/N + mh)*Sh
    Ih' = B*bmh*Im/N*Sh - (eh + mh)*Ih
    Rh' = eh*Ih - mh*Rh
    C' = B*bmh*Im/N*Sh
    A' = 6*(1 - A/(3*N))*(Sm + Im) - 0.33*A
    Sm' = 0.08*A - (B*bhm*Ih/N + mm)*Sm
    Im' = B*bhm*Ih/N*Sm - mm*Im
    N=480000; B=0.8; bmh=0.375; bhm=0.375; mh=3.85876905e-5; eh=0.333333333333; mm=0.1
    Sh=479990; Ih=10; Rh=0; A=1440000; Sm=1440000; Im=0; C=0"""


def sweep() -> Iterator[Figure]:
    command = "sweep cape-verde --draws 10000 --rtol 1e-6 --threads 1"
    runs = answer(command)["runs"]

    antimony.loadAntimonyString(CAPE_VERDE)
    peer = roadrunner.RoadRunner(antimony.getSBMLString(antimony.getMainModuleName()))
    peer.integrator.relative_tolerance = 1e-6
    peer.integrator.absolute_tolerance = 1e-6
    peer.timeCourseSelections = ["time", "Ih", "C"]

    own: list[float] = []
    other: list[float] = []
    cases: list[float] = []
    for _ in range(ROUNDS):
        own.append(once(command))
        cases.clear()
        start = time.perf_counter()
        for run in runs:
            peer.reset()
            peer["B"] = run["B"]
            peer["bmh"] = run["beta_mh"]
            peer["bhm"] = run["beta_hm"]
            peer["mm"] = run["mu_m"]
            cases.append(peer.simulate(0, 365, 366)[-1, 2])
        other.append(time.perf_counter() - start)

    mine = statistics.median(own)
    theirs = statistics.median(other)
    yield Figure(
        f"10,000 draws of cape-verde: {mine:.2f} s, libRoadRunner {theirs:.1f} s",
        theirs / mine,
        "times as fast",
        6,
        at_least=True,
    )

    difference = max(abs(run["cases"] / found - 1) for run, found in zip(runs, cases, strict=True))
    yield Figure("the same draws: largest difference in cases", 100 * difference, "%", 0.1)


def exact() -> Iterator[Figure]:
    runs = 200
    death = 1 / (70 * 365)

    # Each is a rate, what it takes, and what it gives.
    reactions = [
        (death * 5000, [], ["Sh"]),
        (0.2 / 5000, ["Sh", "Iv"], ["Ih", "Iv", "C"]),
        (0.2, ["Ih"], ["Rh"]),
        (death, ["Sh"], []),
        (death, ["Ih"], []),
        (death, ["Rh"], []),
        (1000, [], ["Sv"]),
        (0.2 / 5000, ["Sv", "Ih"], ["Iv", "Ih"]),
        (0.1, ["Sv"], []),
        (0.1, ["Iv"], []),
    ]
    peer = rebop.Gillespie()
    for reaction in reactions:
        peer.add_reaction(*reaction)

    shutil.copy(ROOT / "tests" / "checks" / "village.yaml", ".")
    command = f"simulate village.yaml --method exact --runs {runs} --threads 1"

    own: list[float] = []
    other: list[float] = []
    cases: list[float] = []
    for turn in range(ROUNDS):
        own.append(once(command))
        start = time.perf_counter()
        results = [
            peer.run(
                {"Sh": 4999, "Ih": 1, "Sv": 10000}, tmax=365, nb_steps=365, rng=turn * runs + run
            )
            for run in range(runs)
        ]
        other.append(time.perf_counter() - start)
        cases += [float(result["C"][-1]) for result in results]

    mine = statistics.median(own)
    theirs = statistics.median(other)
    yield Figure(
        f"{runs} exact runs of the village: {mine:.1f} s, rebop {theirs:.1f} s",
        theirs / mine,
        "times as fast",
        3,
        at_least=True,
    )

    last = answer(f"simulate village.yaml --method exact --runs {len(cases)}")["trajectory"][-1]
    error = np.hypot(last["cumulative_cases_sd"], np.std(cases)) / np.sqrt(len(cases))
    yield Figure(
        f"{len(cases)} such runs: difference in mean cases",
        abs(last["cumulative_cases_mean"] - np.mean(cases)) / error,
        "standard errors",
        3,
    )


def figures() -> Iterator[Figure]:
    yield from sweep()
    yield from exact()
