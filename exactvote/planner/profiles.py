"""Plans for what takes many tallies: minimal coalitions, critical members, and values with unions.

All are for one quota on whole weights, and perhaps a member quota. `engines.bands` explains the bands.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from exactvote.engines import bands
from exactvote.engines.bands import Band, WeightRange
from exactvote.engines.dense.all_bands import AllBands
from exactvote.engines.unions import Bloc, within_union
from exactvote.model.condition import IntegerGame
from exactvote.model.counts import ByWeight, Counts, Profile, Tally
from exactvote.model.unions import Unions, Voting
from exactvote.planner import choice, dense, split
from exactvote.planner.costs import Profiles
from exactvote.planner.plan import Plan, cheapest, priced_by_sample
from exactvote.planner.resources import Cost, Resources, integer_bytes

_MOST_WEIGHTS = 100_000  # of minimal coalitions, if there is to be a tally at each


def sizes(game: IntegerGame, method: str, resources: Resources) -> Plan[Tally]:
    """The winning coalitions by size: all, and those that hold each member."""

    def finish(found: list[Tally]) -> Tally:
        for row in (found[0].winning, *found[0].containing):
            row[: game.member_quota] = [0] * game.member_quota
        return found[0]

    return choice.tally(game.weights, [1] * len(game.weights), [game.quota], method, resources).then(finish)


def minimal_counts(game: IntegerGame, method: str, resources: Resources) -> Plan[Counts]:
    """The minimal winning coalitions: all, and those that hold each member."""
    if game.member_quota:
        return minimal(game, method, resources).then(Counts.of_profile)
    return _minimal_by_weight_alone(game, 0, method, resources).then(Tally.total)


def minimal(game: IntegerGame, method: str, resources: Resources) -> Plan[Profile]:
    """For each member and size, the minimal winning coalitions that hold the member."""
    return _with_member_quota(_minimal_by_weight_alone(game, 1, method, resources), game, method, resources)


def critical(game: IntegerGame, method: str, resources: Resources) -> Plan[Profile]:
    """For each member and k, the winning coalitions with k critical members, this member among them."""
    simple, n = bands.capped(game), len(game.weights)

    def of_band(band: Band, within: Resources) -> Plan[Tally]:
        question = bands.critical_in(band, simple)
        seconds = (sum(question.tags) + n) * len(set(simple.weights)) * Profiles.BAND_SECONDS
        return choice.reduced(question, method, within).beside(Cost(seconds, 0))

    plans = [_band_by_band(simple.weights, of_band, n + 1, resources)]
    if method != "split" and not game.member_quota:
        plans.append(dense.all_bands(AllBands(simple.weights, game.quota, 1, with_light=True), resources))
    return _with_member_quota(cheapest(plans, resources), game, method, resources, larger_only=True)


def shift_minimal(game: IntegerGame, method: str, resources: Resources) -> Plan[Profile]:
    """For each member and size, the shift-minimal coalitions that hold the member."""
    counts, planners = (
        choice.count(game, method, resources),
        {"dense": dense.shift_minimal, "split": split.shift_minimal},
    )
    return cheapest(
        [planner(game, counts) for name, planner in planners.items() if method in ("auto", name)], resources
    )


def minimal_by_weight(game: IntegerGame, method: str, resources: Resources) -> Plan[ByWeight] | None:
    """From a tally at every weight that a minimal coalition may have; None if there are too many of those."""
    n, tag, weights = len(game.weights), int(game.member_quota > 0), bands.heaviest_minimal(game) - game.quota + 1
    if weights > _MOST_WEIGHTS:
        return None

    sums = weights * n * (8 + integer_bytes(n))
    within = _leaving(sums, resources)

    def of_band(band: Band | None) -> Plan[tuple[WeightRange, list[Tally]]]:
        part = bands.minimal_range(band, game)
        quotas, own = range(part.weights.start, part.weights.stop + 1), [game.weights[at] for at in part.members]
        plan = choice.tally(own, [tag] * len(own), quotas, method, within).then(lambda found: (part, found))
        return plan.beside(Cost(len(quotas) * len(own) * (2 + tag * len(own) / 8) * Profiles.BAND_SECONDS, 0))

    steps = bands.bands(game.weights)
    widest = of_band(max(steps, key=lambda band: band.upper - band.lower))
    parts = [*steps, None] if game.member_quota else [*steps]
    name, cost = priced_by_sample(parts, of_band)
    cost = (cost + widest.cost).holding(sums)
    return Plan(name, cost, lambda: bands.by_weight((of_band(part).run() for part in parts), n))


def with_unions(
    unions: Unions, voting: Voting, game: IntegerGame, method: str, resources: Resources
) -> Plan[tuple[Fraction, ...]]:
    """Each member's chance to swing, if the unions and its own partners vote as `voting` says."""
    weights, quota, least = game
    quotas = [sum(weights) + 1] * least + [quota] * (len(weights) + 1 - least)
    plans = [union_by_union(unions, voting, weights, quotas, method, resources)]
    if method != "split" and not least:
        plans.append(dense.with_unions(game, unions, voting, resources))
    return cheapest(plans, resources)


def union_by_union(
    unions: Unions, voting: Voting, weights: Sequence[int], quotas: list[int], method: str, resources: Resources
) -> Plan[tuple[Fraction, ...]]:
    """`quotas` has one for each size of coalition. Unions of the same weights are counted once."""
    blocs = [tuple(sorted(weights[member] for member in group)) for group in unions.groups]
    distinct = sorted(set(blocs), key=lambda own: (len(own), own))

    def of_union(own: Bloc) -> Plan[dict[int, Fraction]]:
        question = within_union(own, blocs, voting, quotas)
        seconds = (sum(question.tags) + 1) * (len(set(own)) + 4) * Profiles.BAND_SECONDS
        return choice.reduced(question, method, resources).beside(Cost(seconds, 0))

    def run() -> tuple[Fraction, ...]:
        found = {own: of_union(own).run() for own in distinct}
        values = {member: found[own][weights[member]] for own, group in zip(blocs, unions.groups) for member in group}
        return tuple(values[member] for member in range(len(weights)))

    return Plan(*priced_by_sample(distinct, of_union), run)


def _minimal_by_weight_alone(game: IntegerGame, tag: int, method: str, resources: Resources) -> Plan[Tally]:
    """As if there were no member quota; by size if `tag` is 1."""
    game, length = bands.capped(game), len(game.weights) * tag + 1
    rows = Cost((length * len(set(game.weights)) + len(game.weights)) * Profiles.BAND_SECONDS, 0)

    def of_band(band: Band, within: Resources) -> Plan[Tally]:
        return choice.reduced(bands.minimal_in(band, game, tag), method, within).beside(rows)

    plans = [_band_by_band(game.weights, of_band, length, resources)]
    if method != "split":
        plans.append(dense.all_bands(AllBands(game.weights, game.quota, tag, with_light=False), resources))
    return cheapest(plans, resources)


def _band_by_band(
    weights: Sequence[int], of_band: Callable[[Band, Resources], Plan[Tally]], length: int, resources: Resources
) -> Plan[Tally]:
    steps = bands.bands(weights)
    sums = len(set(weights)) * length * (Profiles.CELL_BYTES + integer_bytes(len(weights)))
    resources = _leaving(sums, resources)
    if resources.max_memory is not None:  # room for the freed table of the band before, too
        resources = _leaving(min(resources.memory / 2, Profiles.FREED_BYTES), resources)
    method, cost = priced_by_sample(steps, lambda band: of_band(band, resources))
    cost = cost.holding(min(cost.memory, Profiles.FREED_BYTES) + sums)

    def run() -> Tally:
        return bands.added_up((of_band(band, resources).run() for band in steps), weights, length)

    return Plan(method, cost, run)


def _with_member_quota(
    plan: Plan[Tally], game: IntegerGame, method: str, resources: Resources, larger_only: bool = False
) -> Plan[Profile]:
    if not game.member_quota:
        return plan.then(lambda found: found.containing)
    freed = plan.cost.memory / 2
    by_size = sizes(game, method, _leaving(freed, resources))

    def run() -> Profile:
        return bands.with_member_quota(game, plan.run().containing, by_size.run().containing, larger_only)

    return Plan(plan.method, plan.cost + by_size.cost.holding(freed), run)


def _leaving(memory: float, resources: Resources) -> Resources:
    """The limits for a step beside which so many bytes are held, lest it choose a form that takes them all."""
    if resources.max_memory is None:  # asking the system for the default would take longer than a small count
        return resources
    return replace(resources, max_memory=max(resources.memory - memory, 1))
