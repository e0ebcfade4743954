"""The command that counts a game, for a page that shows a result which it cannot count itself."""

from dataclasses import replace

from exactvote.exact.formula import rational
from exactvote.exact.printing import exact_text
from exactvote.model.body import UNNAMED_COLUMN, Body
from exactvote.model.game import Game, RuleGame, WeightedGame
from exactvote.model.scheme import SEARCHED, Scheme
from exactvote.read.bodies import load
from exactvote.read.datasets import DATASETS
from exactvote.runtime.messages import Option
from exactvote.runtime.spelling import as_flag


def power_command(game: Game, source: str | None) -> str:
    """`source` is the body as the command line takes it. Without one, BODY stands for a body that is not built in."""
    if isinstance(game, WeightedGame) and game.scheme.rounding == SEARCHED:  # no option gives these weights
        source = f'"[{", ".join(map(exact_text, game.weights))}]"'
        game = replace(game, scheme=Scheme(UNNAMED_COLUMN), target=None)
    return " ".join(["exactvote power", source or name_if_built_in(game.body) or "BODY", *_options(game)])


def name_if_built_in(body: Body) -> str | None:
    if body.title not in DATASETS:
        return None
    whole = load(body.title)
    return body.title if (body.names, body.columns) == (whole.names, whole.columns) else None


def _options(game: Game) -> list[str]:
    """The options with which `power` makes this game of its body."""
    given: dict[str, object] = {}
    if isinstance(game, RuleGame):
        given = {"rule": str(game.rule), "weights": game.chosen_column}
    elif isinstance(game, WeightedGame):
        scheme, is_roots = game.scheme, game.target is not None and game.target.kind == "sqrt"
        column = scheme.column or (None if is_roots or not game.target else game.target.column)
        given = {"weights": None if column == UNNAMED_COLUMN else column, "sqrt": column is None or None}
        given |= {"digits": scheme.digits, "scale": scheme.scale}
        given["rounding"] = None if scheme.rounding == "half-up" else scheme.rounding
        share = rational(game.quota / game.vector.total) if game.share is not None or game.quota < 1 else None
        if not game.by_default:
            given |= {"share": exact_text(share)} if share else {"quota": exact_text(game.quota)}
            given["strict"] = game.strict or None
        given["member_quota"] = game.member_quota or None
    if game.target and game.target.column != game.body.named("population"):
        given["population"] = game.target.column
    return [as_flag(Option(name, value)) for name, value in given.items() if value is not None]
