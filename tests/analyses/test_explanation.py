"""`power --explain`."""

import re

import pytest
from hypothesis import given, strategies as st

import exactvote as ev
from exactvote.analyses import explanation
from tests import definitions


@given(st.lists(st.integers(0, 9), min_size=1, max_size=6).filter(any), st.data())
def test_the_listed_coalitions_are_the_winning_ones(weights, data):
    quota, least = data.draw(st.integers(1, sum(weights))), data.draw(st.integers(0, len(weights)))
    result = ev.power(ev.game(weights, quota, member_quota=least), "all", explain=True)
    listed = result.to_dict()["coalitions"]
    assert (
        len(listed) == len({tuple(own["members"]) for own in listed}) == len(definitions.winners(weights, quota, least))
    )
    for own in listed:
        held = {name: weights[int(name) - 1] for name in own["members"]}
        total = sum(held.values())
        assert int(own["weight"]) == total >= quota and len(held) >= least
        assert own["critical"] == [name for name in held if total - held[name] < quota or len(held) == least]
    assert "generating function" in " ".join(str(result).split())


def test_the_working_for_three_members(cli):
    text = " ".join(cli("power", "A:2,B:1,C:1", "--quota", "3", "--index", "shapley_shubik", "--explain").out.split())
    for part in ("A*, B* 3", "A*, B, C 4", "1 + 2x + 2x^2 + 2x^3 + x^4", "are 2 + 1, so", "3 / 5", "B, C, A*", "A 4 6"):
        assert part in text


def test_a_larger_game_is_explained_without_a_list(cli):
    arguments = "power", "us-electoral-college-2024", "--explain", "--index", "shapley_shubik"
    assert cli(*arguments, "--format", "json").json["coalitions"] is None
    assert re.search(r"too many coalitions.*\(1 \+ x\^3\)\^7.*pivot", cli(*arguments).out, re.DOTALL)


@pytest.mark.parametrize("game", ["2,3,5 --sqrt", "4,3,2,1 --pariah 1", "0.5,0.25,0.25", "eec-1958 --unions BE+NL"])
def test_other_kinds_of_game(cli, game):
    found = cli("power", *game.split(), "--explain", "--format", "json").json
    assert len(found["coalitions"]) == int(found["winning"])
    assert "The winning coalitions" in cli("power", *game.split(), "--explain").out


@pytest.mark.parametrize(
    ("game", "is_noted"),
    [("[2; 4x1]", True), ("[3; 4x1]", False), ("[2; 3x1]", False), ("[7; 14x1]", True), ("[8; 15x1]", False)],
)
def test_disjoint_winners_are_noted(cli, game, is_noted):
    assert ("disjoint" in cli("power", game, "--explain").err) == ("disjoint" in cli("power", game).out) == is_noted


def test_disjoint_winners_although_few_coalitions_win(caplog):
    body = ev.load("name,a,b\nA,1,0\nB,1,0\nC,0,1\nD,0,1\nE,0,0")
    assert ev.power(ev.game(body, rule="a >= 2 or b >= 2"), explain=True).efficiency < 0.5
    assert "both pass: A, B, and all the others" in caplog.text


def test_a_list_that_differs_from_the_counts_is_an_error(monkeypatch):
    right = explanation._winning
    monkeypatch.setattr(explanation, "_winning", lambda game: right(game)[1:])
    with pytest.raises(ev.CheckError):
        ev.power(ev.game([2, 1, 1], 3), explain=True)


@pytest.mark.parametrize("other", ["--enclose", "--by name", "--total 9"])
def test_what_it_does_not_go_with(cli, other):
    outcome = cli("power", "2,1,1", "--explain", *other.split())
    assert outcome.status == 2 and "--explain" in outcome.err
