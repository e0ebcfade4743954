"""A real browser, and a page in it as a reader has it."""

import json
import os
import shutil
from fractions import Fraction
from urllib.parse import urlencode

from playwright.sync_api import expect

expect.set_options(timeout=60_000)  # ends a hung test; it measures nothing


def executable():
    return os.environ.get("EXACTVOTE_BROWSER") or shutil.which("chromium")


def fragment(rows, **settings):
    """Each row is a name, votes and a population."""
    return "#" + urlencode(settings | {"list": json.dumps([list(map(str, row)) for row in rows])})


def state(page):
    expect(page.locator("body")).not_to_have_attribute("data-state", "counting")
    return page.get_attribute("body", "data-state")


def follow(page, link):
    waiting = "addEventListener('hashchange', () => done(), {once: true}); location.hash = link"
    page.evaluate(f"link => new Promise(done => {{ {waiting} }})", link)


def table(page, expected="counted"):
    """The shown weights, swings, Banzhaf and Shapley-Shubik values."""
    assert state(page) == expected, page.inner_text("main")
    rows = page.eval_on_selector_all(
        "#table tr", "rows => rows.map(row => [...row.cells].map(cell => (cell.lastChild ?? cell).textContent))"
    )
    _, banzhaf, shapley, swings, weights = zip(*rows)
    return tuple(
        tuple(Fraction(text.replace("\u202f", "")) for text in own) for own in (weights, swings, banzhaf, shapley)
    )
