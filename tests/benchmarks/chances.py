"""Chances with leanings and absence, as whole commands."""

import random
import tempfile
from pathlib import Path

import exactvote as ev
from tests.benchmarks.bodies import inline
from tests.benchmarks.measure import command, duration, header, row
from tests.benchmarks.panels import written
from tests.benchmarks.walks import in_walks, targets_header, unit


def with_leanings(path, names, weights, heading):
    chance = random.Random(len(names))
    rows = [(name, weight, chance.randrange(30, 96) / 100) for name, weight in zip(names, weights)]
    return written(path, [("name", heading, "support"), *rows])


def run(arguments):
    chance, eu = random.Random(22), ev.load("eu27-2026")
    cuts = sorted(chance.sample(range(1, 10_000), 99))
    hundred = inline([high - low for low, high in zip([0, *cuts], [*cuts, 10_000])])
    large = [chance.randrange(10**11, 10**12) for _ in range(36)]
    targets_header()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        stakes = Path(arguments.files or folder) / "stake_algorand.csv"
        if not arguments.files:
            written(stakes, [("member", "stake"), *((f"holder {at}", 10**15 // (at + 9)) for at in range(42_920))])
        council = with_leanings(folder / "eu.csv", eu.names, eu.column("population"), "population")
        timing = command("chances", council, "--rule", "lisbon", "--yes", "support", repeats=3)
        in_walks("the EU-27 under Lisbon, with a chance for each member", timing, 0.5)
        timing = command("chances", hundred, "--of-cast", "--turnout", "0.4", repeats=3)
        in_walks("100 members of total weight 10,000, of the votes cast, at turnout 0.4", timing, 1)
        timing = command(
            "chances", str(stakes), "--of-cast", "--turnout", "0.1", "--enclose", "--width", "1e-4", repeats=2
        )
        width = float(in_walks("42,920 stakes at turnout 0.1, within 1e-4", timing, 3)["width"])
        header("whole command", "time", "peak memory", "walks")
        members = with_leanings(folder / "large.csv", range(1001, 1037), large, "weight")
        for what, line in {
            "36 members with any weights, a chance for each": (members, "--yes", "support", "--names", "name"),
            "24 of them, of the votes cast, at turnout 0.4": (inline(large[:24]), "--of-cast", "--turnout", "0.4"),
            "the same with a quorum": (inline(large[:24]), "--of-cast", "--turnout", "0.4", "--quorum", "30%"),
        }.items():
            timing = command("chances", *line, repeats=1)
            row(what, duration(timing.seconds), f"{timing.megabytes:.0f} MB", f"{timing.seconds / unit():.2g}")
    print(f"\nThe bounds on the stakes are {width:.2g} wide.")
    return width <= 1e-4
