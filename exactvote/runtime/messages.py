"""Text that mentions options, which Python spells `member_quota=14` and the command line `--member-quota 14`.

A `Message` reads as Python's version wherever it is used as text, and keeps its options as data for the
command line. Join messages with `Message(...)` or `+`: an f-string would keep only the text.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeAlias


class Option(NamedTuple):
    name: str  # of the Python argument
    value: object = None  # None if only the option itself is meant


class Call(NamedTuple):
    """As an option's value: it is a command's flag, for which Python has a function."""

    command: str
    function: str


Spelling: TypeAlias = Callable[[Option], str]


class Within(NamedTuple):
    """As an option's value: in Python the option belongs to this function, and not to the one that was called."""

    function: str
    value: object


def in_python(option: Option) -> str:
    if isinstance(option.value, Within):
        return f"{option.value.function}({in_python(option._replace(value=option.value.value))})"
    if isinstance(option.value, Call):
        return f"{option.value.function}()"
    return f"{option.name}=" if option.value is None else f"{option.name}={option.value!r}"


class Message(str):
    parts: tuple[str | Option, ...]

    def __new__(cls, *pieces: str | Option) -> "Message":
        parts = tuple(part for piece in pieces for part in (piece.parts if isinstance(piece, Message) else [piece]))
        message = super().__new__(cls, _joined(parts, in_python))
        message.parts = parts
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)


def option(name: str, value: object = None) -> Message:
    return _bare(name) if value is None else Message(Option(name, value))


@cache
def _bare(name: str) -> Message:
    """Every check of an argument makes one, in case of an error."""
    return Message(Option(name, None))


def spelled(text: str, spelling: Spelling) -> str:
    return _joined(text.parts, spelling) if isinstance(text, Message) else text


def renamed(text: str, rename: Callable[[Option], Option]) -> str:
    """For a caller whose options have other names."""
    if not isinstance(text, Message):
        return text
    return Message(*(rename(part) if isinstance(part, Option) else part for part in text.parts))


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def _joined(parts: tuple[str | Option, ...], spelling: Spelling) -> str:
    return "".join(spelling(part) if isinstance(part, Option) else part for part in parts)
