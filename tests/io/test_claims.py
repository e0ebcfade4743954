import numpy as np
import pandas as pd
import pytest

import exactvote as ev

GAME = ev.weighted_game(ev.load("member,code,votes\nAda,AD,2\nBel,BE,1\nCor,CO,1\n"), 3)


@pytest.mark.parametrize(
    "claims",
    [
        "0.6,0.2,0.2",
        "0.6 0.2 0.2\n",
        "0.6\n0.2\n0.2\n",
        "0,6\n0,2\n0,2\n",
        "[np.float64(0.6), np.float64(0.2), np.float64(0.2)]",
        "array([0.6, 0.2,\n       0.2])",
        "[0.6 0.2 0.2]",
        "(Fraction(3, 5), Fraction(1, 5), Fraction(1, 5))",
        "{'Cor': 0.2, 'Ada': 0.6, 'Bel': 0.2}",
        "[1] 0.6 0.2\n[3] 0.2\n",
        "Ada Bel Cor \n0.6 0.2 0.2 \n",
        "P1: 0.600000\nP2: 0.200000\nP3: 0.200000\n",
        "P3: 0.2\nP1: 0.6\nP2: 0.2\n",
        "Banzhaf:\nP1: 0.6\nP2: 0.2\nP3: 0.2\n",
        "Party1,0.6\nParty2,0.2\nParty3,0.2\n",
        "cor,0.2\nADA,0.6\nBel,0.2\n",
        "1,0.6\n2,0.2\n3,0.2\n",
        "CO;20 %\nAD;60 %\nBE;20 %\nTotal;100 %\n",
        "member,Banzhaf (%)\nAda,60\nBel,20\nCor,20\n",
        "member,votes,mine\nAda,2,3/5\nBel,1,1/5\nCor,1,2e-1\n",
        ",banzhaf\n0,0.6\n1,0.2\n2,0.2\n",
        "0    0.6\n1    0.2\n2    0.2\ndtype: float64\n",
        "| member | Banzhaf |\n| --- | ---: |\n| Ada | 0.6 |\n| Bel | 0.2 |\n| Cor | 0.2 |\n",
        [0.6, 0.2, 0.2],
        np.array([0.6, 0.2, 0.2], np.float32),
        {"banzhaf": [0.6, 0.2, 0.2]},
        pd.Series({"Bel": 0.2, "Cor": 0.2, "Ada": 0.6}),
    ],
    ids=lambda claims: repr(claims)[:40],
)
def test_claims_as_they_come(claims):
    result = ev.verify(GAME, claims, index="banzhaf")
    assert [(cell.member, cell.verdict) for cell in result.cells] == [(name, "exact") for name in GAME.names]


def test_spellings_blanks_and_other_columns(save):
    path = save(
        "member,votes,Normalised Banzhaf,Penrose,SSI,gdp\n"
        "Ada,2,0.6,0.75,0.667,5\nBel,1,0.2,,0.167,6\nCor,1,0.2,,0.168,7\n"
    )
    result = ev.verify(ev.weighted_game(ev.load(path), 3), path)
    assert [cell.index for cell in result.cells] == ["banzhaf"] * 3 + ["banzhaf_absolute"] + ["shapley_shubik"] * 3
    assert [(cell.member, cell.index) for cell in result.wrong] == [("Cor", "shapley_shubik")]
    assert "columns passed over: votes, gdp" in result.notes
    assert "blank cells of banzhaf_absolute were passed over: Bel, Cor" in result.notes


@pytest.mark.parametrize("form", ["json", "csv"])
def test_our_own_output_verifies(eu, save, form):
    game = ev.rule_game(eu, "lisbon")
    result = ev.verify(game, save(ev.power(game, "shapley_shubik").render(form)))
    assert (result.verdict, len(result.cells)) == ("ok", 4 * 27 + 3)


@pytest.mark.parametrize(
    ("claims", "message"),
    [
        (None, "no claim"),
        ("member,votes\nAda,2\nBel,1\nCor,1\n", "no claim"),
        ("member,votes,banzhaf\nAda,2,\nBel,1,\nCor,1,\n", "no claim"),
        ("member,banzhaf\nAda,0.6\nBel,#DIV/0!\nCor,0.2\n", "row 3.*not a number"),
        ([0.6, 0.4], "2 claimed values without names, but 3 members"),
        ({"Ada": 0.6, "Dan": 0.2}, "'Dan', which is no member"),
        ("Ada,0.6\nAD,0.6\n", "'Ada' twice"),
        ("member,banzhaf\nAda,0.6\nBel,about 0.2\nCor,0.2\n", "row 3.*not a number"),
        ([0.6, float("nan"), 0.2], "item 2.*'nan' is not a number"),
        ("member,banzhaf\nAda,0.6\nBel,NaN\nCor,0.2\n", "row 3.*'NaN' is not a number"),
    ],
)
def test_claims_that_cannot_be_checked_are_errors(claims, message):
    with pytest.raises(ev.InputError, match=message):
        ev.verify(GAME, claims)
