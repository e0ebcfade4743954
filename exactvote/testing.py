"""For other packages' test suites."""

from exactvote.exact.printing import exact_text, significant_text
from exactvote.exact.reading import Numeric
from exactvote.io.claims import verify
from exactvote.model.game import Game

__all__ = ["assert_matches"]


def assert_matches(game: Game, values: object, index: str | None = None, *, tolerance: Numeric = 0) -> None:
    """Raise `AssertionError`, with the wrong cells and their likely cause, unless `verify` says ok."""
    __tracebackhide__ = True  # pytest then points at the caller
    result = verify(game, values, index=index, tolerance=tolerance)
    if not result.ok:
        cells = [
            f"{cell.index} of {cell.member or 'the game'}: claimed {cell.claimed}, exact "
            + (text if len(text := exact_text(cell.exact)) <= 24 else significant_text(cell.exact, 20))
            for cell in result.wrong[:10]
        ]
        summary = f"{len(result.wrong)} of {len(result.cells)} values are wrong for {game!r}"
        raise AssertionError("\n  ".join([summary, *cells, *result.hints]))
