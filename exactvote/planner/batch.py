"""One plan for many small games."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from exactvote.engines import batch
from exactvote.model.condition import IntegerGame
from exactvote.model.counts import coalitions
from exactvote.model.game import Game
from exactvote.planner.costs import Batch
from exactvote.planner.needs import COUNTS, SIZES, Found, Need
from exactvote.planner.plan import Plan
from exactvote.planner.resources import Cost

_FEWEST = 8  # games of one size; fewer are not worth an array


def plan_batch(games: Sequence[Game], needs: Iterable[Need[Any]]) -> Plan[dict[int, Found]]:
    """The counts of those games, by their places, that can be counted together. The others need plans of their own."""
    by_members: dict[int, dict[int, IntegerGame]] = defaultdict(dict)
    for place, game in enumerate(games if set(needs) <= {COUNTS, SIZES} else ()):
        rule = game.weighted_rule if len(game) <= batch.MOST_MEMBERS else None
        if rule and rule.threshold.weights.is_rational and sum(rule.threshold.weights.codes) <= batch.MOST_WEIGHT:
            by_members[len(game)][place] = rule.in_integers()
    batches = {members: alike for members, alike in by_members.items() if len(alike) >= _FEWEST}

    def run() -> dict[int, Found]:
        tallies = (both for alike in batches.values() for both in zip(alike, batch.tallies(list(alike.values()))))
        return {place: {SIZES: tally, COUNTS: tally.total()} for place, tally in tallies}

    cells = sum(len(alike) * members * coalitions(members) for members, alike in batches.items())
    return Plan("enumerate", Cost(cells * Batch.CELL_SECONDS, Batch.CALL_BYTES), run)
