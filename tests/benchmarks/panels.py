"""Thousands of games from one CSV file to another, beside a loop over the package powerindex."""

import csv
import io
import random
import tempfile
import time
from itertools import groupby
from pathlib import Path

from examples.peers import PEERS
from tests import definitions
from tests.benchmarks.bodies import inline
from tests.benchmarks.measure import command, duration, header, row
from tests.benchmarks.walks import in_walks, targets_header, unit

GAMES = 20_000
INDICES = ("banzhaf", "shapley_shubik")


def parliaments(count):
    """Eight of 400 parties share about 100 to 700 seats."""
    chance = random.Random(8)
    yield "election", "party", "seats"
    for election in range(count):
        size, strengths = chance.randrange(100, 700), [chance.expovariate(1) for _ in range(8)]
        for party, strength in zip(chance.sample(range(400), 8), strengths):
            yield election, f"Party {party}", max(1, round(size * strength / sum(strengths)))


def firms(count):
    """The ten largest of 50,000 investors hold 20 to 90 percent, to two decimals."""
    chance = random.Random(10)
    yield "firm", "holder", "stake"
    for firm in range(count):
        named, strengths = chance.uniform(20, 90), [chance.paretovariate(1) for _ in range(10)]
        for holder, strength in zip(chance.sample(range(50_000), 10), sorted(strengths, reverse=True)):
            yield f"Firm {firm}", f"Fund {holder}", f"{named * strength / sum(strengths):.2f}"


def holdings(count, shares):
    """The k-th holder has about 1/k of the first one's shares, and all together 70 percent."""
    chance = random.Random(count)
    strengths = [chance.uniform(0.8, 1.2) / rank for rank in range(1, count + 1)]
    return [round(0.7 * shares * strength / sum(strengths)) for strength in strengths]


def written(path, rows):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return str(path)


def peers_loop(path):
    """Its seconds from file to text, and for each game both indices, or None where it fails."""
    start, found = time.perf_counter(), []
    with open(path, newline="") as file:
        for _, rows in groupby(csv.DictReader(file), key=lambda own: own["election"]):
            seats = [int(own["seats"]) for own in rows]
            try:
                found.append([PEERS["powerindex"](seats, sum(seats) // 2 + 1, index)[1] for index in INDICES])
            except ZeroDivisionError:
                found.append(None)
    csv.writer(io.StringIO()).writerows(line for game in found if game for line in zip(*game))
    return time.perf_counter() - start, found


def is_same(rows, values):
    return all(
        abs(float(own[index]) - value) < 1e-9
        for index, column in zip(INDICES, values)
        for own, value in zip(rows, column)
    )


def by_definition(rows):
    seats = [int(own["weight"]) for own in rows]
    found = definitions.indices(definitions.winners(seats, sum(seats) // 2 + 1), len(seats))
    return [found[index] for index in INDICES]


def run(arguments):
    targets_header()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "panel.csv"

        def timed(rows, *options, repeats):
            line = "power", written(path, rows), *options, "--index", "shapley_shubik"
            return command(*line, repeats=repeats, form="csv")

        seats = timed(parliaments(GAMES), "--by", "election", repeats=3)
        ours = list(csv.DictReader(io.StringIO(in_walks("20,000 parliaments of 8 parties", seats, 2))))
        seconds, theirs = peers_loop(path)
        in_walks("200,000 parliaments", timed(parliaments(10 * GAMES), "--by", "election", repeats=1), 20)
        floating = "--by", "firm", "--total", "100"
        in_walks("20,000 firms of 10 holders and a float", timed(firms(GAMES), *floating, repeats=2), 6, 1500)
        in_walks("200,000 firms", timed(firms(10 * GAMES), *floating, repeats=1), 60)
    games = [list(rows) for _, rows in groupby(ours, key=lambda own: own["election"])]
    disputed = [rows for rows, other in zip(games, theirs) if not other or not is_same(rows, other)]
    agree = len(games) == GAMES and all(is_same(rows, by_definition(rows)) for rows in disputed[:300])
    failed = theirs.count(None)
    print(f"\nA loop over powerindex on the 20,000 parliaments: {duration(seconds)}, or", end=" ")
    print(
        f"{seconds / seats.seconds:.1f} times as long. It fails on {failed:,}, differs on {len(disputed) - failed:,}."
    )
    print(f"On {len(disputed[:300])} of those, the definitions {'agree' if agree else 'DISAGREE'} with exactvote.")

    header("whole command", "time", "peak memory", "walks")
    seats = inline(holdings(25, 1000))
    for name, line in {
        "40 holders and a float, in hundredths of a percent": (inline(holdings(40, 10**4)), "--total", "10000"),
        "30 holders of 100 million shares": (inline(holdings(30, 10**8)), "--total", "1e8"),
        "40 holders of 100 million shares": (inline(holdings(40, 10**8)), "--total", "1e8"),
        "25 parties with three pairs apart, Shapley-Shubik": (seats, "--apart", "1+2,3+4,1+5", "--index", "ss"),
        "the same with every index": (seats, "--apart", "1+2,3+4,1+5", "--index", "all"),
    }.items():
        timing = command("power", *line, repeats=2)
        row(name, duration(timing.seconds), f"{timing.megabytes:.0f} MB", f"{timing.seconds / unit():.2g}")
    return agree
