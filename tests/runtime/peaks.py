"""Measures the peak memory of many shapes of work, each under the least --max-memory that admits it.

Run as `python -m tests.runtime.peaks [NAME ...]`; it prints a line of JSON a shape. It needs Linux.
Each shape runs in a fork of one process that has loaded the libraries, so the peak is the work's own.
"""

import ctypes
import json
import os
import random
import re
import sys
import time
from functools import cache
from pathlib import Path
from unittest.mock import patch

import exactvote as ev
from exactvote.engines.dense import mirrored
from exactvote.runtime import jit


def numbers(count, low, high):
    chance = random.Random(count)
    return [chance.randrange(low, high) for _ in range(count)]


def power(weights, index=(), method="auto", **game):
    return lambda limits: ev.power(ev.weighted_game(weights, **game), index, method=method, resources=limits)


def in_unions(weights, count, **game):
    unions = [range(first, len(weights) + 1, count) for first in range(1, count + 1)]
    return lambda limits: ev.power(ev.game(weights, **game), "owen", unions=unions, resources=limits)


def bounds(weights, index=(), width=1e-6):
    game = cache(lambda: ev.game(weights))
    return lambda limits: ev.enclose(game(), index, width=width, method="fourier", resources=limits)


def rule(columns, text, index=(), method="auto"):
    return lambda limits: ev.power(ev.rule_game(ev.load(columns), text), index, method=method, resources=limits)


def call(function, body, **arguments):
    return lambda limits: function(body, **arguments, resources=limits)


def polynomial(weights, sizes):
    return lambda limits: ev.generating_function(weights, sizes=sizes, resources=limits).coefficients


PEOPLE = numbers(27, 400_000, 80_000_000)
BOTH = "a >= 60% and b >= 60%"
SHAPES = {
    "dense": power(numbers(100, 1, 200_000)),
    "dense, member quota": power(numbers(60, 1, 20_000), member_quota=35),
    "dense, mirrored": power(numbers(56, 1, 60_000) + numbers(4, 400_000, 900_000), "shapley_shubik"),
    "dense, many members": power(list(range(1, 1001))),
    "dense, sizes": power(numbers(300, 1, 20), "shapley_shubik"),
    "dense, sizes of distinct members": power(list(range(1, 251)), "shapley_shubik"),
    "equal": power([1] * 10_000),
    "equal, split": power([1] * 10_000, method="split"),
    "equal, sizes": power([1] * 2000, "shapley_shubik"),
    "equal, sizes, dense": power([1] * 1000, "shapley_shubik", "dense"),
    "equal, sizes, member quota": power([1] * 2000, "shapley_shubik", member_quota=1200),
    "equal, member quota": power([1] * 2000, member_quota=1200),
    "equal, Johnston": power([1] * 1200, "johnston"),
    "equal, public good": power([1] * 350, "public_good"),
    "groups, Johnston": power([2] * 298 + [321] * 12, "johnston", member_quota=100),
    "dense, few weights": power(numbers(9000, 1, 12)),
    "chances, dense": call(ev.chances, ev.game(numbers(80, 1, 900)), of_cast=True, turnout=0.4),
    "chances, quorum": call(ev.chances, ev.game(numbers(50, 1, 16)), of_cast=True, turnout=0.4, quorum="30%"),
    "chances, split": call(ev.chances, ev.game(numbers(22, 1, 10**12)), of_cast=True, turnout=0.41),
    "chances, split, quorum": call(ev.chances, ev.game(numbers(20, 1, 10**9)), of_cast=True, turnout=0.4, quorum="30%"),
    "chances, checked": call(ev.chances, ev.game(numbers(50, 1, 900)), of_cast=True, turnout=0.4, check=True),
    "partners": lambda limits: ev.power(ev.game(numbers(26, 1, 90), apart="1+2,3+4"), resources=limits),
    "float, listed": call(ev.power, ev.game(numbers(12, 10**200, 10**201), total=10**202)),
    "float, split": call(ev.power, ev.game(numbers(31, 10**5, 2 * 10**5), total=5 * 10**6)),
    "float, split, round holdings": call(ev.power, ev.game(numbers(50, 100, 250), total=10**4)),
    "minimal": power(numbers(50, 1, 5000), "deegan_packel"),
    "minimal, one table": power(numbers(80, 1, 15_000), "deegan_packel"),
    "critical, one table": power(numbers(80, 1, 15_000), "johnston"),
    "minimal by weight": power(numbers(40, 1, 2_000), "colomer_martinez"),
    "irrational shares": call(ev.power, ev.square_root_game(PEOPLE[:12]), index="colomer_martinez"),
    "shift": power(numbers(50, 1, 400), "shift"),
    "outcomes": power(numbers(26, 1, 10**9), "shift"),
    "unions": in_unions(numbers(120, 1, 10_000), 10),
    "unions, member quota": in_unions(numbers(40, 1, 100), 8, member_quota=22),
    "minimal weights": lambda limits: ev.structure(ev.game(PEOPLE[:24]), minimal_weights=True, resources=limits),
    "exits": lambda limits: ev.compare(ev.game(numbers(150, 1, 5_000)), each_leaves=True, resources=limits),
    "critical": power(numbers(40, 1, 3000), "johnston", member_quota=22),
    "split": power(numbers(40, 10**14, 10**15)),
    "split, member quota": power(numbers(38, 10**14, 10**15), member_quota=20),
    "split, sizes": power(numbers(34, 10**14, 10**15), "shapley_shubik"),
    "split, long weights": power(numbers(34, 10**30, 10**31)),
    "split, very long weights": power(numbers(28, 10**3000, 10**3001)),
    "split, long counts": power([weight for weight in numbers(4, 10**9, 10**10) for _ in range(400)]),
    "split, long counts, sizes": power([w for w in numbers(4, 10**9, 10**10) for _ in range(80)], "shapley_shubik"),
    "roots": lambda limits: ev.power(ev.square_root_game(numbers(38, 10**5, 10**8)), resources=limits),
    "enumerator": power(numbers(24, 1, 10**6), "johnston", "enumerate"),
    "enumerator, long weights": power(numbers(18, 10**3000, 10**3001), method="enumerate"),
    "rule, split": rule({"a": numbers(32, 1, 10**8), "b": numbers(32, 1, 30)}, BOTH),
    "rule, split, sizes": rule({"a": numbers(30, 1, 10**8), "b": numbers(30, 1, 9)}, BOTH, "shapley_shubik"),
    "rule, split, long weights": rule({"a": numbers(28, 10**900, 10**901), "b": numbers(28, 1, 9)}, BOTH),
    "rule, grid": rule({"a": numbers(50, 1, 9), "b": numbers(50, 3, 12)}, BOTH, method="dense"),
    "rule, grid, long counts": rule({"a": numbers(70, 1, 3), "b": numbers(70, 0, 4)}, BOTH, method="dense"),
    "rule, by size": rule({"a": numbers(400, 1, 9)}, "a >= 60% or members >= 70%"),
    "optimum": call(ev.optimal_quota, numbers(34, 10**5, 10**8)),
    "optimum, member quota": call(ev.optimal_quota, numbers(34, 10**5, 10**8), member_quota=20),
    "optimum, dense": call(ev.optimal_quota, numbers(60, 10**5, 10**8), digits=6),
    "optimum, dense, member quota": call(ev.optimal_quota, numbers(60, 10**5, 10**8), digits=5, member_quota=35),
    "optimum, equal": call(ev.optimal_quota, [1] * 2000),
    "optimum, equal, split": call(ev.optimal_quota, [1] * 2000, method="split"),
    "optimum, equal, dense": call(ev.optimal_quota, [1] * 2000, method="dense"),
    "optimum, fewer equal": call(ev.optimal_quota, [1] * 1000),
    "optimum, two groups": call(ev.optimal_quota, [2] * 298 + [321] * 12),
    "optimum, two large groups": call(ev.optimal_quota, [2] * 900 + [3] * 150),
    "optimum, three groups": call(ev.optimal_quota, [2] * 100 + [3] * 100 + [50] * 100, member_quota=200),
    "optimum, many groups": call(ev.optimal_quota, [k for k in (2, 3, 5, 7, 11, 13, 17, 19) for _ in range(10)]),
    "optimum, many members": call(ev.optimal_quota, [1] * 600 + [4] * 300 + [9] * 200),
    "optimum, nearly equal": call(ev.optimal_quota, [10**40 + k for k in range(17)]),
    "optimum, enumerator": call(ev.optimal_quota, PEOPLE[:22], method="enumerate"),
    "curve": call(ev.quota_curve, PEOPLE, digits=4, points=3000),
    "curve, unrounded": call(ev.quota_curve, numbers(34, 10**5, 10**8), points=10, member_quota=18),
    "curve, dense": call(ev.quota_curve, numbers(60, 10**5, 10**8), digits=7, points=5),
    "curve, equal": call(ev.quota_curve, [1] * 2000, points=300),
    "study": call(ev.rounding_study, PEOPLE, scales=range(100, 1000)),
    "study, digits": call(ev.rounding_study, PEOPLE, member_quotas=(0, 14, 20)),
    "study, more members": call(ev.rounding_study, numbers(33, 10**5, 10**8), member_quotas=(0, 18)),
    "tradeoff": call(ev.efficiency_tradeoff, numbers(32, 10**5, 10**8), floors=[0, 0.2, 0.3]),
    "rounding": call(ev.rounding_effect, numbers(30, 10**5, 10**8), digits=4, quota=0.6),
    "rounding, far crossings": call(ev.rounding_effect, PEOPLE, digits=1, quota=0.55),
    "design, share": call(ev.design_weights, PEOPLE, share="2/3", scale=300_000, budget=3000),
    "design, share, sizes": call(ev.design_weights, PEOPLE, share="2/3", max_scale=9000, member_quota=9, budget=9000),
    "design": call(ev.design_weights, PEOPLE, scale=3000, budget=3000),
    "polynomial": polynomial(numbers(30, 1, 20_000), False),
    "polynomial, sizes": polynomial(numbers(60, 1, 300), True),
    "enclosure": bounds(numbers(200_000, 1, 10**12)),
    "enclosure, few members": bounds(numbers(32, 10**11, 10**12), width=1e-5),
    "enclosure, Shapley-Shubik": bounds(numbers(200, 1, 10**12), "shapley_shubik", width=1e-5),
    "enclosure, optimum": call(ev.enclose_optimum, numbers(150, 10**5, 10**8), width=1e-3),
    "polynomial, sparse": polynomial(numbers(18, 10**20, 10**21), True),
}  # fmt: skip


def resident(field):
    return 1024 * int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def loaded_kernels():
    return {(entry.__name__, str(types)) for entry, compiled in jit._COMPILED.items() for types in compiled.overloads}


def measure(work, jobs):
    """Starting from no memory at all, grant each estimate that is refused, and measure the run that ends."""
    asked, granted, require = [], 1, ev.Resources.require

    def record(self, cost, *more):
        asked.append(cost)
        require(self, cost, *more)

    while True:
        ctypes.CDLL(None).malloc_trim(0)
        Path("/proc/self/clear_refs").write_text("5")  # resets the peak
        asked.clear()
        start = time.perf_counter()
        before, libraries = resident("VmRSS"), resident("RssFile")
        try:
            with patch.object(ev.Resources, "require", record):
                work(ev.Resources(max_memory=granted, jobs=jobs))
        except ev.LimitError:
            if asked[-1].memory <= granted:
                raise
            granted = asked[-1].memory
        else:
            peak = resident("VmHWM") - before - (resident("RssFile") - libraries)
            seconds = {"estimated seconds": max(cost.seconds for cost in asked), "seconds": time.perf_counter() - start}
            return {"estimate": round(granted), "peak": peak} | seconds


def unhindered(work, jobs):
    """The estimated and the measured time under the default limits, which may allow a quicker plan."""
    asked, require = [], ev.Resources.require
    with patch.object(
        ev.Resources, "require", lambda own, cost, *more: asked.append(cost) or require(own, cost, *more)
    ):
        start = time.perf_counter()
        work(ev.Resources(jobs=jobs))
    return {"estimated seconds": max(cost.seconds for cost in asked), "seconds": time.perf_counter() - start}


def main(names, jobs=None, also_unhindered=False):
    for warm_up in (
        call(ev.optimal_quota, PEOPLE[:16], check=True),
        power(list(range(5000, 5300))),
        bounds(PEOPLE * 3),
        lambda limits: ev.structure(ev.game([3, 2, 2]), minimal_weights=True),
        power(numbers(60, 1, 5_000), "johnston"),
        lambda limits: mirrored.count_up_to([1, 2, 3], [4], [5], limits),
        call(ev.power, ev.game(numbers(18, 10**5, 2 * 10**5), total=3 * 10**6), method="split"),
        call(ev.design_weights, PEOPLE[:6], share="2/3", scale=100, budget=100),
    ):
        warm_up(ev.Resources(jobs=1))
    for name in names:
        if not os.fork():
            try:
                warm = loaded_kernels()
                found = {"shape": name} | measure(SHAPES[name], jobs)
                # Loading a kernel takes some megabytes, and not the same number each time.
                assert loaded_kernels() == warm, f"add a warm-up for {loaded_kernels() - warm}"
                found |= {"unhindered": unhindered(SHAPES[name], jobs)} if also_unhindered else {}
                print(json.dumps(found), flush=True)
            except Exception as error:
                print(json.dumps({"shape": name, "error": repr(error)}), flush=True)
            os._exit(0)
        os.wait()


if __name__ == "__main__":
    main(sys.argv[1:] or SHAPES)
