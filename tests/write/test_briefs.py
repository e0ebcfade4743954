"""Tables and figures for a brief: percentages, titles, real names, joined members and markers."""

import re
from fractions import Fraction

import pytest
from matplotlib.image import imread

import exactvote as ev
from exactvote.analyses.indices.registry import registry
from exactvote.cli.main import COMMANDS
from exactvote.write.plots import canvas
from tests import definitions
from tests.cli.test_commands import SAMPLES

THREE = ev.power(ev.game([2, 1, 1], 3), "shapley_shubik")


def test_percent():
    text = THREE.render(percent=True)
    assert re.search(r"efficiency +37.50%", text) and re.search(r"2 +3 +60.00% +75.00% +66.67%", text)
    assert "66.6667\\%" in THREE.render("latex", percent=True, precision=4)
    with pytest.raises(ev.InputError, match="not both"):
        THREE.render(percent=True, exact=True)


def test_percent_leaves_ratios_alone_and_shows_a_tiny_share(cli):
    assert re.search(r"50.00% +1.000000", cli("optimize", "9,9", "--percent").out)
    assert "0.00%" not in cli("power", "[30; 30x1]", "--percent").out


@pytest.mark.parametrize("form", ["json", "csv"])
def test_formats_for_programs_keep_shares_and_say_so(form, caplog):
    assert THREE.render(form, percent=True) == THREE.render(form) and "keeps shares of 1" in caplog.text


@pytest.mark.slow
@pytest.mark.parametrize("command", [name for name in COMMANDS if name != "explore"])
def test_every_command_takes_percent_and_a_title(cli, command):
    arguments = command, *SAMPLES[command].split(), "--percent", "--title", "Our <b> $brief$"
    assert cli(*arguments).out.startswith("Our <b> $brief$\n")
    assert "Our &lt;b&gt; $brief$" in cli(*arguments, "--format", "html").out
    assert cli(*arguments, "--format", "json").json["title"] == "Our <b> $brief$"


@pytest.mark.parametrize("ending", ["txt", "md", "tex", "html"])
@pytest.mark.parametrize("more", ["", "--explain", "--enclose --method fourier"])
def test_such_a_report_is_verified(cli, tmp_path, ending, more):
    path = tmp_path / f"report.{ending}"
    cli(
        "power",
        "eec-1958",
        "--index",
        "shapley_shubik",
        "--percent",
        "--title",
        "Plan 2",
        *more.split(),
        "--output",
        path,
    )
    assert cli("verify", "eec-1958", "--claims", path).status == 0
    assert cli("verify", "eec-1958", "--quota", "11", "--claims", path).status == 1


def test_joined_members(cli, save):
    outcome = cli("power", "eec-1958", "--join", save("name,votes\nSpain,3\n"), "--format", "json")
    expected = definitions.swings(definitions.winners([4, 4, 4, 2, 2, 1, 3], 12), 7)
    assert tuple(int(own["swings"]) for own in outcome.json["members"]) == expected
    assert "quota of 12 stays" in outcome.err
    assert ev.load("eu27-2026", exclude="DE", join={"Ukraine": 37_860_000}).names[::26] == ("France", "Ukraine")


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("power eec-1958 --join Italy:3", "a member already"),
        ("optimize eu27-2007 --join Ukraine:27", "no column 'population'"),
        ("power 1,2 --join 3,4 --by year", "does not go with --by"),
        ("power 1,2 --join {0} --output {0}", "also reads"),
    ],
)
def test_faults_in_joining(cli, save, arguments, says):
    outcome = cli(*arguments.format(save("name,votes\nSpain,3\n")).split())
    assert outcome.status == 2 and says in outcome.err


@pytest.mark.slow
def test_a_figure_has_real_names_percentages_and_300_dpi(eu, tmp_path):
    (axes,) = ev.plot(ev.power(ev.game(eu, rule="lisbon")), tmp_path / "a.png", percent=True).axes
    assert axes.get_title() == "Voting power in the Council of the EU in 2007\nrule: Treaty of Lisbon"
    assert "10.0%" in [own.get_text() for own in axes.get_xticklabels()]
    assert imread(tmp_path / "a.png").shape[1] == 7.5 * 300


@pytest.mark.slow
def test_a_title_fits_and_has_no_long_fraction():
    game = ev.game({"A very long name of a member state": 10**27 + 1, "B": 10**27}, share=Fraction(2, 3))
    figure = ev.plot(ev.power(game), title="WIDE WORDS " * 12)
    figure.draw_without_rendering()
    box, title = figure.axes[0].title.get_window_extent(), figure.axes[0].get_title()
    assert 0 <= box.x0 < box.x1 <= figure.bbox.x1 and box.y1 <= figure.bbox.y1
    assert title.startswith("WIDE") and title.endswith("weight ≥ about 1.33333e27 of about 2.00000e27")


def test_each_index_has_its_own_mark_which_no_other_series_has():
    marks = [canvas.index_style(name) for name in registry()]
    assert len({(own["marker"], own["color"], own["markerfacecolor"]) for own in marks}) == len(marks)
    assert not {own["marker"] for own in marks} & {"*", "X", *(canvas.series(at)["marker"] for at in range(12))}


@pytest.mark.slow
def test_shapley_shubik_keeps_its_marker_and_names_the_borrowed_target(eu):
    for index in ("shapley_shubik", "banzhaf,shapley_shubik"):
        marks = {
            line.get_label(): line.get_marker() for line in ev.plot(ev.power(ev.game(eu)), index=index).axes[0].lines
        }
        assert marks["Shapley-Shubik index"] == "D" and any("for Banzhaf" in label for label in marks)


@pytest.mark.slow
def test_a_plot_of_unions_shows_them():
    (axes,) = ev.plot(ev.power(ev.game({"A": 3, "B": 2, "C": 2, "D": 1}), unions={"West": ["A", "C"]})).axes
    assert [own.get_text() for own in axes.get_yticklabels()] == list("ACBD") and axes.texts[0].get_text() == "West"
    unions = {"Many": [str(at) for at in range(1, 41)], "Few": [str(at) for at in range(41, 71)]}
    (axes,) = ev.plot(ev.power(ev.game([1] * 70), "owen", unions=unions)).axes
    assert [own.get_text() for own in axes.get_yticklabels()] == ["Many", "Few"]
    assert list(axes.lines[0].get_xdata()) == pytest.approx([1, 0])


def test_a_study_of_many_member_quotas_is_one_grid(cli):
    text = cli("study", "kurth-example-2", "--digits", "3", "--member-quota", "0,2,4").out
    assert re.search(r"3 digits +0.549 +0.549 +\S+\nunrounded", text) and "Sigma is the typical gap" in text
