"""The exceptions that exactvote raises on purpose."""

from collections.abc import Collection


class ExactVoteError(Exception):
    """Base of every error that exactvote raises on purpose."""


class InputError(ExactVoteError, ValueError):
    """The input is malformed, ambiguous or impossible."""


class LimitError(ExactVoteError):
    """The input or the work is past a limit on size, memory or time."""


class CheckError(ExactVoteError):
    """A result differs from the enumerator's, or breaks an invariant."""


def quoted(value: object, most: int = 60) -> str:
    """A user's value as it appears in a one-line message."""
    text = value if isinstance(value, str) else f"a value of type {type(value).__name__}"
    text = text if len(text) <= most else text[: most - 1] + "…"
    return repr(text) if isinstance(value, str) else text


def listed(names: Collection[str], most: int = 12) -> str:
    """Names for a one-line message, with the middle left out if there are many."""
    shown = [" ".join(name.split())[:60] for name in names]
    if len(shown) > most:
        shown = [*shown[: most - 2], f"… ({len(shown) - most + 1} more)", shown[-1]]
    return ", ".join(shown)


def choose(what: str, name: str, options: Collection[str]) -> str:
    """`name` if it is one of `options`, and otherwise an error that lists them."""
    if not isinstance(name, str) or name not in options:
        raise InputError(f"unknown {what} {quoted(name)}; choose from {listed(options)}")
    return name
