"""The definitions, written as plainly as possible and without exactvote: the tests' source of expected values.

Irrational numbers are fractions good to 400 digits. Values closer than `TIE` count as equal, which is
far below any true difference between the tests' inputs.
"""

import json
import math
from fractions import Fraction
from itertools import combinations
from pathlib import Path

TIE = Fraction(1, 10**350)


def reference(name):
    return json.loads((Path(__file__).with_name("reference") / f"{name}.json").read_text())


def coalitions(n):
    return [frozenset(members) for size in range(n + 1) for members in combinations(range(n), size)]


def root_shares(populations):
    roots = [math.isqrt(int(population * 10**800)) for population in populations]
    return [Fraction(root, sum(roots)) for root in roots]


def rounded(shares, scale):
    return [math.floor(share * scale + Fraction(1, 2) + TIE) for share in shares]


def winners(weights, quota, member_quota=0):
    return {
        members
        for members in coalitions(len(weights))
        if sum(weights[i] for i in members) >= quota - TIE and len(members) >= member_quota
    }


def swings(won, n):
    return tuple(sum(i in members and members - {i} not in won for members in won) for i in range(n))


def indices(won, n):
    critical = {members: [i for i in members if members - {i} not in won] for members in won}
    minimal = [members for members in won if len(critical[members]) == len(members)]
    eta, members = swings(won, n), range(n)

    def normalised(scores):
        return tuple(Fraction(score) / sum(scores) for score in scores)

    def orders(size):
        return Fraction(math.factorial(size - 1) * math.factorial(n - size), math.factorial(n))

    return {
        "swings": eta,
        "banzhaf": normalised(eta),
        "banzhaf_absolute": tuple(Fraction(count, 2 ** (n - 1)) for count in eta),
        "shapley_shubik": tuple(sum(orders(len(c)) for c in won if i in critical[c]) for i in members),
        "coleman_prevent": tuple(Fraction(count, len(won)) for count in eta),
        "coleman_initiate": tuple(Fraction(count, 2**n - len(won)) for count in eta),
        "rae": tuple(Fraction(sum((i in c) == (c in won) for c in coalitions(n)), 2**n) for i in members),
        "johnston": normalised([sum(Fraction(1, len(critical[c])) for c in won if i in critical[c]) for i in members]),
        "deegan_packel": normalised([sum(Fraction(1, len(c)) for c in minimal if i in c) for i in members]),
        "public_good": normalised([sum(i in c for c in minimal) for i in members]),
    }


def variance(shares, eta):
    """σ²."""
    return sum((share - Fraction(count, sum(eta))) ** 2 for share, count in zip(shares, eta)) / len(eta)


def steps(weights, member_quota=0):
    """Every interval as (above, upto, winning, swings), from the lowest up."""
    n = len(weights)
    totals = {c: sum(weights[i] for i in c) for c in coalitions(n) if len(c) >= member_quota}
    found, above = [], 0
    for upto in sorted(set(totals.values())):
        if upto > above + TIE:
            won = {c for c, total in totals.items() if total >= upto - TIE}
            found.append((above, upto, len(won), swings(won, n)))
            above = upto
    return found


def optimal_steps(weights, shares, member_quota=0, floor=0):
    half, fewest = Fraction(sum(weights)) / 2 + TIE, floor * 2 ** len(weights)
    scored = [(variance(shares, s[3]), s) for s in steps(weights, member_quota) if s[1] > half and s[2] >= fewest]
    least = min((score for score, _ in scored), default=0)
    return [step for score, step in scored if score <= least + TIE]


def close(exact, expected):
    return expected - TIE <= exact <= expected + TIE
