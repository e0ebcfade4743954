import random
import re
import subprocess
import sys

import pytest

import exactvote as ev

CHANCE = random.Random(120)
FIFTEEN_DIGITS = [CHANCE.randrange(10**14, 10**15) for _ in range(120)]
NATIONS = [int(10 ** CHANCE.uniform(4, 9)) for _ in range(193)]
LIMITS = ev.Resources(max_memory="100MB", max_time="1s")


@pytest.mark.parametrize(
    "work",
    [
        lambda **more: ev.power(ev.weighted_game(FIFTEEN_DIGITS, **more), resources=LIMITS),
        lambda **more: ev.power(ev.square_root_game(NATIONS, **more), resources=LIMITS),
        lambda **more: ev.optimal_quota(NATIONS, **more, resources=LIMITS),
        lambda **more: ev.quota_curve(NATIONS, **more, points=5, resources=LIMITS),
    ],
)
def test_a_refusal_gives_the_estimate_and_a_suggestion_that_fits(work):
    with pytest.raises(ev.LimitError, match=r"needs an estimated .* past --max-memory 100 MB") as refusal:
        work()
    assert work(digits=int(re.search(r"use --digits (\d+)", str(refusal.value))[1])).method == "dense"


@pytest.mark.parametrize(
    ("work", "advice"),
    [
        (lambda: ev.power(ev.weighted_game(range(1, 61)), method="enumerate"), "--method auto"),
        (lambda: ev.power(ev.weighted_game(range(1, 61)), check=True), "without --check"),
        (lambda: ev.optimal_quota(range(1, 61), digits=3, method="enumerate"), "--method auto"),
        (lambda: ev.rounding_study(NATIONS, resources=LIMITS), r"use --digits 1-\d"),
        (lambda: ev.design_weights(NATIONS, scale=10**12), "use --scale"),
        (lambda: ev.rounding_effect(NATIONS, digits=3), "fewer members"),
        (lambda: ev.power(ev.rule_game(ev.load({"a": NATIONS[:120], "b": FIFTEEN_DIGITS}), "a>50% or b>50%")), "fewer"),
        (lambda: ev.power(ev.weighted_game([10**4000 + k for k in range(2000)]), "all"), "needs an estimated"),
        (lambda: ev.optimal_quota(range(1, 3000)), "needs an estimated"),
    ],
)
def test_impossible_work_is_refused(work, advice):
    with pytest.raises(ev.LimitError, match=advice):
        work()


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")
def test_the_default_respects_a_cap_on_memory():
    weights = ",".join(str(weight // 10**8) for weight in FIFTEEN_DIGITS)  # a table of about 2.6 GB
    script = 'ulimit -v 2000000; exec "$0" -m exactvote power "$1"'
    done = subprocess.run(["sh", "-c", script, sys.executable, weights], capture_output=True, text=True, timeout=300)
    assert done.returncode == 2
    assert "past --max-memory" in done.stderr
