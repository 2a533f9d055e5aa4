#!/usr/bin/env python3
"""Builds denguelab, measures it against its targets, and prints a Markdown table.

usage: benches/run.py [GROUP...]

The peers come from PyPI into target/bench-venv, unless this Python has them.
Exits with 1 if a target is missed.
"""

import importlib.util
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = {
    "numpy": "numpy",
    "scipy": "scipy",
    "roadrunner": "libroadrunner",
    "antimony": "antimony",
    "libsbml": "python-libsbml",
    "yaml": "pyyaml",
    "rebop": "rebop",
}


def restart_with_packages() -> None:
    if all(importlib.util.find_spec(module) for module in PACKAGES):
        return
    venv = ROOT / "target" / "bench-venv"
    if Path(sys.prefix) == venv:
        sys.exit(f"{venv} is incomplete: remove it and try again")

    python = str(venv / "bin" / "python")
    subprocess.run([sys.executable, "-m", "venv", venv], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", *PACKAGES.values()], check=True)
    os.execv(python, [python, *sys.argv])


def main() -> int:
    restart_with_packages()
    import advice
    import dashboard
    import decisions
    import engine
    import evidence
    import national
    import peers
    import sbml

    groups = {
        "peers": peers.figures,
        "sbml": sbml.figures,
        "engine": engine.figures,
        "national": national.figures,
        "evidence": evidence.figures,
        "advice": advice.figures,
        "decisions": decisions.figures,
        "dashboard": dashboard.figures,
    }
    if not set(sys.argv[1:]) <= set(groups):
        sys.exit(f"the groups are {', '.join(groups)}")

    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)

    print("| what | measured | target | |\n|---|---|---|---|")
    missed = 0
    for name in sys.argv[1:] or groups:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            for figure in groups[name]():
                print(figure.row(), flush=True)
                missed += not figure.is_met()
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
