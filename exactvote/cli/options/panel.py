"""--by: a command's question for each group of a long table."""

from collections.abc import Callable
from typing import Annotated, Any

import exactvote as ev
from exactvote.cli.options.body import Reading
from exactvote.cli.options.declare import option
from exactvote.cli.options.output import MemberWriting
from exactvote.cli.progress import progress
from exactvote.cli.reporting import say
from exactvote.planner.resources import Resources
from exactvote.runtime.errors import notes_only_if
from exactvote.runtime.messages import Message

By = Annotated[list[str] | None, option("One game for each value of these columns of a long table.", "COLS", "Body")]


def run_by(
    body: str,
    by: list[str],
    reading: Reading,
    ask: "Callable[[ev.Panel], ev.PanelResult[Any]]",
    writing: MemberWriting,
    plot: str | None,
    resources: Resources,
) -> int:
    """Write what the groups give, name those that fail, and return the exit status."""
    from exactvote.analyses.panels.panel import Failures

    if reading.join is not None:
        raise ev.InputError("--join does not go with --by; add the new members' rows to each group of the table")
    if body != "-":  # someone may be typing
        progress.show("Reading")
    panel = ev.panel(body, by, **reading.arguments())
    if plot is not None:
        from exactvote.write.plots.timeline import time_column

        time_column(panel._long.table.by, list(panel._long.groups))  # before the work, not after it
    with notes_only_if(lambda text: not isinstance(text, Failures)):
        result = ask(panel)
    writing.write(result)
    for label, cause in result._failures():
        say("error", Message(f"{label}: ", cause))
    writing.draw(result, plot, resources)
    return 2 if result.failed else 0
