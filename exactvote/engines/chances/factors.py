"""What the dense and the split form share: members as factors, and the cases that need no variable of their own.

A veto needs none, since a term in which its holder votes no never passes and can be left out. Nor does the rule that
somebody must vote yes, since the few ways to pass without that can be subtracted.
"""

import math
import operator
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from exactvote.model.ballot import ABSENT, NO, VOTES, YES, Ballot, Odds
from exactvote.runtime.deadline import checkpoint

Point: TypeAlias = tuple[int, ...]  # a sum on each axis, none negative
Terms: TypeAlias = dict[Point, int]  # with their coefficients
Axis: TypeAlias = Sequence[tuple[int, int, int]]  # what each vote of each member adds


class Factor(NamedTuple):
    """The members who are alike: each vote takes one of them to the same point, with the same odds."""

    points: tuple[Point, ...]
    odds: Odds
    members: list[int]

    @property
    def of_one(self) -> Terms:
        terms: Terms = defaultdict(int)
        for point, chance in zip(self.points, self.odds):
            terms[point] += chance
        return {point: chance for point, chance in terms.items() if chance} or {self.points[YES]: 0}

    def power(self, count: int) -> Terms:
        """The product of so many members' factors, by the multinomial theorem."""
        (first, chance), *others = self.of_one.items()
        partial = [(tuple(0 for _ in first), 1, count)]  # a point, its coefficient, and the members that are left
        for point, odds in others:
            partial = [term for start in partial for term in _choices(*start, point, odds)]
        terms: Terms = defaultdict(int)
        powers = list(accumulate([chance] * count, operator.mul, initial=1))
        for point, coefficient, left in partial:
            terms[tuple(at + left * step for at, step in zip(point, first))] += coefficient * powers[left]
        return terms

    @property
    def most_terms(self) -> int:
        """Of the product of all its members' factors."""
        count, steps = len(self.members), list(zip(*self.of_one))
        room = math.prod(
            count * (max(own) - min(own)) // (math.gcd(*(at - own[0] for at in own)) or 1) + 1 for own in steps
        )
        return min(room, math.comb(count + len(self.of_one) - 1, count))


def _choices(start: Point, coefficient: int, left: int, step: Point, odds: int) -> list[tuple[Point, int, int]]:
    """Each number of the members that are left who may take this step."""
    checkpoint()
    found = []
    for taken in range(left + 1):
        found.append((tuple(at + taken * own for at, own in zip(start, step)), coefficient, left - taken))
        coefficient = coefficient * odds * (left - taken) // (taken + 1)
    return found


def lowest_sum(axis: Axis) -> int:
    """Points count from here, so that they are never negative."""
    return sum(map(min, axis))


def factors_of(ballot: Ballot, odds: Sequence[Odds], axes: Sequence[Axis]) -> list[Factor]:
    alike = defaultdict(list)
    for member, (own, *values) in enumerate(zip(_without_vetoes(ballot, odds), *axes)):
        alike[tuple(tuple(one[vote] - min(one) for one in values) for vote in VOTES), own].append(member)
    return [Factor(points, own, members) for (points, own), members in alike.items()]


def completed(
    ballot: Ballot, odds: Sequence[Odds], factors: Sequence[Factor], by_factor: Iterable[Sequence[int]]
) -> list[list[int]]:
    """Each member's ways to pass, as `plain.ways` has them, from those that an engine found for each factor."""
    of_member = {member: own for factor, own in zip(factors, by_factor) for member in factor.members}
    ways = [list(of_member[member]) for member in range(ballot.members)]
    if ballot.some_yes:
        # Without a yes vote, a share of the votes cast is met just if no weight was cast at all.
        weights = ballot.further[0].threshold.weights.codes
        silent = [
            own[ABSENT] + (0 if weight else own[NO]) for own, weight in zip(_without_vetoes(ballot, odds), weights)
        ]
        zeros, product = silent.count(0), math.prod(filter(None, silent))
        for own, weight, chance in zip(ways, weights, silent):
            others = 0 if zeros > (not chance) else product // (chance or 1)
            own[ABSENT] -= others
            own[NO] -= 0 if weight else others
    for member in ballot.vetoes:
        ways[member][NO] = 0
    return ways


def _without_vetoes(ballot: Ballot, odds: Sequence[Odds]) -> list[Odds]:
    return [(own[YES], own[ABSENT], 0) if member in ballot.vetoes else own for member, own in enumerate(odds)]
