"""The chance of being pivotal in a random order (Shapley and Shubik 1954).

It is Σ_s η_i(s)·(s − 1)!(n − s)!/n!, where η_i(s) counts the winning coalitions of s members that
need i: those that hold i, less the winning ones of s − 1 members that do not.
"""

import math
import operator
from fractions import Fraction

from exactvote.analysis.indices import Index, Values
from exactvote.model.counts import Tally


def shapley_shubik(tally: Tally) -> Values:
    n = len(tally.containing)
    whole = math.lcm(*range(1, n + 1))  # a multiple of every n·C(n − 1, s)
    orders = [0, *(whole // (n * math.comb(n - 1, others)) for others in range(n)), 0]
    factors = list(map(operator.add, orders, orders[1:]))
    base = sum(map(operator.mul, orders[1:], tally.winning))
    rows = [tuple(row) for row in tally.containing]
    values = {row: Fraction(sum(map(operator.mul, factors, row)) - base, whole) for row in set(rows)}
    return tuple(values[row] for row in rows)


INDICES = (
    Index(
        "shapley_shubik", "Shapley-Shubik", "sizes", shapley_shubik, ("ssi", "ss", "sspi", "shapley", "phi", "φ"), True
    ),
)
