"""Reading time at the size of the World Bank's population table, and at ten times that."""

import csv
import json
import random
import tempfile
from functools import partial
from pathlib import Path

import openpyxl

import exactvote as ev
from tests.benchmarks.measure import duration, fastest, header, row

COUNTRIES, YEARS = 264, range(1960, 2018)


def table(times):
    chance = random.Random(times)
    rows = [[f"Country {at}", *(chance.randrange(10**9) for _ in YEARS)] for at in range(COUNTRIES * times)]
    return [["Country Name", *map(str, YEARS)], *rows]


def write(rows, path):
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)
    elif path.suffix == ".json":
        path.write_text(json.dumps([dict(zip(rows[0], cells)) for cells in rows[1:]]))
    else:
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for cells in rows:
            sheet.append(cells)
        book.save(path)


def run(arguments):
    header("format", f"{COUNTRIES} rows of {len(YEARS)} years", "ten times the rows", "ratio")
    agreed = True
    with tempfile.TemporaryDirectory() as folder:
        for suffix in ("csv", "xlsx", "json"):
            times = []
            for rows in map(table, (1, 10)):
                write(rows, path := Path(folder, f"body.{suffix}"))
                seconds, body = fastest(partial(ev.load, path))
                times.append(seconds)
                agreed &= list(body.column("2017")) == [cells[-1] for cells in rows[1:]]
            row(suffix, *map(duration, times), f"{times[1] / times[0]:.1f}")
    return agreed
