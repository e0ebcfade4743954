"""Large files and large bodies, as whole commands."""

import math
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.measure import command, duration, row
from tests.benchmarks.panels import written
from tests.benchmarks.targets import STUDY
from tests.benchmarks.walks import in_walks, targets_header, unit


def refusal(what, path, target):
    began = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", "exactvote", "power", path], capture_output=True, text=True)
    seconds = time.perf_counter() - began
    walks = seconds / unit()
    row(what, duration(seconds), "", f"{walks:.2g} walk", f"{target} walk", "yes" if walks <= target else "NO")
    return done.returncode == 2 and "limit" in done.stderr


def run(_):
    chance = random.Random(25)
    holders = [("holder", "stake"), *((f"holder {at}", 1 + int(chance.lognormvariate(12, 2))) for at in range(10**6))]
    members = [("name", "weight"), *((f"M{at}", chance.randint(1, 20)) for at in range(20_000))]
    targets_header()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        million, more = written(folder / "a.csv", holders), written(folder / "b.csv", [*holders, ("one more", 5)])
        members = written(folder / "c.csv", members)
        del holders
        study = in_walks("the README's study", command(*STUDY, form="table"), 0.2, 1000)
        first_runs = [command(*STUDY, repeats=1, form="table", NUMBA_CACHE_DIR=f"{name}/{at}") for at in range(3)]
        first_run = in_walks("the same with an empty kernel cache", min(first_runs), 0.9)
        in_walks("the same as JSON, kernels cached", command(*STUDY), math.inf)
        timing = command("power", million, "--enclose", "--top", "10", repeats=1, form="table")
        in_walks("1,000,000 holders, --enclose --top 10", timing, 2, 900)
        checks = [refusal("refusing them without --enclose", million, 0.6), refusal("refusing 1,000,001", more, 0.6)]
        in_walks("20,000 members with weights up to 20", command("power", members, repeats=1, form="table"), 3)
    for rows, target in ((42, 4), (44, math.inf), (46, 20)):
        timing = command("optimize", "us-states-2020", "--rows", f"2-{rows + 1}", repeats=1)
        checks.append(len(in_walks(f"unrounded optimum of {rows} US states", timing, target, 4000)["members"]) == rows)
    return all(checks) and first_run == study
