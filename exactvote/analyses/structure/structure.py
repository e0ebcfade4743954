"""`structure`: from the generating functions under one quota, and otherwise from the table of all outcomes."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from exactvote.analyses.power import check_invariants, require_game
from exactvote.analyses.structure.result import Structure, Trade, listed_by_name
from exactvote.engines import minimal
from exactvote.engines.enumerator.outcomes import Outcomes
from exactvote.exact.reading import to_integer
from exactvote.model.counts import Counts
from exactvote.model.game import Game
from exactvote.model.partners import Pairs, with_partners
from exactvote.model.unions import GroupLike
from exactvote.planner import advice, enclosing, enumeration, results
from exactvote.planner.choice import METHODS, Method, with_second
from exactvote.planner.needs import COUNTS, MINIMAL_COUNTS, Found, plan_needs
from exactvote.planner.plan import Plan, total_cost
from exactvote.planner.resources import DEFAULT, Resources, timed
from exactvote.planner.split import in_integers
from exactvote.runtime import limits
from exactvote.runtime.errors import CheckError, choose, note
from exactvote.runtime.messages import option


class _Shape(NamedTuple):
    minimal: Counts
    fewest: int
    classes: list[list[int]]
    is_complete: bool


@timed
def structure(
    game: Game,
    *,
    list: int | None = None,
    minimal_weights: bool = False,
    apart: Pairs = (),
    pariah: GroupLike = (),
    connected: bool = False,
    method: Method = "auto",
    check: bool = False,
    resources: Resources = DEFAULT,
) -> Structure:
    """A game's minimal winning coalitions and its classes of interchangeable members.

    Args:
        game: Any game.
        list: How many minimal winning coalitions to list.
        minimal_weights: Find whole weights of least sum that give the same game, or prove that no weights do.
            This needs the extra "weights", and goes through all coalitions.
        apart, pariah, connected: Who will not work together, as for `game`.
        method, check, resources: As for `power`.

    Returns:
        A `Structure`, with the number of `minimal_winning` coalitions, the `classes`, and what else was asked for.

    Raises:
        InputError: The game has a float, or the extra for minimal weights is missing.
        LimitError: The work would be past the limits.
        CheckError: With `check`, the second method finds a difference.

    >>> import exactvote as ev
    >>> structure(ev.game([4, 4, 4, 2, 2, 1], quota=12)).minimal_winning
    4
    """
    require_game(game)
    game = with_partners(game, apart, pariah, connected)
    enclosing.require_countable(len(game), "")
    wanted = None if list is None else to_integer(list, option("list"), 0, limits.RANGE_LENGTH)
    plans = [_plan(game, name, resources) for name in with_second(choose("method", method, METHODS), check)]
    if check and not game.weighted_rule:  # the table is the only method, so the plain enumerator confirms its counts
        plans[1] = plan_needs(game, [MINIMAL_COUNTS], "enumerate", resources).then(_only_counts)
    resources.require(
        total_cost(plans).holding(results.lists_bytes(wanted or 0, len(game))),
        f"the structure of {len(game)} members by the {'+'.join(plan.method for plan in plans)} method",
        lambda: _advice(game, check or method != "auto", resources),
    )
    if minimal_weights:
        from exactvote.analyses.structure import weights

        least = weights.plan(game, resources)
        resources.require(least.cost, f"finding minimal weights, which goes through 2^{len(game)} coalitions,")
    shape, *others = [plan.run() for plan in plans]
    if any(
        other != (shape if game.weighted_rule else _only_counts({MINIMAL_COUNTS: shape.minimal})) for other in others
    ):
        raise CheckError(f"the {plans[0].method} and {plans[1].method} methods differ in the game's structure")
    classes = tuple(tuple(game.names[member] for member in group) for group in shape.classes)
    coalitions = None if wanted is None else tuple(islice(listed_by_name(game, classes, resources), wanted))
    result = Structure(
        game,
        shape.minimal.winning,
        shape.minimal.containing,
        shape.fewest,
        classes,
        shape.is_complete,
        coalitions,
        plans[0].method,
        check,
    )
    if not minimal_weights:
        return result
    found = least.run()
    if isinstance(found, Trade):
        return replace(result, weighted=False, trade=found)
    if found.least_sum < sum(found.weights):
        note(f"these weights give the game, but their sum is not proven least; none is below {found.least_sum:,}")
    return replace(
        result, weighted=True, minimal_weights=found.weights, minimal_quota=found.quota, least_sum=found.least_sum
    )


def _plan(game: Game, method: str, resources: Resources) -> Plan[_Shape]:
    rule = game.weighted_rule
    if rule is None or method == "enumerate":
        return enumeration.outcomes(enumeration.of_game(game, method), listings=1).then(_of_outcomes)

    def finish(found: Found) -> _Shape:
        check_invariants(found[COUNTS], game)
        swings, by_swings = found[COUNTS].swings, defaultdict(list)
        order = sorted(range(len(game)), key=swings.__getitem__, reverse=True)
        for member in order:  # under one quota, exactly the interchangeable members have equally many swings
            by_swings[swings[member]].append(member)
        first = next(minimal.minimal_coalitions(in_integers(rule, resources), order))
        return _Shape(found[MINIMAL_COUNTS], len(first), list(by_swings.values()), True)

    return plan_needs(game, [COUNTS, MINIMAL_COUNTS], method, resources).then(finish)


def _only_counts(found: Found) -> _Shape:
    return _Shape(found[MINIMAL_COUNTS], 0, [], False)


def _of_outcomes(table: Outcomes) -> _Shape:
    by_size = table.by_size(table.minimal)
    fewest = next(size for size, counts in enumerate(zip(*by_size)) if any(counts))
    return _Shape(Counts.of_profile(by_size), fewest, table.classes, table.is_complete)


def _advice(game: Game, forced: bool, resources: Resources) -> str:
    return advice.suggestion(len(game), lambda: _plan(game, "auto", resources).cost, lambda: "", forced, resources)
