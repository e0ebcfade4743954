"""`explore`, as far as it needs no browser."""

import json
import re
import sys
import webbrowser

import click
import pytest

import exactvote as ev


def embedded(page):
    return json.loads(re.search(r'id="data">(.*?)</script>', page)[1])


def test_the_page_holds_no_folder_and_no_other_column(cli, save, tmp_path):
    body = save("name,votes,salary,party\nA,2,98765,x\nB,1,4,x\nC,1,5,x\nD,7,1,y\n")
    assert cli("explore", body, "--where", "party=x", "--quota", "3", "--output", tmp_path / "a.html").status == 0
    page = (tmp_path / "a.html").read_text("utf-8")
    assert tmp_path.name not in page and "98765" not in page
    result = embedded(page)[0]["embedded"]
    assert (result["swings"], result["shapley"]) == (["3", "1", "1"], ["2/3", "1/6", "1/6"])
    assert result["command"].startswith("exactvote power body.csv --where party=x --weights votes --quota 3")


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("eec-1958", "--output page.html"),
        ("eec-1958 --output a.csv", "--output page.html"),
        ("--quota 3 --output a.html", "need a BODY"),
        ("eec-1958 --output no/a.html", "folder does not exist"),
        ("a.html --output a.html", "also reads"),
        ("us-states-2020 --sqrt --max-memory 1MB --output a.html", "needs exact counts: round the weights"),
    ],
)
def test_faults_leave_the_file_alone(cli, save, tmp_path, monkeypatch, arguments, says):
    monkeypatch.chdir(tmp_path)
    old = save("kept", "a.html")
    outcome = cli("explore", *arguments.split())
    assert outcome.status == 2 and says in outcome.err and old.read_text() == "kept"


@pytest.mark.parametrize("options", [{"total": 20}, {"pariah": "1"}])
def test_games_that_the_page_cannot_show(options):
    with pytest.raises(ev.InputError, match=r"float|partners"):
        ev.explore(ev.game([4, 3, 2], **options))


@pytest.mark.slow
def test_what_is_too_dear_is_left_out_with_a_note(caplog):
    game = ev.game([1000 + at**2 for at in range(120)])
    assert embedded(ev.explore(game, resources=ev.Resources("20MB")))[0]["embedded"]["shapley"] is None
    assert "goes without Shapley-Shubik" in caplog.text


@pytest.mark.parametrize(("is_terminal", "answer"), [(True, True), (True, False), (False, True)])
def test_it_offers_to_open_the_page_in_a_terminal(cli, tmp_path, monkeypatch, is_terminal, answer):
    opened = []
    for stream in (sys.stdin, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: is_terminal)
    monkeypatch.setattr(click, "confirm", lambda *_, **__: answer)
    monkeypatch.setattr(webbrowser, "open", opened.append)
    assert cli("explore", "2,1,1", "--output", tmp_path / "a.html").status == 0
    assert opened == [(tmp_path / "a.html").resolve().as_uri()] * (is_terminal and answer)
