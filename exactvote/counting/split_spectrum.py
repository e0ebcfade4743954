"""The games at all quotas of one weight vector, from the split form.

Terms are ordered by word-sized keys. Where keys are only approximate, the few coalitions within their
error of a decision are listed and put in exact order.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from exactvote.counting import branch
from exactvote.counting.half import Array, term_counts
from exactvote.counting.selection import least_sigma
from exactvote.counting.split import Split, Window
from exactvote.counting.split import cost as split_cost
from exactvote.exact.real import floor_scaled
from exactvote.exact.weights import Keys, Weights
from exactvote.model.condition import Threshold
from exactvote.model.counts import Counts
from exactvote.model.target import Target
from exactvote.runtime.resources import Cost, Resources

_FEW_PAIRS = 4_096  # so few are listed outright, which needs no compiled kernel


class SplitSpectrum:
    method = "split"

    def __init__(self, weights: Weights, member_quota: int, resources: Resources) -> None:
        self.weights, self.member_quota, self.resources = weights, member_quota, resources
        self.kinds = list(zip(weights.coefficients, weights.radicands or weights.coefficients))

    @cached_property
    def keys(self) -> Keys:
        return self.weights.keys()

    @cached_property
    def split(self) -> Split:
        return Split(self.keys.values, self.kinds)

    def lookup_cost(self, quotas: int) -> Cost:
        return split_cost(self.kinds, 1, quotas * (3 + self.member_quota / 2)) + Cost(len(self.kinds) * 1e-4, 0)

    def search_cost(self) -> Cost:
        pairs, n = math.prod(term_counts(self.kinds)), len(self.kinds)
        if self._lists_all():
            return self.lookup_cost(1) + Cost(pairs * n * 2e-6, pairs * n * (100 + n))
        return self.lookup_cost(1) + branch.cost(term_counts(self.kinds), n, self.member_quota)

    def ends(self, threshold: Threshold) -> tuple[int, int] | None:
        if not self.keys.slack:
            below, upto = self.split.neighbours(threshold.least_code(), self.member_quota)
            return None if upto is None else (below or 0, upto)
        order = self._around(floor_scaled(threshold.quota, self.keys.scale))
        at = bisect_left(order, True, key=lambda code: threshold.met_by(self.weights.value(code)))
        return None if at == len(order) else (order[at - 1] if at else 0, order[at])

    def below(self, upto: int) -> int:
        if not self.keys.slack:
            return self.split.neighbours(upto, self.member_quota)[0] or 0
        order = self._around(self._key(upto))
        return order[at - 1] if (at := order.index(upto)) else 0

    def counts(self, uptos: Sequence[int]) -> list[Counts]:
        if not self.keys.slack:
            return [self.split.count(upto, self.member_quota) for upto in uptos]
        return [self._games(self._key(upto) - self.keys.slack, self._key(upto) + 1)[upto] for upto in uptos]

    def optimal(self, target: Target, least_winning: int) -> list[tuple[int, Counts]]:
        if self._lists_all():
            windows = [(0, self.split.total + 1)]
        else:
            search = branch.Search(self.keys, self.kinds, self.weights.total, self.member_quota, target, least_winning)
            windows = search.windows(self.split, self.resources)
        games = {upto: counts for window in windows for upto, counts in self._games(*window).items()}
        return least_sigma(games, self.weights, target, least_winning)

    def _lists_all(self) -> bool:
        return math.prod(term_counts(self.kinds)) <= _FEW_PAIRS or len(self.kinds) > branch.MOST_MEMBERS

    def _key(self, code: int) -> int:
        return floor_scaled(self.weights.value(code), self.keys.scale)

    def _window(self, low: int, high: int) -> Window:
        window = self.split.window(low, high)
        self.resources.require(
            window.listing_cost,
            f"ordering {window.size:,} coalitions whose weights agree to 17 digits",
            lambda: "round the weights with --digits",
        )
        return window

    def _around(self, key: int) -> list[int]:
        """In exact order, coalition weights that include the two next to a weight with this key."""
        slack = self.keys.slack
        below, _ = self.split.neighbours(key - slack, self.member_quota)
        _, above = self.split.neighbours(key + 1, self.member_quota)
        window = self._window((key if below is None else below) - slack, (key if above is None else above) + slack + 1)
        return self.weights.ascending(window.sums(window.pairs(self.member_quota), self.weights.codes))

    def _games(self, low: int, high: int) -> dict[int, Counts]:
        """The game at each coalition weight with a key in [low, high).

        It is right for every weight that outweighs all keys below the window and none above it.
        """
        if not self.keys.slack and high - low == 1:
            found = self.split.neighbours(low, self.member_quota)[1] == low
            return {low: self.split.count(low, self.member_quota)} if found else {}
        window = self._window(low, high)
        pairs = window.pairs(self.member_quota)
        ways = (self.split.left.ways[pairs[0]] * self.split.right.ways[pairs[1]]).astype(object)[:, None]
        sizes = np.array([len(group) for group in window.groups], object)
        gains: dict[int, Array] = defaultdict(lambda: np.zeros(len(sizes) + 1, object))
        for code, gain in zip(
            window.sums(pairs, self.weights.codes), np.hstack([ways * window.taken(pairs) // sizes, ways])
        ):
            gains[code] += gain
        place = {member: at for at, group in enumerate(window.groups) for member in group}
        base = self.split.count(high, self.member_quota)
        running = np.array([*(base.containing[group[0]] for group in window.groups), base.winning], object)
        columns = [place[member] for member in range(len(place))]
        games = {}
        for code in reversed(self.weights.ascending(gains)):
            running += gains[code]
            games[code] = Counts(running[-1], tuple(running[columns]))
        return games
