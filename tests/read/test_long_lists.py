"""The short way to read a long file gives what the careful way gives."""

import random

import pytest

import exactvote as ev
from exactvote.read import bodies, long_lists
from exactvote.runtime import limits

ROWS = 1_400


@pytest.fixture(autouse=True)
def shorter_files(monkeypatch):
    monkeypatch.setattr(long_lists, "SAMPLE", 300)
    monkeypatch.setattr(long_lists, "_LEAST_ROWS", 1_200)


def outcome(path):
    try:
        body = ev.load(path)
    except ev.ExactVoteError as error:
        return str(error)
    return vars(body) | {"faults": list(body.faults), "_by_folded": None}


def both_ways(path, monkeypatch):
    """Whether the short way was taken. Either way, the outcome is the careful reader's."""
    taken = []
    monkeypatch.setattr(
        bodies, "read_long_list", lambda *given: taken.append(long_lists.read_long_list(*given)) or taken[0]
    )
    found = outcome(path)
    monkeypatch.setattr(bodies, "read_long_list", lambda *given: None)
    assert found == outcome(path)
    return taken != [None]


def lines(name="holder {}", number="{}", mark=","):
    chance = random.Random(1)
    return [name.format(at + 1) + mark + number.format(chance.randrange(10**6)) for at in range(ROWS)]


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(["holder,stake", *lines()]),
        "\ufeff" + "\r\n".join(["name;votes", *lines("M{}", mark=";"), ""]),
        "\n".join(["address\tbalance", *lines("0x{:040x}", "{}.25", "\t")]),
    ],
    ids=["plain", "windows", "addresses"],
)
def test_a_plain_file_takes_the_short_way(save, monkeypatch, text):
    assert both_ways(save(text), monkeypatch)


ODD = [
    *(f"{name},5" for name in ("Total", "Quota", "Majority", "Others", "Free_float", "Treasury shares", "World")),
    *(f"{name},5" for name in ("EU27 2020", "Grand total 2020", "HOLDER_7", "NA", "Müller", "A*", "12", " x", "a  b")),
    *(f"odd one,{number}" for number in ("", "-1", "1.250", "5%", "1,000", "2k", "n/a", "1e3")),
    f"odd one,{sum(int(line.split(',')[1]) for line in lines())}",
    "holder,stake",
    "",
]


@pytest.mark.parametrize("line", ODD)
@pytest.mark.parametrize("place", [700, ROWS])
def test_anything_unusual_is_left_to_the_careful_way(save, monkeypatch, line, place):
    rows = lines()
    rows.insert(place, line)
    assert not both_ways(save("\n".join(["holder,stake", *rows, ""])), monkeypatch)


@pytest.mark.parametrize("ends", [("holder 0,NA", "holder x,1"), ("holder,stake", "Extracted on Monday,2020")])
def test_the_careful_way_judges_the_ends(save, monkeypatch, ends):
    assert not both_ways(save("\n".join([ends[0], *lines(), ends[1]])), monkeypatch)


def test_too_many_members(save, monkeypatch):
    monkeypatch.setattr(limits, "MEMBERS", ROWS - 1)
    path = save("\n".join(["holder,stake", *lines()]))
    assert "more than 1,399 members" in outcome(path) and both_ways(path, monkeypatch)
