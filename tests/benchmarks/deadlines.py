"""How soon long work of each kind ends after its deadline, and after Ctrl-C."""

import os
import signal
import subprocess
import sys
import time

import exactvote as ev
from exactvote.analyses import polynomial as polynomials
from exactvote.planner import resources
from exactvote.runtime.deadline import time_limit
from tests.benchmarks.measure import duration, header, row
from tests.runtime.peaks import BOTH, PEOPLE, call, in_unions, numbers, polynomial, power, rule

WORK = {
    "dense count, 190 members": power(numbers(190, 1, 10**7)),
    "dense count by size": power(numbers(190, 1, 50_000), "shapley_shubik"),
    "dense count, 20,000 members": power(numbers(20_000, 1, 100)),
    "split count, 52 members": power(numbers(52, 10**14, 10**15)),
    "split count, long weights": power(numbers(46, 10**30, 10**31)),
    "split count by size, groups": power(numbers(4, 10**9, 10**10) * 240, "shapley_shubik"),
    "minimal coalitions": power(numbers(600, 1, 2_000), "deegan_packel"),
    "shift": power(numbers(90, 1, 1_000), "shift", "dense"),
    "unions": in_unions(numbers(2_000, 1, 1_000), 300),
    "minimal weights": call(ev.structure, ev.game(numbers(31, 1, 10**9)), minimal_weights=True),
    "exits": lambda limits: ev.compare(ev.game(numbers(44, 1, 10**15)), each_leaves=True, resources=limits),
    "critical members": power(numbers(600, 1, 2_000), "johnston"),
    "enumerator": power(numbers(40, 1, 10**6), method="enumerate"),
    "rule, split": rule({"a": numbers(44, 10**20, 10**21), "b": numbers(44, 1, 10**8)}, BOTH),
    "rule, grid": rule({"a": numbers(100, 1, 15), "b": numbers(100, 2, 16)}, BOTH),
    "optimum, split": call(ev.optimal_quota, numbers(48, 10**5, 10**8)),
    "optimum, dense": call(ev.optimal_quota, numbers(100, 10**5, 10**8), digits=8),
    "optimum, listed": call(ev.optimal_quota, [2] * 1500 + [3] * 1500),
    "optimum, enumerator": call(ev.optimal_quota, numbers(36, 10**5, 10**8), method="enumerate"),
    "curve": call(ev.quota_curve, numbers(44, 10**5, 10**8)),
    "study": call(ev.rounding_study, PEOPLE, scales=range(100, 20_000)),
    "rounding": call(ev.rounding_effect, numbers(44, 10**5, 10**8), digits=9, quota=0.6),
    "design for a threshold": call(ev.design_weights, PEOPLE, share="2/3", budget=10**8),
    "design": call(ev.design_weights, PEOPLE, budget=10**6),
    "bounds": lambda limits: ev.enclose(ev.game(numbers(10**6, 1, 10**12), share=0.6), resources=limits),
    "polynomial": polynomial(numbers(24, 10**20, 10**21), False),
}  # fmt: skip


def child(name, seconds):
    """The estimate would refuse this work at once, so here it passes whatever fits in memory."""
    ev.Resources.allows = lambda self, cost: self.holds(cost.memory)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell may have it ignored

    def announced(seconds):
        """The clock starts with the call's own limit, and not while its game is made."""
        resources.time_limit = polynomials.time_limit = time_limit
        print(time.time(), flush=True)
        return time_limit(seconds)

    resources.time_limit = polynomials.time_limit = announced
    try:
        WORK[name](ev.Resources(max_time=seconds))
    except ev.LimitError as error:
        print(time.time() if "time limit" in str(error) else error, flush=True)


def late(name, seconds, interrupt):
    """Seconds from the deadline to the error, or from Ctrl-C to the end of the process."""
    command = [sys.executable, "-m", "tests.benchmarks.deadlines", name, str(3600 if interrupt else seconds)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        due = float(process.stdout.readline()) + seconds
        if not interrupt:
            return float(process.stdout.readline()) - due
        time.sleep(max(0, due - time.time()))
        os.kill(process.pid, signal.SIGINT)
        process.wait()
        return time.time() - due


def run(_):
    header("work", "after a deadline of 1, 3 or 6 s", "after Ctrl-C at 4 s")
    for name in WORK:
        after_deadline = max(late(name, seconds, interrupt=False) for seconds in (1, 3, 6))
        row(name, duration(after_deadline), duration(late(name, 4, interrupt=True)))
    return True


if __name__ == "__main__":
    child(sys.argv[1], float(sys.argv[2]))
