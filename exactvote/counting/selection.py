"""The last step of a search: among exactly counted games, those with the least σ."""

import math
from bisect import bisect_left
from collections.abc import Mapping

from exactvote.exact.weights import Weights
from exactvote.model.counts import Counts
from exactvote.model.target import Target


def least_sigma(
    games: Mapping[int, Counts], weights: Weights, target: Target, least_winning: int
) -> list[tuple[int, Counts]]:
    """The optimal ones of these games, which are keyed by their interval's upper end; lowest first."""
    order = weights.ascending(upto for upto, counts in games.items() if counts.winning >= least_winning)
    order = order[bisect_left(order, True, key=lambda upto: weights.value(upto) > weights.total / 2) :]
    if len(order) > 1:
        # Both vectors have length at most 1 and each entry is within a relative 2^-52, so a float
        # distance is within 2^-48 of the true one. The margin is twice that and more.
        rough = [math.dist(_banzhaf(games[upto]), target.floats) for upto in order]
        reach = min(rough) + 2.0**-44
        sigmas = {upto: target.sigma(games[upto].swings) for upto, at in zip(order, rough) if at <= reach}
        least = min(sigmas.values())
        order = [upto for upto, sigma in sigmas.items() if sigma == least]
    return [(upto, games[upto]) for upto in order]


def _banzhaf(counts: Counts) -> list[float]:
    swings = counts.swings
    total = sum(swings)
    return [swing / total for swing in swings]
