"""A vote in which members may say yes, say no or stay away: when it passes, and how likely each member's choice is."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from typing import NamedTuple, TypeAlias, TypeVar

from exactvote.exact.real import Number
from exactvote.exact.weights import Weights
from exactvote.model.condition import Condition, Threshold, head_count

Truth = TypeVar("Truth")
YES, ABSENT, NO = VOTES = range(3)
Odds: TypeAlias = tuple[int, int, int]  # whole numbers in proportion to a member's chances of the three votes


class Criterion(NamedTuple):
    """It is met if `yes` times the weight of the yes votes, plus `no` times that of the no votes, meets a quota.

    Two thirds of the votes cast is 1·yes − 2·no ≥ 0, and a quorum is 1·yes + 1·no ≥ Q.
    """

    threshold: Threshold
    yes: int = 1
    no: int = 0

    @property
    def values(self) -> list[tuple[int, int, int]]:
        """What each vote of each member adds to the sum, in whole numbers. The weights must be rational."""
        return [(self.yes * code, 0, self.no * code) for code in self.threshold.weights.codes]

    @property
    def least(self) -> int:
        """The least such sum that meets it."""
        return self.threshold.least_code()


@dataclass(frozen=True)
class Ballot:
    """A proposal passes if it has a yes vote and all of these hold.

    Attributes:
        rule: On the yes votes; None if a share of the votes cast has taken its place.
        further: That share, and the quorums.
        vetoes: The members of whom none may vote no.
    """

    members: int
    rule: Condition | None
    further: tuple[Criterion, ...] = ()
    vetoes: frozenset[int] = frozenset()

    def evaluate(self, test: Callable[[Criterion], Truth], also: Sequence[Criterion] = ()) -> Truth:
        """Join what `test` says of the rule's and the further criteria, for any values that have `&` and `|`."""
        of_rule = [] if self.rule is None else [self.rule.evaluate(lambda part: test(Criterion(part)))]
        return reduce(operator.and_, [*of_rule, *map(test, (*self.further, *also))])

    @cached_property
    def criteria(self) -> tuple[Criterion, ...]:
        of_rule = () if self.rule is None else map(Criterion, self.rule.thresholds())
        return tuple(dict.fromkeys((*of_rule, *self.further)))

    @property
    def no_veto(self) -> list[Criterion]:
        """The vetoes as a criterion, if there are any."""
        heads = Weights(tuple(int(member in self.vetoes) for member in range(self.members)))
        return [Criterion(Threshold(heads, Fraction(0)), 0, -1)] if self.vetoes else []

    @property
    def some_yes(self) -> list[Criterion]:
        """That there is a yes vote, as a criterion, unless the others imply it."""
        is_met_by_nobody = self.evaluate(lambda criterion: criterion.threshold.met_by(Fraction(0)))
        return [Criterion(Threshold(head_count(self.members), Fraction(1)))] if is_met_by_nobody else []


def of_votes_cast(weights: Weights, share: Fraction, strict: bool) -> Criterion:
    """yes ≥ s·(yes + no) is (1 − s)·yes − s·no ≥ 0."""
    return Criterion(Threshold(weights, Fraction(0), strict), share.denominator - share.numerator, -share.numerator)


def quorum_of(weights: Weights, quorum: Number, counts_no: bool) -> Criterion:
    return Criterion(Threshold(weights, quorum), 1, int(counts_no))


@dataclass(frozen=True)
class Behaviour:
    """Member i takes part with the chance `turnout[i]`, and then votes yes with the chance `yes[i]`.

    With a `correlation`, all have one chance of yes, which is drawn from the beta distribution with that mean.
    """

    yes: tuple[Fraction, ...]
    turnout: tuple[Fraction, ...]
    correlation: Fraction = Fraction(0)

    @property
    def is_alike(self) -> bool:
        return len(set(self.yes)) == len(set(self.turnout)) == 1

    def odds(self, yes: Fraction | None = None) -> list[Odds]:
        """Of independent votes; with this chance of yes for all, if one is given."""
        both = list(zip(self.yes if yes is None else [yes] * len(self.yes), self.turnout))
        found = {}
        for own, turnout in set(both):
            chances = turnout * own, 1 - turnout, turnout * (1 - own)
            whole = math.lcm(*(chance.denominator for chance in chances))
            found[own, turnout] = int(chances[YES] * whole), int(chances[ABSENT] * whole), int(chances[NO] * whole)
        return [found[kind] for kind in both]

    def moments(self) -> list[Fraction]:
        """For each k, the chance that k given members who take part all vote yes. All must have one chance of yes.

        After j of them have, the next does with the chance (mean·(1 − R) + j·R) / (1 − R + j·R), as in Pólya's urn.
        """
        mean, rest, found = self.yes[0], 1 - self.correlation, [Fraction(1), self.yes[0]]
        for drawn in range(1, len(self.yes)):
            found.append(found[-1] * (mean * rest + drawn * self.correlation) / (rest + drawn * self.correlation))
        return found


class Passing(NamedTuple):
    """The chance that a proposal passes; and for each member, that chance were it to cast each of the three votes."""

    overall: Fraction
    by_vote: Sequence[tuple[Fraction, ...]]


def passing(odds: Sequence[Odds], ways: Sequence[Sequence[int]]) -> Passing:
    """From each member's `ways`: for each of its votes, the multiplied odds of the others' votes that pass."""
    whole = math.prod(map(sum, odds))
    keys = [(sum(own), *found) for own, found in zip(odds, ways)]
    chances = {key: tuple(Fraction(count, whole // key[0]) for count in key[1:]) for key in set(keys)}
    return Passing(Fraction(sum(map(operator.mul, odds[0], ways[0])), whole), [chances[key] for key in keys])
