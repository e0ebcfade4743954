"""The benchmarks. They are run by hand, on Linux, from the top of the checkout: python -m tests.benchmarks"""

import argparse
import os
import platform
from importlib.metadata import version

from examples.peers import PEERS
from tests.benchmarks import (
    bounds,
    chances,
    costs,
    counties,
    deadlines,
    growth,
    indices,
    large,
    page,
    panels,
    reading,
    targets,
)

PARTS = {
    "targets": targets.run,
    "indices": indices.run,
    "bounds": bounds.run,
    "panels": panels.run,
    "counties": counties.run,
    "chances": chances.run,
    "large": large.run,
    "page": page.run,
    "growth": growth.run,
    "reading": reading.run,
    "deadlines": deadlines.run,
    "costs": costs.run,
}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description="Time exactvote beside its peers.")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; default: all")
    parser.add_argument("--imf", help="a file of the IMF members' votes; default: a seeded body of that shape")
    parser.add_argument("--un", help="a file of the UN members' populations; default: a seeded body of that shape")
    parser.add_argument(
        "--files", help="a folder with the files that docs/development.md names; default: seeded bodies"
    )
    parser.add_argument("--cap", type=float, default=20, help="seconds that a peer may take (default 20)")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"unknown part {unknown.pop()}")
    packages = ", ".join(f"{name} {version(name)}" for name in ("exactvote", "numpy", "numba", "gmpy2", *PEERS))
    print(f"Python {platform.python_version()}, {platform.machine()}, {len(os.sched_getaffinity(0))} cores; {packages}")
    agreed = [PARTS[part](arguments) for part in arguments.parts or PARTS]
    raise SystemExit(0 if all(agreed) else "some of exactvote's answers disagree")


if __name__ == "__main__":
    main()
