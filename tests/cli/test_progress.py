"""Every command names its work to the progress line, and takes the line away again."""

import sys
import threading

import pytest

from exactvote.cli import progress as module
from exactvote.cli.main import COMMANDS
from exactvote.cli.progress import ProgressLine, progress

ARGUMENTS = {
    "compare": "--leave 1",
    "verify": "--claims 0.6,0.2,0.2 --index banzhaf",
    "rounding": "--digits 1",
    "design": "--scale 20",
}


@pytest.mark.parametrize("command", [name for name in COMMANDS if name not in ("datasets", "explore")])
def test_each_stage_is_named(cli, monkeypatch, command):
    stages = []
    monkeypatch.setattr(progress, "show", stages.append)
    monkeypatch.setattr(progress, "hide", lambda: stages.append(None))
    assert cli(command, "9,8,4", *ARGUMENTS.get(command, "").split()).out
    assert (stages[0], stages[2:]) == ("Reading", ["Writing", None, None])


def test_an_error_takes_the_line_away(cli, monkeypatch):
    hidden = []
    monkeypatch.setattr(progress, "hide", lambda: hidden.append(True))
    assert cli("power", "no-such-body").status == 2
    assert hidden


def test_quick_work_draws_nothing_and_leaves_no_thread(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(module, "_DELAY", 3600)
    line, threads = ProgressLine(), set(threading.enumerate())
    line.show("Counting")
    (timer,) = set(threading.enumerate()) - threads
    line.advance(1, 2)
    line.hide()
    assert not timer.is_alive()
    assert capsys.readouterr().err == ""
