"""`exactvote explore`."""

import os
import shlex
import sys
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import click

from exactvote.cli.options.body import Reading
from exactvote.cli.options.declare import argument, option
from exactvote.cli.options.game import GameOptions
from exactvote.cli.options.running import Running
from exactvote.cli.progress import progress
from exactvote.cli.reporting import say
from exactvote.runtime import messages
from exactvote.runtime.errors import InputError, quoted
from exactvote.runtime.spelling import as_flag
from exactvote.write.files import check_destination, write_whole
from exactvote.write.page.explore import page_of

EXAMPLES = ("explore --output calculator.html", "explore eu27-2026 --rule lisbon --output council.html")


def run(
    game: GameOptions,
    reading: Reading,
    running: Running,
    body: Annotated[str | None, argument("[BODY]", "Where the page starts. Default: every built-in body.")] = None,
    output: Annotated[str | None, option("The page's file, which ends in .html.", "FILE", "Output")] = None,
    title: Annotated[str | None, option("The page's heading.", "TEXT", "Output")] = None,
) -> None:
    """Write a web page on which anyone can change a game and see power follow. It needs no server."""
    if output is None or Path(output).suffix.lower() not in (".html", ".htm"):
        raise InputError("name the page's file with --output, as in --output page.html; a browser needs that ending")
    path = Path(output)
    check_destination(path, [own for own in (body, reading.join) if own and len(own) < 4096], body == "-")
    if body is None:
        if (game, reading) != (GameOptions(), Reading()):
            raise InputError("the options of a body or a game need a BODY")
        page = page_of(None, None, title, running.doing("Counting"))
    else:
        page = page_of(game.game(reading.load(body)), _as_given(body, reading), title, running.doing("Counting"))
    write_whole(path, page.encode())
    progress.hide()
    say("note", f"wrote {quoted(output, 200)}; any browser opens it")
    if sys.stdin and sys.stdin.isatty() and sys.stderr.isatty():
        click.get_current_context().call_on_close(lambda: _offer(path))  # when the deadline no longer runs


def _as_given(body: str, reading: Reading) -> str:
    """The body and its options, for a command on the page. That may be sent to others, so it names no folder."""

    def unplaced(text: str) -> str:
        return Path(text).name if os.path.isfile(text) else text

    given = reading.arguments()
    given |= {name: unplaced(given[name]) for name in ("members_of", "join") if name in given}
    words = [
        as_flag(messages.Option(name, value))
        for name, own in given.items()
        for value in (own if isinstance(own, list) else [own])
        if value is not None and value is not False
    ]
    return " ".join([shlex.quote(unplaced(body)), *words])


def _offer(path: Path) -> None:
    with suppress(click.Abort):
        if click.confirm("Open it now?", default=True, err=True) and not webbrowser.open(path.resolve().as_uri()):
            say("note", "no browser was found")
