"""Each bundled scenario, exported as SBML and run in libRoadRunner, against our own run."""

import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import libsbml
import numpy as np
import roadrunner
import yaml
from measure import BINARY, ROOT, Figure, answer

DELAY = "http://www.sbml.org/sbml/symbols/delay"
CASES = "cumulative_cases"
EXPORTED = Path("exported.xml")

# Far finer than our own, so that a difference is ours.
PEER_TOLERANCE = 1e-11

# The share of its largest value by which a column may differ.
LIMIT = 1e-5

# The peer's rows are taken this share of the run late, so that they too come after a pulse.
LATENESS = 1e-11


def export(arguments: str) -> bool:
    """Writes the SBML. False for a fractional order, which SBML cannot express."""
    command = [BINARY, "export", *arguments.split(), "-o", str(EXPORTED), "--lang", "en"]
    done = subprocess.run(command, capture_output=True, text=True)

    if done.returncode == 2 and "fractional order" in done.stderr:
        return False
    if done.returncode:
        raise RuntimeError(f"{arguments}: {done.stderr}")
    return True


def variants(scenario: Path) -> list[str]:
    """The arguments for a scenario as it is, and under each of its strategies."""
    name = scenario.stem
    strategies = yaml.safe_load(scenario.read_text()).get("strategies", {})
    return [name] + [f"{name} --strategy {strategy}" for strategy in strategies]


def errors_in(document: Any) -> int:
    """What libSBML's validator calls errors. Its advice on units is no error."""
    document.checkConsistency()
    severities = (libsbml.LIBSBML_SEV_ERROR, libsbml.LIBSBML_SEV_FATAL)
    return sum(document.getNumErrors(severity) for severity in severities)


def difference(arguments: str, document: Any) -> float:
    """The largest difference in any row, as a share of the largest value in its column."""
    rows = answer(f"simulate {arguments}")["trajectory"]
    columns = [column for column in rows[0] if column != "t"]
    own = np.array([[row[column] for column in columns] for row in rows])

    # The species stand in the order of our columns.
    ids = [species.getId() for species in document.getModel().getListOfSpecies()]
    if CASES in columns:
        ids.append(CASES)

    peer = roadrunner.RoadRunner(str(EXPORTED))
    peer.integrator.relative_tolerance = PEER_TOLERANCE
    peer.integrator.absolute_tolerance = PEER_TOLERANCE
    peer.integrator.maximum_num_steps = 1_000_000

    times = [0.0] + [row["t"] + LATENESS * rows[-1]["t"] for row in rows]
    other = np.array(peer.simulate(times=times, selections=ids))[1:]

    sizes = np.abs(own).max(axis=0)
    return float((np.abs(own - other) / np.where(sizes > 0, sizes, 1)).max())


def figures() -> Iterator[Figure]:
    differences: dict[str, float] = {}
    errors: list[int] = []
    left_out: set[str] = set()

    for scenario in sorted((ROOT / "scenarios").glob("*.yaml")):
        for arguments in variants(scenario):
            if not export(arguments):
                left_out.add(scenario.stem)
                continue

            document = libsbml.readSBMLFromFile(str(EXPORTED))
            errors.append(errors_in(document))

            # libRoadRunner cannot run delays.
            if DELAY in EXPORTED.read_text():
                left_out.add(scenario.stem)
            else:
                differences[arguments] = difference(arguments, document)

    yield Figure(f"{len(errors)} exports in libSBML's validator", sum(errors), "errors", 0)

    # A NaN would slip through `max`.
    worst = max(differences, key=lambda name: np.nan_to_num(differences[name], nan=np.inf))
    without = f", without {' and '.join(sorted(left_out))}" if left_out else ""
    yield Figure(
        f"{len(differences)} exports in libRoadRunner{without}: largest difference, in `{worst}`",
        differences[worst],
        "of a column's peak",
        LIMIT,
    )
