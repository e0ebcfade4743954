"""How options are declared.

A command is a function whose parameters are `Annotated` with an `argument`, an `option` or a `flag`. A parameter
that is annotated with a dataclass stands for all its fields.
"""

import dataclasses
import inspect
from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple, TypeAlias, get_args, get_origin

import click

from exactvote.cli.alarm import alarm
from exactvote.exact.reading import to_fraction
from exactvote.runtime.errors import InputError, quoted
from exactvote.runtime.units import read_time

Group: TypeAlias = Literal["Body", "Game", "Votes", "Change", "Claims", "Output", "Method", "Limits"]
GROUPS = get_args(Group)  # in the order of --help


class Declared(NamedTuple):
    help: str
    metavar: str
    group: Group
    flags: tuple[str, ...] | None  # None for an argument; if empty, the flag is the parameter's name


def argument(metavar: str, help: str) -> Declared:
    return Declared(help, metavar, "Body", None)


def option(help: str, metavar: str, group: Group, *flags: str) -> Declared:
    """Its text is passed on as it is, unless its type is `int`. The library checks a choice of words."""
    return Declared(help, metavar, group, flags)


def flag(name: str, help: str, group: Group) -> Declared:
    return Declared(help, "", group, (name,))


def parameters(command: Callable[..., object]) -> Iterator[tuple[click.Parameter, Declared]]:
    for name, part in inspect.signature(command).parameters.items():
        if _is_group(part.annotation):
            yield from parameters(part.annotation)
            continue
        kind, declared = get_args(part.annotation)
        kinds = {get_origin(one) or one for one in (kind, *get_args(kind))}
        if declared.flags is None:
            yield click.Argument([name], required=part.default is part.empty, metavar=declared.metavar), declared
            continue
        flags = declared.flags or ("--" + name.replace("_", "-"),)
        if kind is bool:
            yield click.Option([*flags, name], is_flag=True), declared
        elif list in kinds:
            yield (
                click.Option([*flags, name], multiple=True, callback=lambda _, __, given: list(given) or None),
                declared,
            )
        else:
            yield (
                click.Option([*flags, name], default=part.default, callback=_whole if int in kinds else None, type=str),
                declared,
            )


def _whole(context: click.Context, parameter: click.Parameter, given: str | None) -> int | None:
    """The library checks its range."""
    if given is None:
        return None
    if (number := to_fraction(given, parameter.opts[0])).denominator != 1:
        raise InputError(f"{parameter.opts[0]} must be a whole number, not {quoted(given)}")
    return int(number)


def _is_group(annotation: Any) -> bool:
    return isinstance(annotation, type) and dataclasses.is_dataclass(annotation)


def with_groups(command: Callable[..., int | None]) -> Callable[..., int | None]:
    """Takes the values of all `parameters`, and holds the command to its --max-time."""

    def gathered(**values: Any) -> int | None:
        seconds = read_time(values["max_time"])
        for name, part in inspect.signature(command).parameters.items():
            if _is_group(group := part.annotation):
                values[name] = group(**{field.name: values.pop(field.name) for field in dataclasses.fields(group)})
        with alarm(seconds):
            return command(**values)

    return gathered
