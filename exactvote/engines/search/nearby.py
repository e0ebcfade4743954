"""One search for several weight vectors that nearly agree, such as the fine levels of a rounding study.

The vectors share keys: as a share of its vector's total, each coalition weighs from its key to its key plus the
slack. So in any of them, the game at the quota t holds the coalitions whose key is at least t, and none whose key
is below t − slack. The bounds of `branch_kernels` hold for every game between two cuts, in whatever order its
coalitions join. A range of cuts from `low` to `high` therefore speaks for the quotas from low + slack to below high.

The result is a `Bracket`. Each vector's own search then has little left to do.
"""

import math
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import NamedTuple

from exactvote.engines.search.branch import Bracket, BranchAndBound, Range, Step, range_between
from exactvote.engines.search.states import Cut
from exactvote.engines.split.half import term_counts
from exactvote.exact.formula import floor_scaled
from exactvote.exact.weights import Keys, Weights
from exactvote.model.target import Target
from exactvote.runtime.parallel import Workers

_SCALE = 1 << 60  # the key of a vector's total
_NARROWEST = 64  # slacks; a range of that width is left to the vectors' own searches
_TERMS_A_PAIR = 4  # vectors are near while the slack hides at most one pair of terms for so many terms
_ROOM = 4  # standard deviations of the effect that the hidden coalitions have on the distance


class Family(NamedTuple):
    """Keys that fit several vectors, and for each member a number that it shares with its equals in all of them."""

    keys: Keys
    kinds: list[int]

    @staticmethod
    def of(vector: Weights) -> "Family":
        scale = _SCALE / vector.total
        return _family([floor_scaled(value, scale) for value in vector.values], vector.kinds)

    def joined(self, vector: Weights) -> "Family":
        other = Family.of(vector)
        return _family(list(map(min, self.keys.values, other.keys.values)), list(zip(self.kinds, other.kinds)))

    @property
    def is_near(self) -> bool:
        """Whether one search for all is of use. Coalition weights are roughly normal, and thickest at half."""
        terms, deviation = term_counts(self.kinds), math.hypot(*self.keys.values) / 2
        hidden = math.prod(terms) * self.keys.slack / (math.sqrt(2 * math.pi) * deviation + 1)
        return hidden * _TERMS_A_PAIR <= sum(terms)

    def bracket(self, member_quota: int, target: Target, least_winning: int, workers: Workers) -> Bracket | None:
        """None if no game has so many winning coalitions."""
        return _SharedSearch(self.keys, self.kinds, member_quota, target, least_winning).bracket(workers)


def _family(values: Sequence[int], kinds: Sequence[Hashable]) -> Family:
    slack = _SCALE - sum(values)  # no member weighs less than its key, so no coalition gains more than all do
    numbers = {kind: number for number, kind in enumerate(kinds)}
    return Family(Keys(tuple(values), Fraction(_SCALE), slack), [numbers[kind] for kind in kinds])


class _SharedSearch(BranchAndBound):
    """Its `best` is only a guess at a distance that every vector reaches. The bracket names it, to be checked."""

    def bracket(self, workers: Workers) -> Bracket | None:
        whole = range_between(self._cut(_SCALE // 2 - self.keys.slack), self._cut(_SCALE + 1))
        kept = [part for part in self._search(whole, workers) if self._next_step(part.low, part.high)]
        if not kept:
            return None
        lower, upper = min(part.low.key for part in kept), max(part.high.key for part in kept)
        return Bracket(Fraction(lower, _SCALE), Fraction(upper, _SCALE), self.best)

    def _clean(self, key: int, direction: int, low: float, high: float) -> Cut | None:
        """Any cut will do, since none is taken for a game."""
        return self._cut(key) if low < key < high else None

    def _divide(self, low: Cut, high: Cut, best: float, step: Step) -> list[Cut] | None:
        is_narrow = high.key - low.key <= _NARROWEST * self.keys.slack
        return None if is_narrow else super()._divide(low, high, best, step)

    def _between(self, cuts: list[Cut]) -> list[Range]:
        """Where a range is divided, its parts overlap by the slack."""
        if len(cuts) < 3:
            return [range_between(*cuts)] if cuts else []
        low, middle, high = cuts
        before = self._cut(max(low.key, middle.key - self.keys.slack))
        hidden, swings = abs(before.state.winning - middle.state.winning), float(middle.state.swings.sum())
        if swings > 0:  # each vector has a game between those two cuts
            self.best = min(self.best, self._achieved(middle) + _ROOM * math.sqrt(hidden + 1) / swings)
        return [range_between(low, middle), range_between(before, high)]
