"""Reports of power, of an optimal quota and of a design."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

from exactvote.analysis.design import Design
from exactvote.analysis.optimum import Optimum
from exactvote.analysis.power import Power
from exactvote.analysis.setting import Interval
from exactvote.exact.printing import fixed_text, integer_text
from exactvote.io.reports.report import (
    Amount,
    Block,
    Cell,
    Facts,
    Json,
    Report,
    Small,
    Table,
    json_rows,
    json_value,
    report,
)
from exactvote.model.body import UNNAMED_COLUMN, Body
from exactvote.model.game import Game, RuleGame, WeightedGame
from exactvote.model.rules import Named
from exactvote.model.scheme import SEARCHED
from exactvote.model.target import Target
from exactvote.runtime.errors import listed

Line: TypeAlias = tuple[str, *tuple[Cell, ...]]


def title(what: str, body: Body) -> str:
    return f"{what}{f' in {body.title}' if body.title else ''} ({len(body)} member{'s' * (len(body) > 1)})"


def target_text(target: Target) -> str:
    of = "the given values" if target.column == UNNAMED_COLUMN else target.column
    return f"{'square-root shares' if target.kind == 'sqrt' else 'shares'} of {of}"


def method_text(method: str, checked: bool) -> str:
    second = "the generating functions" if method == "enumerate" else "the enumerator"
    return method + f", confirmed by {second}" * checked


def game_lines(game: Game) -> list[Line]:
    if isinstance(game, WeightedGame):
        return [("weights", game.scheme.describe(game.target)), ("rule", game.description)]
    treaty = game.rule.meaning if isinstance(game, RuleGame) and isinstance(game.rule, Named) else None
    return [("rule", game.description + ("" if treaty is None else f": {treaty}"))]


def game_data(game: Game) -> Json:
    data: Json = {"body": game.body.title or None, "rule": game.description}
    if isinstance(game, WeightedGame):
        places = game.scheme.digits or 0
        data |= {
            "quota": json_value(Amount(game.quota)),
            "strict": game.strict,
            "member_quota": game.member_quota,
            "total_weight": json_value(Amount(game.vector.total, places)),
            "digits": game.scheme.digits,
            "scale": scale_data(game.scheme.scale),
            "rounding": game.scheme.rounding if game.scheme.is_rounded else None,
        }
    return data


def scale_data(scale: int | None) -> int | str | None:
    """A number, unless it is too large for readers that hold JSON numbers as doubles."""
    return scale if scale is None or scale <= 2**53 else integer_text(scale)


def members(result: Power) -> Table:
    places = (result.game.scheme.digits or 0) if isinstance(result.game, WeightedGame) else 0
    columns: dict[str, tuple[Cell, ...]] = {
        "name": result.names,
        "weight": tuple(Amount(weight, places, 6) for weight in result.weights),
        "swings": result.swings,
        "banzhaf": result.banzhaf,
        "banzhaf_absolute": result.banzhaf_absolute,
        **result.indices,
    }
    if result.targets is not None and result.ratios is not None:
        columns |= {"target": result.targets, "ratio": result.ratios}
    return Table(list(columns), list(zip(*columns.values())))


def _outcome_lines(result: Power) -> list[Line]:
    lines: list[Line] = [
        ("winning", result.winning, f" of 2^{len(result.swings)} coalitions"),
        ("efficiency", result.efficiency),
    ]
    if result.game.target and result.sigma is not None:
        lines.insert(0, ("sigma", Small(result.sigma), f" from {target_text(result.game.target)}"))
    special = {"dictator": result.dictators, "veto members": result.veto_members, "dummies": result.dummies}
    lines += [(label, listed(names, 30)) for label, names in special.items() if names]
    return [*lines, ("method", method_text(result.method, result.checked))]


def _power_data(result: Power) -> Json:
    return game_data(result.game) | {
        "winning": json_value(result.winning),
        "efficiency": json_value(result.efficiency),
        "sigma": json_value(result.sigma),
        "method": result.method,
        "checked": result.checked,
        "dummies": result.dummies,
        "veto_members": result.veto_members,
        "dictators": result.dictators,
        "members": json_rows(members(result)),
    }


@report.register
def _power(result: Power) -> Report:
    def flat() -> Table:
        table = members(result).with_constants(winning=result.winning, efficiency=result.efficiency)
        return table if result.sigma is None else table.with_constants(sigma=Small(result.sigma))

    return Report(
        title("Voting power", result.game.body),
        lambda: [Facts([*game_lines(result.game), *_outcome_lines(result)]), members(result)],
        flat,
        lambda: _power_data(result),
    )


def comparison(result: Power, others: Mapping[str, Power]) -> Report:
    """The report of `result`, with the Banzhaf index and the ratio under other rules beside its own."""
    own = report(result)
    columns: dict[str, tuple[Cell, ...]] = {}
    for name, other in others.items():
        columns[f"banzhaf {name}"] = other.banzhaf
        columns |= {f"ratio {name}": other.ratios} if other.ratios else {}
    summary = [
        [name, other.winning, other.efficiency, other.sigma and Small(other.sigma)] for name, other in others.items()
    ]
    beside = Table(["name", *columns], list(zip(result.names, *columns.values())))

    def flat() -> Table:
        table = own.flat()
        return Table([*table.headings, *columns], [[*a, *b[1:]] for a, b in zip(table.rows, beside.rows)])

    return Report(
        own.title,
        lambda: [*own.blocks(), Table(["rule", "winning", "efficiency", "sigma"], summary, "Compared with"), beside],
        flat,
        lambda: own.data() | {"compared": [_power_data(other) for other in others.values()]},
    )


def interval_cells(interval: Interval, places: int | None) -> tuple[Cell, ...]:
    return Amount(interval.above, places or 0), " < R <= ", Amount(interval.upto, places or 0)


def interval_data(interval: Interval, places: int | None) -> Json:
    return {key: json_value(Amount(end, places or 0)) for key, end in zip(("quota_above", "quota_upto"), interval)}


def optimum_data(result: Optimum) -> Json:
    return (
        interval_data(result.interval, result.digits)
        | {
            "ties": [interval_data(tie, result.digits) for tie in result.ties],
            "min_efficiency": json_value(Amount(result.min_efficiency)) if result.min_efficiency else None,
            "closed_form_quota": json_value(result.closed_form_quota),
        }
        | _power_data(result)
    )


def _optimum_lines(result: Optimum) -> list[Line]:
    total = result.game.vector.total
    lines: list[Line] = [("member quota", result.member_quota)] * bool(result.member_quota)
    lines += [("efficiency floor", Amount(result.min_efficiency))] * bool(result.min_efficiency)
    lines += [("optimal quotas", *interval_cells(result.interval, result.digits))]
    lines += [("ties exactly", *interval_cells(tie, result.digits)) for tie in result.ties[:5]]
    lines += [("ties exactly", f"and {len(result.ties) - 5} more; --format json lists all")] * (len(result.ties) > 5)
    lines += [("quota to adopt", Amount(result.quota), " of ", Amount(total, result.digits or 0))]
    scheme = result.game.scheme
    if scheme.column is None and scheme.rounding != SEARCHED:  # the formula is for weights that are the shares
        lines += [("closed form", result.closed_form_quota, " of the total; the optimum is at ", result.quota / total)]
    return lines + _outcome_lines(result)


@report.register
def _optimum(result: Optimum) -> Report:
    above, upto = (Amount(end, result.digits or 0) for end in result.interval)
    return Report(
        title("Optimal quota", result.game.body),
        lambda: [Facts([game_lines(result.game)[0], *_optimum_lines(result)]), members(result)],
        lambda: (
            _power(result)
            .flat()
            .with_constants(
                member_quota=result.member_quota,
                quota_above=above,
                quota_upto=upto,
                quota=Amount(result.quota),
                ties=len(result.ties),
            )
        ),
        lambda: optimum_data(result),
    )


@report.register
def _design(result: Design) -> Report:
    def blocks() -> list[Block]:
        search = f"heuristic, with seed {result.seed} and budget {result.budget}"
        beaten = result.plain is None or result.plain.weights != result.weights
        search += "; it found nothing better than plain rounding" * (not beaten)
        lines = [game_lines(result.game)[0], ("search", search), *_optimum_lines(result)]
        if result.plain and beaten:
            gain = f", {fixed_text(result.plain.sigma / result.sigma, 2)} times as much" if result.sigma else ""
            lines.insert(-1, ("plain rounding", "sigma ", Small(result.plain.sigma), gain))
        return [Facts(lines), members(result), "The counts and sigma are exact. Better weights may exist."]

    def data() -> Json:
        search = {"heuristic": True, "seed": result.seed, "budget": result.budget}
        return search | {"plain_sigma": json_value(result.plain.sigma if result.plain else None)} | optimum_data(result)

    return replace(_optimum(result), title=title("Designed weights", result.game.body), blocks=blocks, data=data)
