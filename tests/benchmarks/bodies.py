"""Seeded bodies with the shape of real ones."""

import random

import exactvote as ev


def populations(members, low=5.6, high=7.9):
    """Log-uniform between 10^low and 10^high; by default the range of the EU's members."""
    chance = random.Random(members)
    return [int(10 ** chance.uniform(low, high)) for _ in range(members)]


def imf_votes(path):
    """190 members with about five million votes, a sixth of them with the largest."""
    if path:
        return [int(votes) for votes in ev.load(path).column("votes")]
    chance = random.Random(190)
    return [831_000, *(1460 + min(320_000, int(chance.lognormvariate(8.5, 1.85))) for _ in range(189))]


def un_populations(path):
    return [int(count) for count in ev.load(path).column("population")] if path else populations(193, 4, 9.15)


def inline(values):
    return ",".join(map(str, values))
