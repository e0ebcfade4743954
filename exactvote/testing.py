"""For other packages' test suites."""

from __future__ import annotations

from exactvote.analyses.verification.verify import verify
from exactvote.exact.bounds import Bounds
from exactvote.exact.printing import exact_text, significant_text
from exactvote.exact.reading import Numeric
from exactvote.exact.real import Number
from exactvote.model.game import Game
from exactvote.runtime.errors import note

__all__ = ["assert_matches"]


def assert_matches(game: Game, values: object, index: str | None = None, *, tolerance: Numeric | None = None) -> None:
    """Raise `AssertionError`, with the wrong cells and their likely cause, unless `verify` says ok.

    Values that were passed over, such as blanks, are named in a note.

    Raises:
        InputError: The values cannot be read.
        AssertionError: A value is not confirmed.

    >>> import exactvote as ev
    >>> assert_matches(ev.game([2, 1, 1], quota=3), [0.6, 0.2, 0.2], index="banzhaf")
    """
    __tracebackhide__ = True  # pytest then points at the caller
    result = verify(game, values, index=index, tolerance=tolerance)
    for text in result.notes:
        if "passed over" in text:
            note(text)
    if not result.ok:
        cells = [
            f"{cell.index} of {cell.member or 'the game'}: claimed {cell.claimed}, "
            f"exact {_brief(cell.shown(cell.exact))}{'%' if cell.in_percent else ''}"
            for cell in result.wrong[:10]
        ]
        summary = f"{len(result.wrong)} of {len(result.cells)} values are wrong for {game!r}"
        if not result.wrong:
            summary = f"the values confirm nothing about {game!r}"
        raise AssertionError("\n  ".join([summary, *cells, *result.hints]))


def _brief(value: Number | Bounds) -> str:
    if isinstance(value, Bounds):
        return str(value)
    return text if len(text := exact_text(value)) <= 24 else significant_text(value, 20)
