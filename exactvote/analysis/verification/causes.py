"""The usual causes of a mismatch. Each is recomputed, and named only if it gives back the claims."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TypeAlias

from exactvote.analysis.indices import Index, registry
from exactvote.analysis.power import Power, power
from exactvote.analysis.verification.claims import Claim
from exactvote.analysis.verification.float_sums import FloatCensus
from exactvote.analysis.verification.verdicts import verdict
from exactvote.exact.printing import exact_text
from exactvote.exact.real import Number
from exactvote.exact.rounding import round_scaled
from exactvote.exact.weights import Weights
from exactvote.model.counts import Counts
from exactvote.model.game import Game, WeightedGame
from exactvote.runtime.errors import LimitError, listed
from exactvote.runtime.resources import Resources

Values: TypeAlias = Sequence[Fraction] | Sequence[int]
# What went wrong, and how to compute the values that this would give (None if it cannot apply).
Cause: TypeAlias = tuple[str, Callable[[], Values | None]]

_SECONDS_EACH = 3.0  # a cause that would take longer to recompute is left untested


def explain(
    result: Power, index: Index, claims: dict[int, Claim], tolerance: Fraction, resources: Resources
) -> list[str]:
    """Hints for one column of claims, given by member, that has wrong cells."""
    brief = replace(resources, max_time=min(resources.seconds, _SECONDS_EACH), progress=None)
    game, exact = result.game, getattr(result, index.name)

    def fits(claim: Claim, value: Fraction | int) -> bool:
        return verdict(claim.number, Fraction(value), tolerance) != "wrong"

    causes = [
        *_float_sums(game, index, brief),
        *_overflows(result, index),
        *_other_games(game, index, brief),
        *_other_indices(result, index, brief),
        ("the values are percentages without the sign", lambda: [100 * value for value in exact]),
        ("the members are in another order", lambda: _reordered(claims, exact)),
    ]
    hints, untested = list[str](), 0
    for text, compute in causes:
        family = text.split(":")[0]
        try:
            values = None if any(hint.startswith(family) for hint in hints) else compute()
        except LimitError:
            untested += 1
            continue
        except (ZeroDivisionError, OverflowError):  # the faulty program would have given no numbers
            continue
        if values is not None and all(fits(claim, values[member]) for member, claim in claims.items()):
            hints.append(text)
    if hints:
        return [f"{index.name} is reproduced if {hint}" for hint in hints]
    skipped = f" ({untested} would take too long to test)" * bool(untested)
    return [f"{index.name}: none of the usual causes reproduces the claimed values{skipped}"]


def _values(game: Game, index: Index, resources: Resources) -> Values:
    values: Values = getattr(power(game, index.name, resources=resources), index.name)
    return values


def _other_indices(result: Power, index: Index, resources: Resources) -> Iterator[Cause]:
    for other in registry().values():
        if other != index:
            text = f"the values are {other.name}, another index than the label says"
            if {index.name, other.name} == {"banzhaf", "banzhaf_absolute"}:
                kinds = ("relative", "absolute")[:: 1 if other.name == "banzhaf" else -1]
                text = f"the values are the {kinds[0]} Banzhaf index ({other.name}), not the {kinds[1]} one"
            known = other.needs == "counts" or other.name in result.indices
            yield (
                text,
                partial(getattr, result, other.name) if known else partial(_values, result.game, other, resources),
            )


def _other_games(game: Game, index: Index, resources: Resources) -> Iterator[Cause]:
    if not isinstance(game, WeightedGame):
        return
    for text, other in _misreadings(game):
        condition = other.threshold
        if condition.met_by(other.vector.total) and not condition.met_by(Fraction(0)):
            yield text, partial(_values, other, index, resources)


def _misreadings(game: WeightedGame) -> Iterator[tuple[str, WeightedGame]]:
    signs = (">=", ">") if game.strict else (">", ">=")
    strictness = "not strictly" if game.strict else "strictly"
    yield (
        f"the quota is compared {strictness}: {signs[0]} in place of {signs[1]}",
        replace(game, strict=not game.strict),
    )
    if game.member_quota:
        yield f"the member quota of {game.member_quota} is ignored", replace(game, member_quota=0)
    for mode, word in (("down", "truncated"), ("half-up", "rounded"), ("half-even", "rounded")):
        for places in range(13):
            level = f"to {places} decimal{'s' * (places != 1)}" if places else "to whole numbers"
            level += " (half to even)" * (mode == "half-even")
            *weights, quota = (
                Fraction(round_scaled(x, 10**places, mode), 10**places) for x in (*game.weights, game.quota)
            )
            new_weights, new_quota = tuple(weights) != game.weights, quota != game.quota
            if new_weights:
                yield f"the weights are {word}: {level}", replace(game, vector=Weights.of(weights))
            if new_quota:
                yield (
                    f"the quota is {word}: {exact_text(game.quota)} to {exact_text(quota)}",
                    replace(game, quota=quota),
                )
            if new_weights and new_quota:
                yield (
                    f"both weights and quota are {word}: {level}",
                    replace(game, vector=Weights.of(weights), quota=quota),
                )
            if not new_weights and not new_quota:
                break


def _float_sums(game: Game, index: Index, resources: Resources) -> Iterator[Cause]:
    if not isinstance(game, WeightedGame) or not 1e-100 < game.vector.total < 1e100:
        return
    for divisor in dict.fromkeys([Fraction(1), game.vector.total]):
        census = FloatCensus(game, divisor)
        plan = getattr(census, index.needs)()
        if resources.allows(plan.cost.times(3)) and (misjudged := census.first_misjudged()):
            members, wins = misjudged
            weight = game.vector.value(sum(game.vector.codes[i] for i in members))
            yield (
                f"weights are summed as floats: {'taken as shares of the total, ' * (divisor != 1)}"
                f"the coalition {{{listed([game.names[i] for i in members], 30)}}} {_position(weight, game.quota)} "
                f"and {'is lost' if wins else 'wrongly wins'} in floating point",
                plan.then(index.compute).run,
            )


def _position(weight: Number, quota: Number) -> str:
    return "lies exactly on the quota" if weight == quota else f"weighs {exact_text(weight)}"


def _overflows(result: Power, index: Index) -> Iterator[Cause]:
    def wrapped(bits: int, signed: bool, total: bool) -> Values | None:
        def wrap(count: int) -> int:
            offset = signed << bits - 1
            return (count + offset) % (1 << bits) - offset

        swings, winning = [wrap(swing) for swing in result.swings], wrap(result.winning)
        if total:
            return [Fraction(swing, wrap(sum(swings))) for swing in swings] if index.name == "banzhaf" else None
        return index.compute(Counts(winning, tuple((swing + winning) // 2 for swing in swings)))

    for bits in (64, 32) if index.needs == "counts" else ():
        for signed in (True, False):
            for total in (False, True):
                text = f"the counts overflow: they wrap in {'signed' if signed else 'unsigned'} {bits}-bit integers"
                yield text, partial(wrapped, bits, signed, total)


def _reordered(claims: dict[int, Claim], exact: Values) -> Values | None:
    """The exact values dealt out to the members in the order of their claims, if all have one."""
    if len(claims) < len(exact):
        return None
    dealt = dict(zip(sorted(claims, key=lambda member: claims[member].number.value), sorted(map(Fraction, exact))))
    return [dealt[member] for member in range(len(exact))]
