import csv
import io
import os
import re

import pytest

from exactvote.cli.main import COMMANDS

SAMPLES = {
    "power": "eec-1958 --compare members>50%",
    "chances": "eec-1958 --yes 0.5-0.7 --quorum 9",
    "compare": "eec-1958 --to eec-1973",
    "structure": "eec-1958 --list 2 --minimal-weights",
    "optimize": "kurth-example-1",
    "study": "kurth-example-1 --digits 0-3 --member-quota 0,3",
    "curve": "kurth-example-1",
    "verify": "eec-1958 --claims 10,10,10,6,6,0 --index swings --efficiency 7/32",
    "rounding": "kurth-example-1 --digits 3",
    "tradeoff": "kurth-example-1",
    "design": "kurth-example-1 --budget 50",
    "citizen": "kurth-example-1 --sqrt",
    "datasets": "",
}
POWER = {"winning", "efficiency", "method", "members"}
OPTIMUM = POWER | {"digits", "member_quota", "quota_above", "quota_upto", "sigma", "ties"}
KEYS = {
    "power": POWER,
    "compare": {"before", "after", "members"},
    "structure": {"minimal_winning", "fewest_members", "classes", "coalitions", "weighted", "proven_minimal"},
    "optimize": OPTIMUM,
    "design": OPTIMUM,
    "study": {"optima", "best"},
    "verify": {"verdict", "cells", "hints"},
    "rounding": {"gained", "lost", "stable_from_digits"},
}


@pytest.mark.slow
@pytest.mark.parametrize("command", [name for name in COMMANDS if name != "explore"])
def test_every_command_writes_every_format(cli, command):
    def written(form):
        outcome = cli(command, *SAMPLES[command].split(), "--format", form)
        assert outcome.status == 0, outcome.err
        return outcome

    assert set(written("json").json) >= KEYS.get(command, set())
    rows = list(csv.reader(io.StringIO(written("csv").out)))
    assert len(rows) > 1
    assert len(set(map(len, rows))) == 1
    assert max(map(len, written("table").out.splitlines())) <= 80
    assert "| :--- |" in written("markdown").out or "| ---: |" in written("markdown").out
    assert written("latex").out.count(r"\begin{tabular}") == written("latex").out.count(r"\end{tabular}") > 0
    assert "Examples:" in cli(command, "--help").out


@pytest.mark.slow
@pytest.mark.parametrize("command", ["power", "compare", "optimize", "study", "curve", "tradeoff", "design", "chances"])
def test_plots(cli, tmp_path, command):
    assert cli(command, *SAMPLES[command].split(), "--plot", tmp_path / "figure.svg").status == 0
    assert "<svg" in (tmp_path / "figure.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "rule"),
    [
        ("eu27-2007", "weight > 172.5 of 345"),
        ("eu27-2007 --weights population --share 1/2", "weight >= 247434948 of 494869896"),
        ("eu27-2007 --sqrt --digits 1 --quota 50%", "weight >= 0.3 of 0.6"),
        ("eu27-2007 --digits 7 --quota 0.6 --strict", "weight > 0.6 of 1.0000002"),
        ("1,4,9 --sqrt --scale 6 --member-quota 2", "weight > 3 of 6 and members >= 2"),
        ("us-electoral-college-2024", "weight >= 270 of 538"),
    ],
)
def test_game_options(cli, arguments, rule):
    assert cli("power", *arguments.split(), "--format", "json").json["rule"] == rule


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("power 4,-1,2", "item 2.*negative"),
        ("power -1,2", "item 1.*negative"),
        ("power 4,x,2", "'x' is not a number"),
        ("power []", "no members"),
        ("power nowhere.csv", "cannot read|no file"),
        ("power eu27", "built-in body"),
        ("power 4,2 --quota 0", "above zero"),
        ("power 4,2 --quota -3", "above zero"),
        ("power 4,2 --quota 7", "total is 6"),
        ("power 4,2 --quota 0.5", "--share"),
        ("power 4,2 --member-quota 3", "from 0 to 2"),
        ("power 4,2 --member-quota two", "--member-quota"),
        ("power 4,2 --method magic", "auto, dense, split, enumerate"),
        ("power 4,2 --format pdf", "unknown format"),
        ("power 4,2 --plot figure.bmp", ".png, .svg or .pdf"),
        ("power 4,2 --output nowhere/out.csv", "folder does not exist"),
        ("power 4,2 --max-memory lots", "not a positive amount"),
        ("power 4,2 --jobs 0", "jobs"),
        ("power 4,2 --no-such", "No such option"),
        ("power eu27-2007 --rule nice --quota 3", "does not go with --quota"),
        ("power eu27-2007 --sqrt --weights votes", "does not go with"),
        ("power eu27-2007 --weights gdp", "the columns are population, votes"),
        ("optimize eu27-2007 --digits 0", "rounds to zero"),
        ("optimize eu27-2007 --digits 100000", "from 0 to 1,000"),
        ("study eu27-2007 --digits 5-1", "backwards"),
        ("study eu27-2007 --scale 1-999999999999", "limit"),
        ("curve eu27-2007 --from 0.7 --to 0.6", "must rise"),
        ("rounding eu27-2007", "--digits or --scale"),
        ("verify eec-1958", "no claim"),
        ("citizen", "--voters"),
        ("nonsense", "No such command"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(cli, arguments, message):
    status, out, err = cli(*arguments.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert re.match(f"error: .*({message})", err)


def test_a_mismatch_has_status_1(cli):
    outcome = cli("verify", "[3.5; 2,1,1]", "--claims", "0.6,0.2,0.2", "--index", "banzhaf", "--format", "json")
    assert (outcome.status, outcome.json["verdict"]) == (1, "mismatch")
    assert (
        outcome.json["cells"][0].items()
        >= {"member": "1", "claimed": "0.6", "exact": "1/3", "verdict": "wrong"}.items()
    )


def test_notes_go_to_standard_error(cli, save):
    outcome = cli("power", save("a,2\nb,1\nTotal,3\n"), "--format", "json")
    assert len(outcome.json["members"]) == 2
    assert outcome.err.startswith("note: ")


def test_output_is_whole_or_untouched(cli, save, monkeypatch):
    target = save("old", "out.json")
    assert cli("power", "4,2", "--quota", "9", "--output", target).status == 2
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", lambda _: os.close(-1))
        assert cli("power", "4,2", "--output", target).status == 2
    assert [path.read_text() for path in target.parent.iterdir()] == ["old"]
    assert cli("power", "4,2", "--output", target) == (0, "", "")
    assert '"winning": "2"' in target.read_text()


def test_output_is_never_an_input(cli, save):
    body = save("a,2\nb,1\n")
    (link := body.with_name("link.csv")).symlink_to(body)
    for arguments in (("power", body), ("power", link), ("verify", "2,1", "--claims", body)):
        assert cli(*arguments, "--output", body).status == 2
    assert body.read_text() == "a,2\nb,1\n"


def test_a_second_body_is_explained(cli):
    status, _, error = cli("verify", "eec-1958", "claims.csv")
    assert status == 2
    assert "claims.csv" in error and "one BODY" in error and "--claims" in error
