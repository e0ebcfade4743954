"""Weights for a county board at three thresholds, against what a plain annealer reaches."""

import random
from fractions import Fraction
from pathlib import Path

from tests.benchmarks.bodies import inline
from tests.benchmarks.measure import command, duration, header, row
from tests.benchmarks.walks import unit

THRESHOLDS = {"more than 1/2": ("majority",), "2/3": ("2/3",), "3/4, no veto": ("3/4", "--no-veto")}
# The worst relative errors, in percent, of a plain annealer on two real counties.
TO_BEAT = {"ny_livingston_2020.csv": ("0.20", "0.27", "5.1"), "ny_ontario_2020.csv": ("0.22", "0.28", "1.3")}


def towns(count):
    chance = random.Random(count)
    return inline([round(3000 * chance.lognormvariate(0, 0.7)) for _ in range(count)])


def run(arguments):
    bodies = {f"{count} generated towns": (towns(count), [None] * 3) for count in (18, 50)}
    if arguments.files:
        bodies |= {name: (str(Path(arguments.files) / name), errors) for name, errors in TO_BEAT.items()}
    unit()
    header("body", "threshold", "time", "walks", "relative error", "to beat in 3 walks", "met")
    for name, (body, errors) in bodies.items():
        for (threshold, share), rival in zip(THRESHOLDS.items(), errors):
            line = (
                "design",
                body,
                "--target",
                "linear",
                "--max-scale",
                "5000",
                "--minimize",
                "relative",
                "--share",
                *share,
            )
            timing = command(*line, repeats=1)
            error, walks = 100 * Fraction(timing.answer["errors"]["relative"]), timing.seconds / unit()
            met = "" if rival is None else "yes" if error < Fraction(rival) and walks <= 3 else "NO"
            row(name, threshold, duration(timing.seconds), f"{walks:.2g}", f"{float(error):.4g}%", rival or "", met)
    return True
