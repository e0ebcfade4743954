import io
import json

import numpy as np
import openpyxl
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


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["json", "csv", "txt", "md", "tex", "html", "xlsx"])
def test_our_own_output_verifies(eu, tmp_path, ending):
    game = ev.rule_game(eu, "lisbon")
    ev.power(game, "shapley_shubik", compare="nice").save(path := tmp_path / f"power.{ending}")
    result = ev.verify(game, path)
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


RIGHT = {"banzhaf": ["0.6", "0.2", "0.2"], "shapley_shubik": ["0.667", "0.167", "0.167"]}


def lines(values, separator=","):
    return "".join(f"{name}{separator}{value}\n" for name, value in zip(GAME.names, values))


def records(index, values):
    return [{"member": name, index: value} for name, value in zip(GAME.names, values)]


def workbook(sheets, form=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in sheet["B"][1:] if form else ():
            cell.number_format = form
    book.save(file := io.BytesIO())
    file.seek(0)
    return file


def rows(index, values):
    return [["member", index], *([name, float(value)] for name, value in zip(GAME.names, values))]


LAYOUTS = {
    "two tables": lambda a, b: f"member,banzhaf\n{lines(a)}\nmember,shapley_shubik\n{lines(b)}",
    "no gap": lambda a, b: f"member,banzhaf\n{lines(a)}member,shapley_shubik\n{lines(b)}",
    "titles": lambda a, b: f"First table\nmember;banzhaf\n{lines(a, ';')}\nNext table\nmember;SSI\n{lines(b, ';')}",
    "titles alone": lambda a, b: f"Banzhaf\n{lines(a)}\nShapley-Shubik\n{lines(b)}",
    "labelled lines": lambda a, b: f"Banzhaf:\n{lines(a, ': ')}Shapley-Shubik:\n{lines(b, ': ')}",
    "one column": lambda a, b: "\n".join(["banzhaf", *a, "", "shapley_shubik", *b]),
    "other widths": lambda a, b: f"member,banzhaf\n{lines(a)}\nmember,votes,SSI\n{lines(b, ',1,')}",
    "names last": lambda a, b: "\n".join(
        f"{index},member\n" + "".join(f"{v},{n}\n" for n, v in zip(GAME.names, values))
        for index, values in (("Banzhaf", a), ("SSI", b))
    ),
    "Markdown": lambda a, b: "\n".join(
        f"| member | {index} |\n| --- | --- |\n" + "".join(f"| {n} | {v} |\n" for n, v in zip(GAME.names, values))
        for index, values in (("Banzhaf", a), ("SSI", b))
    ),
    "two lists of records": lambda a, b: json.dumps({"x": records("banzhaf", a), "y": records("SSI", b)}),
    "records and a list": lambda a, b: {"members": records("banzhaf", a), "shapley_shubik": b},
    "a list and a mapping": lambda a, b: {"banzhaf": a, "shapley_shubik": dict(zip(GAME.names, b))},
    "one sheet": lambda a, b: workbook({"s": [*rows("banzhaf", a), [], *rows("SSI", b)]}),
    "names last on a sheet": lambda a, b: workbook({"s": rows("banzhaf", a), "t": [r[::-1] for r in rows("SSI", b)]}),
    "two sheets": lambda a, b: workbook({"s": rows("banzhaf", a), "t": rows("SSI", b)}),
}


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_table_is_judged(layout):
    right = ev.verify(GAME, LAYOUTS[layout](*RIGHT.values()))
    assert (right.verdict, [column.index for column in right.columns], len(right.cells)) == ("ok", list(RIGHT), 6)
    for index in RIGHT:
        for member in range(3):
            claims = {name: list(values) for name, values in RIGHT.items()}
            claims[index][member] = "0.9"
            wrong = ev.verify(GAME, LAYOUTS[layout](*claims.values())).wrong
            assert [(cell.index, cell.member) for cell in wrong] == [(index, GAME.names[member])]


def test_a_header_that_comes_again():
    pages = ev.verify(GAME, "member,SSI\nAda,0.667\nBel,0.167\nmember,SSI\nCor,0.17\n")
    assert [cell.verdict for cell in pages.columns[0].cells] == ["rounded", "rounded", "wrong"]
    twice = ev.verify(GAME, f"member,banzhaf\n{lines([0.9, 0.05, 0.05])}member,banzhaf\n{lines(RIGHT['banzhaf'])}")
    assert [column.verdict for column in twice.columns] == ["wrong", "confirmed"]


def test_claims_above_the_table_are_an_error():
    with pytest.raises(ev.InputError, match="row 1 looks like a claim"):
        ev.verify(GAME, f"{lines([0.9, 0.05, 0.05])}\nmember,banzhaf\n{lines(RIGHT['banzhaf'])}")
    assert ev.verify(GAME, f"member,votes\n{lines([2, 1, 1])}\nmember,banzhaf\n{lines(RIGHT['banzhaf'])}").ok


@pytest.mark.parametrize(
    ("claims", "arguments"),
    [
        ("efficiency: 0.9\nefficiency: 0.375\n", {}),
        ("efficiency: 0.375\nepsilon = 0.9\n", {}),
        ("efficiency: 0.9\n", {"efficiency": 0.375}),
        ("efficiency;0,9\nefficiency;0,375\n", {}),
        ({"efficiency": 0.9, "power to act": 0.375}, {}),
        ("member,banzhaf,efficiency\nAda,0.6,0.375\nBel,0.2,0.9\nCor,0.2,0.375\n", {}),
        ([["member", "banzhaf", "SSI"], ["Ada", 0.6, 0.667], ["efficiency", 0.375, 0.9]], {}),
        ([["efficiency", 0.9], ["member", "banzhaf"], ["Ada", 0.6], ["Bel", 0.2], ["Cor", 0.2]], {"efficiency": 0.375}),
        ('{"efficiency": 0.375, "members": [{"member": "Ada", "banzhaf": 0.6}], "game": {"efficiency": 0.9}}', {}),
        ('{"efficiency": 0.375, "result": {"efficiency": 0.9, "banzhaf": [0.6, 0.2, 0.2]}}', {}),
    ],
)
def test_every_claim_about_the_game_is_judged(claims, arguments):
    cells = ev.verify(GAME, claims, **arguments).cells
    assert {cell.claimed: cell.verdict for cell in cells if cell.member is None} == {"0.9": "wrong", "0.375": "exact"}


def test_two_claimed_optima_are_an_error():
    with pytest.raises(ev.InputError, match="claimed 2 times"):
        ev.verify(ev.square_root_game([1, 1, 1]), "optimal: 0.2\n", optimal=0.6)


def test_a_member_may_be_called_sigma():
    game = ev.weighted_game({"Sigma": 2, "Omega": 1, "Beta": 1}, 3)
    for claims in ("Sigma,0.6\nOmega,0.2\nBeta,0.2\n", {"Sigma": 0.6, "Omega": 0.2, "Beta": 0.2}):
        assert [cell.member for cell in ev.verify(game, claims).cells] == list(game.names)


@pytest.mark.parametrize(
    ("claims", "named"),
    [
        (lines(["0.9,0.6", "0.05,0.2", "0.05,0.2"]), "column 2"),
        ({"members": records("banzhaf", RIGHT["banzhaf"]), "mine": [0.9, 0.05, 0.05]}, "mine"),
        (workbook({"s": rows("banzhaf", RIGHT["banzhaf"]), "mine": rows("power", [1, 0, 0])}), "mine"),
    ],
    ids=range(3),
)
def test_what_is_not_judged_is_named(claims, named, caplog):
    ev.testing.assert_matches(GAME, claims)
    assert any("passed over" in text and named in text for text in caplog.messages)


@pytest.mark.parametrize(
    ("form", "heading", "values", "shown", "ok"),
    [
        (None, "SSI", [0.7, 0.2, 0.2], "0.7", True),
        ("0.0", "SSI", [0.7, 0.2, 0.2], "0.7", True),
        ("0.000", "SSI", [0.7, 0.2, 0.2], "0.700", False),
        ("#,##0.00_);[Red](#,##0.00)", "SSI", [0.7, 0.2, 0.2], "0.70", False),
        ("0%", "SSI", [0.7, 0.2, 0.2], "70%", False),
        ("0.00E+00", "SSI", [0.7, 0.2, 0.2], "7.00e-1", False),
        ("0.0%", "SSI (%)", [0.667, 0.167, 0.167], "66.7%", True),
        ('0.0"%"', "SSI (%)", [67, 17, 17], "67.0", False),
        ("0.00", "SSI", [0.67, 1 / 6, 1 / 6], "0.67", True),  # one value typed and two computed
        ("0.00", "SSI", [0.6712, 0.1667, 0.1667], "0.6712", False),  # hidden digits are claimed too
        ("0", "SSI", [1, 0, 0], "1", False),
    ],
)
def test_a_workbooks_cell_is_judged_as_it_is_shown(form, heading, values, shown, ok):
    result = ev.verify(GAME, workbook({"s": rows(heading, values)}, form))
    assert (result.cells[0].claimed, result.ok) == (shown, ok)


def beside_banzhaf(heading, values):
    return f"member,banzhaf,{heading}\n" + lines(map(",".join, zip(RIGHT["banzhaf"], values)))


@pytest.mark.parametrize(
    ("claims", "named"),
    [
        (beside_banzhaf("shapley_shubik", ["NA"] * 3), "shapley_shubik"),
        (beside_banzhaf("johnston", [""] * 3), "johnston"),
        (beside_banzhaf("Shapley-Shubik 2020", ["0.9"] * 3), "Shapley-Shubik 2020"),
        (beside_banzhaf("SSI (old)", ["0.9"] * 3), "SSI"),
        (beside_banzhaf("Owen", ["0.9 (0.1)"] * 3), "Owen"),
        (f"member,banzhaf\n{lines(RIGHT['banzhaf'])}\nmember,johnston\n{lines(['NA'] * 3)}", "johnston"),
        (",,Shapley-Shubik,Johnston\n" + beside_banzhaf("new,old", ["0.9,0.9"] * 3), "Shapley-Shubik"),
        (pd.DataFrame({"banzhaf": [0.6, 0.2, 0.2], "rae": [np.nan] * 3}), "rae"),
        ({"banzhaf": [0.6, 0.2, 0.2], "johnston": 0.5}, "johnston"),
        (workbook({"s": rows("banzhaf", RIGHT["banzhaf"]), "Shapley": rows("mine", [1, 0, 0])}), "Shapley"),
        (workbook({"s": rows("banzhaf", RIGHT["banzhaf"]), "t": rows("Shapley 2020", [1, 0, 0])}), "Shapley 2020"),
    ],
    ids=range(11),
)
def test_no_verdict_is_ok_while_a_column_of_power_is_unjudged(claims, named):
    with pytest.raises(ev.InputError, match=f"{named}.*index='banzhaf' verifies one index alone"):
        ev.verify(GAME, claims)
    getattr(claims, "seek", int)(0)
    assert ev.verify(GAME, claims, index="banzhaf").ok


def test_columns_that_only_seem_to_be_power():
    assert ev.verify(GAME, beside_banzhaf("Penrose weight", ["0.9"] * 3)).ok
    assert ev.verify(GAME, f"member,50% Banzhaf\n{lines(RIGHT['banzhaf'])}", claims_column="50% Banzhaf").ok


@pytest.mark.parametrize(
    "header", ["Member State Votes Banzhaf Shapley-Shubik", "Country Votes Banzhaf index Shapley-Shubik index"]
)
def test_a_table_pasted_with_single_spaces(header):
    text = f"Table 2: Power, in 1958\n{header}\nAda 2 0.600 {{}}\nBel 1 0.200 0.167\nCor 1 0.200 0.167\nQuota: 3\n"
    assert [ev.verify(GAME, text.format(value)).verdict for value in ("0.667", "0.600")] == ["ok", "mismatch"]


@pytest.mark.parametrize(("heading", "sign"), [("SSI (%)", ""), ("SSI", "%")])
def test_a_claim_and_the_exact_value_have_one_unit(heading, sign):
    result = ev.verify(GAME, f"member,{heading}\n" + lines(f"{value}{sign}" for value in (60.1, 16.7, 16.7)))
    assert ["Ada", "60.1%", "66.6667%", "wrong", "0", "-6.6e0%"] in [line.split() for line in str(result).splitlines()]
    assert result.to_dict()["cells"][0].items() >= {"exact": "2/3", "in_percent": True}.items()


def test_a_body_with_columns_of_power_says_how_to_verify_them(cli, save):
    path = save("member,votes,SSI\nAda,2,0.667\nBel,1,0.167\nCor,1,0.9\nDax,,\nTotal members,4,1\n")
    command = ["verify", path, "--quota", 3, "--skip-missing"]
    assert "give that file for --claims" in cli(*command).err
    assert "were not judged (SSI)" in " ".join(cli(*command, "--winning", 3).out.split())
    assert [cli(*command, "--claims", path, *more).status for more in ([], ["--exclude", "Dax"])] == [1, 1]


def test_a_claim_may_span_optimal_intervals_that_tie():
    game = ev.square_root_game([5, 5, 5])  # equal members have equal power at every quota
    assert [ev.verify(game, optimal=claim).ok for claim in ("0.6..0.7", "0.4..1", "0.2..0.7")] == [True, True, False]
    assert "33.3333333333% < quota" in str(ev.verify(game, optimal="20%"))
