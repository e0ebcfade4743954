"""One idea has one name, and each side hears its own spelling of it."""

import inspect
import pickle
import re

import pytest

import exactvote as ev
from exactvote.cli.main import COMMANDS
from exactvote.runtime.messages import Message, option, spelled
from exactvote.runtime.spelling import as_flag
from tests import definitions

FUNCTIONS = {
    "power": (ev.game, ev.power, ev.enclose),
    "chances": (ev.game, ev.chances),
    "optimize": (ev.optimal_quota,),
    "study": (ev.rounding_study,),
    "compare": (ev.game, ev.compare),
    "structure": (ev.game, ev.structure),
    "curve": (ev.quota_curve,),
    "verify": (ev.game, ev.verify),
    "rounding": (ev.rounding_effect,),
    "tradeoff": (ev.efficiency_tradeoff,),
    "design": (ev.design_weights,),
    "citizen": (ev.game, ev.citizen_power, ev.decisiveness),
    "explore": (ev.game, ev.explore),
    "datasets": (),
}
BODY = "name,votes,population\nA,5,900\nB,3,500\nC,3,310\nD,1,120\n"
PEOPLE = [900, 500, 310, 120]


def flags(arguments):
    pairs = ((f"--{name.replace('_', '-')}", value) for name, value in arguments.items())
    return [word for flag, value in pairs for word in ([flag] if value is True else [flag, value])]


def call(command, body, arguments):
    reading = {name: value for name, value in arguments.items() if name in inspect.signature(ev.load).parameters}
    limits = {name: value for name, value in arguments.items() if name in inspect.signature(ev.Resources).parameters}
    arguments = arguments | {"resources": ev.Resources(**limits)}
    result = ev.load(body, **reading)
    for function in FUNCTIONS[command][:2]:
        own = inspect.signature(function).parameters.keys() - reading.keys()
        result = function(result, **{name: value for name, value in arguments.items() if name in own})
    return result


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_an_argument_of_the_same_name(cli, command):
    shown = {name.replace("-", "_") for name in re.findall(r"(?m)^  (?:--\w+, )?--([\w-]+)", cli(command, "-h").out)}
    functions = (
        *FUNCTIONS[command],
        ev.load,
        ev.panel,
        ev.Resources,
        ev.Power.render,
        *([ev.enclose_optimum] if command == "optimize" else []),
    )
    known = {name for function in functions for name in inspect.signature(function).parameters}
    assert "exclude" in shown
    assert shown - known <= {"output", "plot", "scheduler", "enclose"}


@pytest.mark.parametrize("command", COMMANDS)
def test_help_opens_with_examples_and_groups_its_options(cli, command):
    text = cli(command, "--help").out
    headings = re.findall(r"(?m)^(\w+):$", text)
    assert headings[:2] == ["Examples", "Body"]
    assert {"Output", "Limits"} <= set(headings) and ("Game" in headings or command == "datasets")
    assert f"  exactvote {command}" in "\n".join(text.split("\n")[:5])
    assert "--help" in text
    assert not re.search(r"<\w+>|[{}]|None", text)


@pytest.mark.parametrize(
    ("arguments", "weights"),
    [
        ({}, [5, 3, 3, 1]),
        ({"scale": 20}, definitions.rounded(definitions.root_shares(PEOPLE), 20)),
        ({"scale": 20, "sqrt": True}, definitions.rounded(definitions.root_shares(PEOPLE), 20)),
        ({"scale": 20, "target": "linear"}, [10, 5, 3, 1]),
        ({"scale": 20, "weights": "votes"}, [8, 5, 5, 2]),
        ({"rule": "population > 50%"}, PEOPLE),
    ],
)
def test_a_game_means_the_same_on_both_sides(cli, arguments, weights):
    result = call("power", BODY, arguments | {"compare": "votes >= 9"})
    assert list(result.weights) == weights
    assert result.compared["votes >= 9"].swings == definitions.swings(definitions.winners([5, 3, 3, 1], 9), 4)
    assert cli("power", BODY, *flags(arguments), "--compare", "votes >= 9", "--format", "json").json == result.to_dict()


def test_a_compared_rule_takes_the_chosen_weights_for_its_votes():
    result = call("power", BODY, {"weights": "population", "compare": [ev.at_least("votes", 1000)]})
    assert result.compared["votes >= 1000"].winning == len(definitions.winners(PEOPLE, 1000))


def test_weighted_game_keeps_its_own_rounding_and_says_so(caplog):
    assert list(ev.weighted_game(ev.load(BODY), scale=20).weights) == [8, 5, 5, 2]
    assert "game() rounds the target shares" in caplog.text


@pytest.mark.parametrize(
    ("function", "name", "older", "value"),
    [
        (ev.rounding_study, "scale", "scales", [10, 20]),
        (ev.rounding_study, "member_quota", "member_quotas", [3]),
        (ev.efficiency_tradeoff, "min_efficiency", "floors", [0.3]),
        (ev.efficiency_tradeoff, "member_quota", "member_quotas", [3]),
    ],
)
def test_both_names_of_a_list_work(function, name, older, value):
    assert function(PEOPLE, **{name: value}) == function(PEOPLE, **{older: value}) != function(PEOPLE)
    with pytest.raises(ev.InputError, match=f"{older}= is another name for {name}="):
        function(PEOPLE, **{name: value, older: value})


@pytest.mark.parametrize(
    ("command", "body", "arguments", "named"),
    [
        ("power", BODY, {"quota": 5, "share": "1/2"}, "quota share"),
        ("power", BODY, {"quota": "0.6"}, "share"),
        ("power", BODY, {"quota": "many"}, "quota"),
        ("power", BODY, {"share": 2}, "share"),
        ("power", BODY, {"member_quota": 9}, "member_quota"),
        ("power", BODY, {"rule": "lisbon", "member_quota": 2}, "rule member_quota"),
        ("power", BODY, {"sqrt": True, "weights": "votes"}, "sqrt weights target population"),
        ("power", BODY, {"method": "fast"}, "method"),
        ("power", BODY, {"index": "best"}, "index"),
        ("power", BODY, {"exclude": "Z"}, "exclude"),
        ("power", BODY, {"where": "name=Z"}, "where"),
        ("power", BODY, {"members_of": "eec-1958"}, "members_of exclude"),
        ("power", BODY, {"decimal": "dot"}, "decimal"),
        ("power", BODY, {"jobs": 0}, "jobs"),
        ("power", BODY, {"max_time": "soon"}, "max_time"),
        ("power", "name,a,b\nA,1,2\nB,2,1\n", {}, "weights population"),
        ("power", "name,a,b\nA,1,2\nB,2,1\n", {"rule": "votes > 1"}, "weights"),
        ("power", "name,votes\nA,1\nB,\nC,3\n", {}, "skip_missing exclude"),
        ("power", "A;1.234\nB;567", {}, "decimal decimal"),
        ("power", "[60x1]", {"check": True, "index": "johnston"}, "max_time method check"),
        ("optimize", BODY, {"digits": 2, "scale": 9}, "digits scale"),
        ("optimize", BODY, {"rounding": "down"}, "rounding digits scale"),
        ("optimize", BODY, {"min_efficiency": 2}, "min_efficiency"),
        ("optimize", BODY, {"method": "dense"}, "method digits"),
        ("optimize", BODY, {"target": "cube"}, "target"),
        ("optimize", "eu27-2007", {"max_memory": "1MB"}, "max_memory digits"),
        ("study", BODY, {"digits": 2, "scale": 9}, "digits scale"),
        ("curve", BODY, {"points": 1}, "points"),
        ("rounding", BODY, {}, "digits scale"),
        ("tradeoff", BODY, {"min_efficiency": 2}, "min_efficiency"),
        ("design", BODY, {"budget": 0}, "budget"),
        ("citizen", "nassau-1964", {}, "population"),
        ("verify", BODY, {"tolerance": "-1"}, "tolerance"),
        ("verify", BODY, {"claims": "name,x,y\nA,1,2\n"}, "index claims_column"),
    ],
)
def test_an_error_names_arguments_in_python_and_flags_on_the_command_line(cli, command, body, arguments, named):
    with pytest.raises(ev.ExactVoteError) as raised:
        call(command, body, arguments)
    assert (re.findall(r"(\w+)=", str(raised.value)), "--" in str(raised.value)) == (named.split(), False)
    error = cli(command, body, *flags(arguments)).err.splitlines()[-1]
    assert (re.findall(r"--([\w-]+)", error), re.search(r"\w=", error)) == (named.replace("_", "-").split(), None)
    assert spelled(pickle.loads(pickle.dumps(raised.value)).message, as_flag)[:20] in error


@pytest.mark.parametrize("form", ["table", "json", "markdown"])
def test_notes_in_a_report_are_spelled_for_their_reader(cli, form):
    assert "index= names" in ev.verify(ev.game([2, 1, 1], 3), [0.6, 0.2, 0.2]).render(form)
    assert "--index" in cli("verify", "[3; 2,1,1]", "--claims", "0.6,0.2,0.2", "--format", form).out


def test_a_logged_note_is_spelled_for_its_reader(cli, caplog):
    assert "see --population" in cli("optimize", "eec-1958").err
    assert "see population=" in caplog.text


def test_the_range_of_a_curve_has_both_names(cli):
    assert cli("curve", BODY, "--start", "0.5", "--stop", "0.6") == cli("curve", BODY, "--from", "0.5", "--to", "0.6")
    assert "--from 'x' is not a number" in cli("curve", BODY, "--from", "x").err


def test_a_users_text_that_looks_like_an_option_is_left_alone(cli):
    assert "'digits=3 --scale' is repeated" in cli("power", "n,votes\ndigits=3 --scale,1\ndigits=3 --scale,2\n").err


def test_values_are_spelled_so_that_they_can_be_pasted():
    parts = option("digits", range(1, 4)), option("scale", [5, 9]), option("weights", "my votes"), option("check", True)
    message = Message(*(" " + part for part in parts))
    assert message == " digits=range(1, 4) scale=[5, 9] weights='my votes' check=True"
    assert spelled(message, as_flag) == " --digits 1-3 --scale 5,9 --weights 'my votes' --check"
