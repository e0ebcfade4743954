"""How indices and unions are asked for, passed over, shown and read back."""

from fractions import Fraction

import pytest

import exactvote as ev
from exactvote.analyses.indices import optional
from exactvote.model.index_names import recognise
from exactvote.planner.plan import Plan
from exactvote.planner.resources import Cost
from exactvote.runtime.deadline import checkpoint
from tests import definitions

WEIGHTS = [4, 4, 4, 2, 2, 1]
BENELUX = definitions.with_unions(definitions.winners(WEIGHTS, 12), [[0], [1], [2], [3, 4, 5]])
TABLE = (
    'name,code,bloc,number,votes\nA,a1,,1,4\nB,b1,-,2,4\nC+,c1,,3,4\nD,d1,Low,4,2\n"E, F",e1,low,4,2\nG,g1,Low,4,1\n'
)


@pytest.mark.parametrize(
    "unions", ["bloc", "NUMBER", "D+E, F+G", "g1+d1+e1,C+", ["D+e1+G"], [["D", "E, F", "G"]], {"Low": "D+e1+G"}]
)
def test_ways_to_give_unions(save, unions):
    assert ev.power(ev.game(ev.load(save(TABLE)), 12), unions=unions).indices == BENELUX


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--index owen", "the index owen needs --unions"),
        ("--unions party", "'party' is no column (code, votes)"),
        ("--unions DE+XX", "--unions: no member has the name or code 'XX'"),
        ("--unions DE+FR,IT+DE", "'Germany' is in more than one union"),
        ("--unions DE+FR --enclose", "--unions does not go with --enclose"),
        ("--rule votes>=12|members>=5 --index colomer_martinez", "needs one quota on the weights"),
    ],
)
def test_errors(cli, arguments, message):
    outcome = cli("power", "eec-1958", *arguments.split())
    assert outcome.status == 2 and message in outcome.err


def test_values_by_union(cli, save):
    found = cli("power", save(TABLE), "--quota", 12, "--unions", "bloc", "--index", "owen", "--format", "json")
    assert found.json["unions"][0] == {"name": "Low", "members": ["D", "E, F", "G"], "weight": "5", "owen": "1/4"}
    assert [member["union"] for member in found.json["members"]] == ["A", "B", "C+", "Low", "Low", "Low"]
    assert "3 members without an entry" in found.err
    low = ev.power(ev.game(ev.load(save(TABLE)), 12), unions="bloc").unions["Low"]
    assert low.banzhaf_owen == sum(BENELUX["banzhaf_owen"][3:])


@pytest.mark.parametrize("ending", ["txt", "csv", "json", "md", "tex", "html", "xlsx"])
def test_every_index_is_read_back(cli, tmp_path, ending):
    game, path = ("eec-1958", "--unions", "BE+NL+LU"), tmp_path / f"all.{ending}"
    assert cli("power", *game, "--index", "all", "--output", path).status == 0
    found = cli("verify", *game, "--claims", path, "--format", "json").json
    assert (
        found["verdict"] == "ok"
        and len({column["index"] for column in found["columns"]} - {"winning", "efficiency"}) == 23
    )


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Public Help Index (theta)", "public_help_theta"),
        ("PHI θ", "public_help_theta"),
        ("publicHelpChiIndex", "public_help_xi"),
        ("Public help ξ", "public_help_xi"),
        ("König-Bräuninger index", "koenig_braeuninger"),
        ("koenigBraeuningerIndex", "koenig_braeuninger"),
        ("Nevison", "nevison"),
        ("Felsenthal index", "felsenthal"),
        ("absolutePublicGoodIndex", "public_good_absolute"),
        ("abs. PGI", "public_good_absolute"),
        ("Null player free index", "null_player_free"),
        ("Colomer-Martínez", "colomer_martinez"),
        ("Shift power index", "shift"),
        ("Shift Deegan–Packel", "shift_deegan_packel"),
        ("Owen-Banzhaf value", "banzhaf_owen"),
        ("PHI", "shapley_shubik"),
    ],
)
def test_usual_headings(heading, name):
    assert recognise(heading) == name


def test_a_rare_index_does_not_claim_a_column_of_text(save):
    assert ev.load(save("name,shift,votes\nA,day,3\nB,night,2\n")).text_columns == {"shift": ("day", "night")}


def test_irrational_claims_are_judged():
    shares = definitions.root_shares([2, 3, 5, 7])
    expected = definitions.colomer_martinez(definitions.winners(shares, Fraction(3, 5)), shares)
    claims, game = [f"{float(value):.5f}" for value in expected], ev.square_root_game([2, 3, 5, 7], 0.6)
    assert [ev.verify(game, own, index="colomer_martinez").ok for own in (claims, claims[::-1])] == [True, False]


def test_all_passes_over_what_does_not_apply_or_is_dear(caplog):
    game = ev.game([10**12 + k for k in range(6)] * 10)
    result = ev.power(game, "all")
    assert {"felsenthal", "public_good_absolute", "johnston"} <= result.indices.keys()
    assert "passed over colomer_martinez: it would take long" in caplog.text
    assert "symmetric_coalitional_banzhaf: each needs unions=" in caplog.text
    with pytest.raises(ev.LimitError):
        ev.power(game, "all,colomer_martinez", resources=ev.Resources(max_time=5))


def test_an_index_that_overruns_its_estimate_does_not_cost_the_others(monkeypatch, caplog):
    def endless():
        while True:
            checkpoint()

    monkeypatch.setattr(optional, "plan_needs", lambda *_: Plan("dense", Cost(0, 0), endless))
    monkeypatch.setattr(optional, "seconds_left", lambda: 0.2)
    result = ev.power(ev.game(WEIGHTS, 12), "all")
    assert "shift" not in result.indices and "nevison" in result.indices and "would take long" in caplog.text


@pytest.mark.parametrize(
    ("name", "members", "total", "quota"),
    [
        ("eec-1973", 9, 58, 41),
        ("eec-1981", 10, 63, 45),
        ("eec-1986", 12, 76, 54),
        ("eu15-1995", 15, 87, 62),
        ("eu25-2004", 25, 124, 88),
        ("european-parliament-2024", 9, 720, 361),
        ("us-states-2020", 51, 538, 270),
    ],
)
def test_built_in_bodies_have_their_published_totals(name, members, total, quota):
    game = ev.game(ev.load(name))
    assert (len(game), sum(game.weights), game.quota) == (members, total, quota)


def test_built_in_populations():
    states = ev.load("us-states-2020")
    assert sum(ev.load(states, exclude="DC").column("population")) == 331_108_434
    assert ev.game(states, weights="population").by_default  # 270 is no quota for people
    euro = ev.load("euro-area-2026")
    assert len(euro) == 21 and ev.load("eu27-2026", members_of=euro).columns == euro.columns


def test_a_list_says_how_it_read_a_product(cli):
    assert "read 7×5 as 7 members with 5" in cli("power", "[39; 7 x 5, 1 x 10]").err
    assert not cli("power", "[35; 68x1]").err


def test_the_example_of_the_paper_that_defines_the_shift_index():
    """Alonso-Meijide and Freixas (2010), Example 2.6 and the values after Definition 2.8."""
    members = ev.power(ev.game([4, 3, 1, 1, 1], quota=5), ["shift", "public_good"]).to_dict()["members"]
    assert [member["shift"] for member in members] == ["1/5"] * 5
    assert [member["public_good"] for member in members] == ["4/17", "4/17", "3/17", "3/17", "3/17"]
