"""Chances from two halves of the members, each a list of terms, as in `engines.split`.

For each term of one half, the terms of the other with which it passes are found by sorting, and their coefficients are
added up. Weighted with the odds of all members of the half but one, those sums are that member's answers.
"""

import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce

import numpy as np

from exactvote.engines.chances.factors import Axis, Factor, Point, Terms, completed, factors_of, lowest_sum
from exactvote.engines.rules import Indicator
from exactvote.engines.split.arrays import ranked
from exactvote.engines.split.dominance import Corner, reaching
from exactvote.engines.split.half import WORD, Array
from exactvote.model.ballot import Ballot, Criterion, Odds
from exactvote.runtime.deadline import checkpoint


def corners_of(ballot: Ballot) -> tuple[list[Axis], dict[Corner, int]]:
    """The axes, and how often to count the votes that reach each corner, as `rules.as_corners` has them."""
    axes: list[Axis] = list(dict.fromkeys(tuple(criterion.values) for criterion in ballot.criteria))

    def indicator(criterion: Criterion) -> Indicator:
        own = tuple(criterion.values)
        quota = min(max(0, criterion.least - lowest_sum(own)), sum(map(max, own)) - lowest_sum(own) + 1)
        return Indicator({tuple(quota if axis == own else 0 for axis in axes): 1})

    return axes, ballot.evaluate(indicator).corners


def halves(factors: Sequence[Factor]) -> tuple[list[Factor], list[Factor]]:
    """With about equally many terms."""
    sides, terms = (list[Factor](), list[Factor]()), [1, 1]
    for factor in sorted(factors, key=lambda own: own.most_terms, reverse=True):
        side = terms[1] < terms[0]
        sides[side].append(factor)
        terms[side] *= factor.most_terms
    return sides


def ways(ballot: Ballot, odds: Sequence[Odds]) -> list[list[int]]:
    """As `plain.ways`."""
    axes, corners = corners_of(ballot)
    left, right = halves(factors_of(ballot, odds, axes))
    kinds = [np.int64 if sum(map(max, axis)) - lowest_sum(axis) < WORD else object for axis in axes]
    sides = [(own, other) for own, other in ((left, right), (right, left)) if own]
    by_factor = (found for own, other in sides for found in _answers(own, _partners(other, corners, kinds)))
    return completed(ballot, odds, [*left, *right], by_factor)


def _partners(
    half: Sequence[Factor], corners: Mapping[Corner, int], kinds: Sequence[type]
) -> Callable[[Sequence[Sequence[Point]]], Array]:
    """A function from some points of each factor of the other half to a table: for each choice of one point a factor,
    the sum of the coefficients of this half's terms with which it passes."""
    products = [factor.power(len(factor.members)) for factor in half]
    kind = np.int64 if math.prod(sum(terms.values()) or 1 for terms in products) < WORD else object
    lists = [np.array(list(terms.values()), kind) for terms in products]
    coefficients = reduce(lambda table, own: np.outer(table, own).ravel(), lists, np.ones(1, kind))
    theirs = list(map(ranked, _sums([list(terms) for terms in products], kinds)))

    def table(points: Sequence[Sequence[Point]]) -> Array:
        found = reaching(coefficients[:, None], theirs, _sums(points, kinds), corners)
        return found.reshape([len(own) for own in points]).astype(object)

    return table


def _sums(points: Sequence[Sequence[Point]], kinds: Sequence[type]) -> list[Array]:
    """On each axis, for each choice of one of each factor's points."""
    sums: list[Array] = [np.zeros(1, kind) for kind in kinds]
    for own in points:
        checkpoint()
        sums = [np.add.outer(before, np.array(added, before.dtype)).ravel() for before, added in zip(sums, zip(*own))]
    return sums


def _answers(half: Sequence[Factor], partners: Callable[[Sequence[Sequence[Point]]], Array]) -> Iterator[list[int]]:
    """For each factor, the ways to pass with each vote of one of its members."""
    products = [factor.power(len(factor.members)) for factor in half]
    points = [list(terms) for terms in products]
    table = partners(points)
    for at, factor in enumerate(half):
        rest = factor.power(len(factor.members) - 1)
        with_vote = [[tuple(map(operator.add, point, own)) for point in rest] for own in factor.points]
        known = dict(zip(points[at], _over_the_others(table, products, at)))
        # A vote that the member never casts leads to points that are no terms.
        if missing := sorted(set().union(*with_vote) - set(known)):
            further = partners([*points[:at], missing, *points[at + 1 :]])
            known.update(zip(missing, _over_the_others(further, products, at)))
        yield [sum(count * known[point] for point, count in zip(own, rest.values())) for own in with_vote]


def _over_the_others(table: Array, products: Sequence[Terms], kept: int) -> list[int]:
    """Sum over the points of every factor but one, each weighted with its coefficient."""
    for at in reversed(range(len(products))):
        checkpoint()
        if at != kept:
            table = np.tensordot(table, np.array(list(products[at].values()), object), (at, 0))
    sums: list[int] = table.tolist()
    return sums
