"""`exactvote datasets`."""

from collections.abc import Sequence
from typing import Annotated

import exactvote as ev
from exactvote.analyses.describing import title
from exactvote.cli.options.body import Reading
from exactvote.cli.options.declare import argument
from exactvote.cli.options.output import MemberWriting
from exactvote.cli.options.running import Timing
from exactvote.exact.reading import to_fraction
from exactvote.model.sheet import Amount, Cell, Line, Sheet, Table

EXAMPLES = ("datasets", "datasets eu27-2026 --format csv")


def run(
    reading: Reading,
    writing: MemberWriting,
    timing: Timing,
    name: Annotated[str | None, argument("[BODY]", "A built-in name, or any other body.")] = None,
) -> None:
    """List the built-in bodies, or show a body as it is read."""
    writing.prepare(name, reading.join)
    writing.write(_all_built_in() if name is None else _as_read(reading.load(name)))


def _all_built_in() -> Sheet:
    records = []
    for dataset in ev.datasets():
        body, what = ev.load(dataset.name), f"{dataset.title}. Source: {dataset.source}."
        about = {name: getattr(dataset, name) for name in ("name", "quota", "title", "source")}
        records.append(about | {"members": len(body), "columns": ", ".join(body.columns), "what": what})
    table = Table.of_records(["name", "members", "columns", "quota", "title", "source"], records)
    return Sheet(
        "Built-in bodies", {"datasets": table}, table, [Table.of_records(["name", "members", "what"], records)]
    )


def _as_read(body: ev.Body) -> Sheet:
    columns: dict[str, Sequence[Cell]] = {name: list(map(Amount, values)) for name, values in body.columns.items()}
    columns |= {name: texts for name, texts in body.text_columns.items() if name != "name"}
    first = body.named("weights") or body.named("population") or body.value_column or next(iter(body.columns), "")
    table = Table(
        ["name", *columns], [body.names, *columns.values()], "", body.columns.get(first, ()), list(body.text_columns)
    )
    totals = {column: Amount(to_fraction(sum(values))) for column, values in body.columns.items()}
    quota = None if body.quota is None else str(body.quota)
    facts = {
        "name": body.title or None,
        "source": body.source or None,
        "quota": quota,
        "totals": totals,
        "members": table,
    }
    lines: list[Line] = ["source", "quota"]
    lines += [("quota", str(own), f" ({column})") for column, own in body.quotas.items() if quota is None]
    lines += [("total", total, f" ({column})") for column, total in totals.items()]
    lines += [("unusable", fault.message) for fault in body.faults.values()]
    return Sheet(title("Members", body), facts, table, [lines, table], body)
