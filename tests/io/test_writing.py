import csv
import io
import json
import re

import exactvote as ev

NAMES = ["=1+1", "@SUM(A1)", "[bold]x[/bold]", "<b>a|b</b>", "$\\frac{$_&%#", "a\x1b[31mb", "日本"]
HOSTILE = ev.power(ev.weighted_game(dict.fromkeys(NAMES, 1)))


def test_names_are_no_formulas_in_csv_and_read_back():
    text = HOSTILE.render("csv")
    assert [row[0] for row in csv.reader(io.StringIO(text))][1:4] == ["'=1+1", "'@SUM(A1)", "[bold]x[/bold]"]
    assert ev.load(text).names[:5] == tuple(NAMES[:5])


def test_names_are_no_markup():
    assert "[bold]x[/bold]" in str(HOSTILE)
    assert "\x1b" not in str(HOSTILE)
    assert "| &lt;b>a\\|b&lt;/b> |" in HOSTILE.render("markdown")
    assert "| \\[bold\\]x\\[/bold\\] |" in HOSTILE.render("markdown")
    assert r"\$\textbackslash{}frac\{\$\_\&\%\# &" in HOSTILE.render("latex")
    assert "&lt;b&gt;a|b&lt;/b&gt;" in HOSTILE._repr_html_()
    assert [member["name"] for member in HOSTILE.to_dict()["members"]] == NAMES


def test_styles():
    result = ev.power(ev.weighted_game([4, 4, 4, 2, 2, 1], 12))
    assert "0.238095  " in result.render()
    assert "5/21" in result.render(exact=True)
    assert "0.2380952381  " in result.render(precision=10)
    assert "0.23809523809523809524,0.3125," in result.render("csv")


def test_wide_tables_are_split_and_keep_every_digit(eu):
    result = ev.power(ev.weighted_game(eu, 255), "all")
    for text in (result.render(), result.render(exact=True)):
        assert max(map(len, text.splitlines())) <= 80
    assert all(str(value) in text for values in result.indices.values() for value in values)


def test_integers_of_more_than_4300_digits_print():
    digits = "7" * 5000
    result = ev.power(ev.weighted_game([digits, 1], digits))
    for form in ("table", "json", "csv", "markdown", "latex", "html"):
        assert digits in result.render(form)
    assert digits in repr(result)


def test_json_has_exact_strings_and_twenty_digits(eu):
    data = json.loads(ev.optimal_quota(eu, digits=7).render("json"))
    assert (data["quota_above"], data["quota_upto"], data["winning"]) == ("0.6149670", "0.6149671", "22067930")
    assert (data["digits"], data["member_quota"], data["ties"]) == (7, 0, [])
    assert re.fullmatch(r"0\.000043346446\d{12}", data["sigma"])
    assert re.fullmatch(r"\d+/\d+", data["efficiency"])
    assert list(data["members"][0]) == ["name", "weight", "swings", "banzhaf", "banzhaf_absolute", "target", "ratio"]
    assert data["members"][0]["weight"] == "0.0944338"
