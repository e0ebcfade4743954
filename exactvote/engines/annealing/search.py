"""Many chains of annealing, of which the best finds get further turns.

First the error is fed back into the weights, which gives ideal ones that need not be whole. How well those can be
rounded depends on the total, and by luck, so short chains then try many totals. In each later round fewer of the best
finds get longer chains. The chains are fixed by the seed before they run, so threads do not change the result.
"""

import math
import random
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from exactvote.engines.annealing.terms import RELATIVE, Aim, Style
from exactvote.model.apportion import apportioned
from exactvote.runtime.parallel import Workers, run_all

_FEEDBACK_ROUNDS = 24
_FIRST_SLACKS = (0.5, 0.44, 0.38, 0.32, 0.25)  # shares of the total, if the quota is free
_SURVIVORS = (96, 64, 48, 32, 24, 16, 12)  # in each round after the first, which has a third of the budget
_SHORT = 80  # steps for each group, in a chain of the first round
_MOST_CELLS = 10**9  # that one chain may change, so that a deadline is not kept waiting
_FINE = 1 << 50


class Find(NamedTuple):
    """The better find is the smaller."""

    faults: float
    error: float
    weights: tuple[int, ...]  # one for each group
    slack: int


def search(aim: Aim, budget: int, seed: int, keep: int, workers: Workers) -> list[Find]:
    """The best finds among about `budget` plans."""
    chance, groups = random.Random(seed), len(aim.sizes)
    most = aim.least_total + len(aim.slacks) - 1
    ideals = [(slack, _ideal(aim, most, slack)) for slack in (_FIRST_SLACKS if aim.is_quota_free else [1.0])]
    # Equal weights leave nobody a dummy, and give a veto only if all weights do.
    equal = [float(share > 0) for share in aim.shares]
    starts = [_start(aim, equal, aim.least_total, 1.0), _start(aim, aim.shares.tolist(), most, ideals[0][0])]
    steps = min(_SHORT * groups, max(1, budget // 12))
    for _ in range(max(2, budget // 3 // steps)):
        # Most totals are near the greatest, where rounding costs least. A quarter are of any size.
        part = math.prod(chance.random() for _ in range(2))
        slack, ideal = chance.choice(ideals)
        total = int(most * (part if chance.randrange(4) == 0 else 1 - part * chance.random() * 0.9))
        starts.append(_start(aim, ideal, max(total, aim.least_total), slack))
    finds = _round(aim, starts, steps, chance, workers)
    longest = max(1, _MOST_CELLS // (int(aim.slacks[-1] + 1) * aim.terms.shape[1]))
    each = 2 * budget // 3 // len(_SURVIVORS)
    for number, count in enumerate(_SURVIVORS, 1):
        workers.report(budget // 3 + (number - 1) * each, budget)
        count = max(1, min(count, each // (4 * steps)))
        chains = max(count, math.ceil(each / longest))
        starts = [finds[at % min(count, len(finds))] for at in range(chains)]
        finds = sorted({*finds[:count], *_round(aim, starts, each // chains, chance, workers)})
    workers.report(budget, budget)
    return finds[:keep]


def _round(aim: Aim, starts: Sequence[Find], steps: int, chance: random.Random, workers: Workers) -> list[Find]:
    chains = [(start, _style(aim, start, steps, chance)) for start in starts]
    return sorted(set(run_all(partial(_chain, aim), chains, workers.threads)))


def _style(aim: Aim, start: Find, steps: int, chance: random.Random) -> Style:
    """In g dimensions, a heat near 1/g keeps a chain just moving. The steps are as long as the error suggests."""
    heat = (0.7 + 0.8 * chance.random()) / len(aim.sizes)
    votes = start.weights[-1] if aim.measure == RELATIVE else sum(start.weights)
    reach = max(2, int(min(start.error, 1.0) * votes).bit_length() + 1) if start.error < math.inf else 3
    return Style(
        steps,
        1 + chance.getrandbits(62),
        1 + chance.randrange(reach),
        heat,
        heat * chance.choice((0.1, 0.5, 0.8)),
        chance.choice((0.0, 0.5, 1.0)),
    )


def _chain(aim: Aim, chain: tuple[Find, Style]) -> Find:
    from exactvote.engines.annealing.kernels import anneal

    (start, style), power = chain, np.empty(len(aim.sizes))
    weights = np.array(start.weights, np.int64)
    faults, error, slack = anneal(weights, start.slack, aim, style, power)
    return Find(faults, error, tuple(weights.tolist()), slack)


def _start(aim: Aim, shares: Sequence[float], total: int, slack: float) -> Find:
    """Whole weights near these shares, with a vote for everybody who has a population. It has not been judged yet."""
    total = total if aim.is_total_free else aim.least_total + len(aim.slacks) - 1
    sizes, voting = aim.sizes.tolist(), [at for at, share in enumerate(aim.shares) if share]
    sizes = [sizes[at] for at in voting]
    above_one = [max(1, int((shares[at] * total - 1) * _FINE)) for at in voting]
    spare = total - sum(sizes)
    further = apportioned(above_one, sizes, spare) if spare >= sizes[-1] else (0,) * len(sizes)
    total = sum(size * (1 + own) for size, own in zip(sizes, further))
    weights = (0,) * (len(shares) - len(voting)) + tuple(1 + own for own in further)
    most = int(aim.slacks[total - aim.least_total])
    return Find(math.inf, math.inf, weights, min(most, int(slack * total)) if aim.is_quota_free else most)


def _ideal(aim: Aim, total: int, slack: float) -> list[float]:
    """Shares of the weight, scaled again and again by the root of each group's target over its power."""
    from exactvote.engines.annealing.kernels import anneal

    shares, sizes, power = aim.shares.tolist(), aim.sizes.tolist(), np.empty(len(aim.sizes))
    best, most = (math.inf, math.inf, shares), min(slack, int(aim.slacks[-1]) / total)
    for _ in range(_FEEDBACK_ROUNDS):
        for _ in range(_FEEDBACK_ROUNDS if aim.no_veto else 1):
            shares = [min(share, 0.995 * most) for share in shares] if aim.no_veto and most else shares
            whole = math.fsum(share * size for share, size in zip(shares, sizes))
            shares = [share / whole for share in shares]
        start = _start(aim, shares, total, slack)
        faults, error, _ = anneal(np.array(start.weights, np.int64), start.slack, aim, Style(0, 1), power)
        best = min(best, (faults, error, shares))
        ratios = (min(max(target / own, 0.25), 4.0) if own > 0 else 2.0 for target, own in zip(aim.shares, power))
        shares = sorted(share * math.sqrt(ratio) for share, ratio in zip(shares, ratios))
    return list(best[2])
