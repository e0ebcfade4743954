"""Estimated over measured time and memory for every shape of work, from which `planner/costs.py` is set."""

import json
import subprocess
import sys

from tests.benchmarks.measure import duration, header, row
from tests.benchmarks.walks import unit

FACTOR = 3
SCRIPT = (
    "import sys; from tests.runtime import peaks; peaks.main(sys.argv[1:] or peaks.SHAPES, 1, also_unhindered=True)"
)


def run(_, names=()):
    unit()
    lines = subprocess.run([sys.executable, "-c", SCRIPT, *names], capture_output=True, text=True, check=True).stdout
    header(
        "shape, on one thread",
        "time",
        "estimate over it",
        "in the least memory",
        "estimate over it",
        "memory",
        "estimate over it",
    )
    shapes, off = [json.loads(line) for line in lines.splitlines()], []
    for shape in shapes:
        if "error" in shape:
            row(shape["shape"], shape["error"], *[""] * 5)
            continue
        runs, peak = (shape["unhindered"], shape), max(shape["peak"], 1)
        ratios = [own["estimated seconds"] / own["seconds"] for own in runs]
        times = [cell for own, ratio in zip(runs, ratios) for cell in (duration(own["seconds"]), f"{ratio:.1f}")]
        row(shape["shape"], *times, f"{peak / 1e6:.0f} MB", f"{shape['estimate'] / peak:.1f}")
        # Bounds take as long as their width needs, and keep to the limits by themselves: their estimate is a floor.
        least = 0 if shape["shape"].startswith("enclosure") else 1 / FACTOR
        off += [] if all(least <= ratio <= FACTOR for ratio in ratios) else [shape["shape"]]
    print(f"\nOf {len(shapes)} shapes, the time of {len(off)} is off by more than {FACTOR} times: {'; '.join(off)}")
    return not any("error" in shape for shape in shapes)
