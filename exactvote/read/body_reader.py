"""From a table to a body: its members, their columns of numbers and of text, and its quota."""

import os
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from exactvote.exact.printing import exact_text
from exactvote.exact.reading import Written
from exactvote.model.body import UNNAMED_COLUMN, Body, Origin, folded, is_bookkeeping, without_gaps
from exactvote.model.receipt import Gaps, LeftOut
from exactvote.read.rows import quotas
from exactvote.read.rows.account import receipt
from exactvote.read.rows.amounts import Amounts
from exactvote.read.rows.cautions import Cautions, adds_up
from exactvote.read.rows.entries import Entry
from exactvote.read.rows.members import QUOTA, TOTAL, Sorted, sort_rows
from exactvote.read.rows.outside import check_outside, stated_quota
from exactvote.read.rows.selection import Wishes, required_column, rows_where
from exactvote.read.tables import words
from exactvote.read.tables.cells import UNCOMPUTED, WHY_UNCOMPUTED, has_unit, is_missing, is_numeric
from exactvote.read.tables.columns import ColumnReader, label_columns, numeric_columns
from exactvote.read.tables.objects import INDEX
from exactvote.read.tables.table import Options, Table
from exactvote.runtime.errors import ExactVoteError, InputError, listed, quoted
from exactvote.runtime.messages import Message, option

Columns = Mapping[str, tuple[Fraction, ...]]


def read_body(
    table: Table, options: Options, where: Sequence[tuple[str, list[str]]], names: str | None, wishes: Wishes
) -> Body:
    quota = stated_quota(table)
    table = rows_where(table, where)
    labels, numeric = _sort_columns(table, names, is_filtered=bool(where))
    if not options.rows and options.header_row is None:
        check_outside(table, numeric)
    rows = sort_rows(table, labels, numeric, wishes, options)
    return body_of(rows, ColumnReader(table, numeric, options.mark), labels, quota, wishes, options)


def value_headings(table: Table, numeric: Sequence[int]) -> dict[int, str]:
    """What the body calls each column of numbers."""
    return {at: table.label(at) if numeric[1:] else table.headings[at] or UNNAMED_COLUMN for at in numeric}


def body_of(
    rows: Sorted, reader: ColumnReader, labels: list[int], quota: str | None, wishes: Wishes, options: Options
) -> Body:
    """The body of the members among these rows. `quota` is one that stands beside the table."""
    table, numeric = reader.table, list(reader.fitting)
    _note_mixed_keys(table, labels, rows)
    headings = value_headings(table, numeric)
    columns, faults, gaps = _columns(reader, headings, rows, wishes.skip_missing)
    if table.first_line and columns:
        quota = quotas.of_first_line(table, table.first_line, next(iter(columns.values())))
        table.notes.append(f"{table.source}: the first line gives the quota, {quota}")
    _check_doubts(table, rows, columns)
    quota_rows = rows.with_reason(QUOTA)
    if len(rows.members) > 1 and len(columns) > 1 and quota is None and not quota_rows:
        for name in (name for name, values in columns.items() if words.is_quota(name) and len(set(values)) == 1):
            table.notes.append(unused_quota(table, name))
    by_column = _quotas(reader, {at: name for at, name in headings.items() if name in columns | gaps}, quota_rows)
    if quota is not None and by_column:
        raise InputError(f"{table.place(quota_rows[0].row)} gives a second quota")
    origin = _origin(table, rows, headings, gaps, labels, options)
    faulty = [at for at, name in headings.items() if name in faults]
    body = Body(
        tuple(entry.name or str(number) for number, entry in enumerate(rows.members, 1)),
        columns,
        title="" if table.source == "the body" else os.path.basename(table.source),
        quota=next(iter(by_column.values())) if len(by_column) == len(numeric) == 1 else quota,
        notes=tuple(table.notes),
        faults=faults,
        aliases=tuple(entry.aliases for entry in rows.members),
        is_selection=any(at not in rows.choice.wanted and at not in rows.sums for at in rows.voters()),
        text_columns={
            name: tuple(str(entry.row.cells[at]) for entry in rows.members)
            for at, name in text_headings(table, labels[1:]).items()
        },
        quotas=by_column,
        read=receipt(table, rows, labels[0] if labels else None, headings, faulty) if table.is_file else None,
        _origin=origin,
    )
    return _settled(body)


def unused_quota(table: Table, column: str) -> str:
    advice = option("quota", column) + " uses it" if table.by else "see " + option("quota")
    return f"{table.source}: the column {quoted(column)} is not used as the quota; " + advice


def _sort_columns(table: Table, names: str | None, is_filtered: bool) -> tuple[list[int], list[int]]:
    """The columns of text, with the names first, and those of numbers."""
    naming = None if names is None else required_column(table, names, "names")
    numeric = [at for at in numeric_columns(table) if at != naming]
    if not numeric:
        raise InputError(f"{table.place(table.rows[0])}: {quoted(table.rows[0].cells[-1])} is not a number")
    if len(numeric) > 1 and _numbers_the_rows(table, numeric[0]):
        numeric = numeric[1:]
    labels = label_columns(table, numeric, naming, is_filtered)
    # A column with one text throughout, such as a status, names nobody.
    is_unnamed = naming is None and all(len({row.cells[at] for row in table.rows} - {""}) == 1 for at in labels)
    if is_unnamed and table.rows[1:] and len(numeric) > 1 and _may_name_the_rows(table, numeric[0]):
        if any(not is_numeric(cell := row.cells[numeric[0]]) and not is_missing(cell) for row in table.rows):
            # A column with text among its numbers, such as "Total", labels the rows.
            return [numeric[0], *labels], numeric[1:]
        if not labels and [row.cells[numeric[0]] for row in table.rows] != [
            str(at + 1) for at in range(len(table.rows))
        ]:
            numbered = f"{table.source}: the members are numbered by row; "
            table.notes.append(
                Message(numbered, option("names", table.headings[numeric[0]]), " names them by that column")
            )
    return labels, numeric


def _note_mixed_keys(table: Table, labels: Sequence[int], rows: Sorted) -> None:
    if labels and "\\" in table.headings[labels[0]] and "," in (example := rows.members[0].name):
        mixed = f"{table.source}: the rows differ in more than the place, as {quoted(example)} shows; "
        table.notes.append(Message(mixed, option("where"), f" picks a value for a part of {table.headings[labels[0]]}"))


def _origin(
    table: Table,
    rows: Sorted,
    headings: Mapping[int, str],
    gaps: dict[str, Gaps],
    labels: Sequence[int],
    options: Options,
) -> Origin:
    cautions = Cautions(table, rows)
    table.notes += cautions.of_rows()
    by_column = {name: [*table.cautions.get(name, ()), *cautions.of_column(at)] for at, name in headings.items()}
    by_column = {} if table.is_built_in else by_column
    # Leaving out what cannot vote, or a sum, lowers no majority.
    gone = [rows.entries[at] for at in sorted(rows.choice.excluded) if at not in rows.reasons and at not in rows.sums]
    gone = [entry for entry in gone if not words.is_no_voter(entry.name) and not words.is_doubtful(entry.name)]
    amounts = {name: Amounts.of(gone, at, name, options.mark) for at, name in headings.items() if gone}
    excluded = {name: sum(filter(None, own.values)) * own.unit for name, own in amounts.items()}
    # Members that a column names keep those names in a result's DataFrame.
    is_by_index = table.index is not None and (not labels or (labels[0], table.headings[0]) == (0, INDEX))
    index = table.index.take([entry.row.number - 1 for entry in rows.members]) if is_by_index else None
    in_percent = frozenset(
        name for at, name in headings.items() if any("%" in one.row.cells[at] for one in rows.members)
    )
    by_column = {name: own for name, own in by_column.items() if own}
    return Origin(other_names(table), gaps, by_column, excluded, index, in_percent)


def other_names(table: Table) -> dict[str, list[str]]:
    """For a folded name, the columns that answer to it too."""
    found = defaultdict(list)
    for name, column in dict.fromkeys(table.other_names):
        found[folded(name)].append(column)
    return dict(found)


def _settled(body: Body) -> Body:
    """A body with one column of amounts need not wait for a game to choose it."""
    amounts = [heading for heading in body.headings if not is_bookkeeping(heading)]
    if len(amounts) != 1:
        return body
    body, origin = without_gaps(body, amounts), body._origin
    others = {column: texts for column, texts in origin.cautions.items() if column != amounts[0]}
    notes = (*body.notes, *origin.cautions.get(amounts[0], ()))
    return replace(body, notes=notes, _origin=replace(body._origin, cautions=others))


def _columns(
    reader: ColumnReader, headings: Mapping[int, str], rows: Sorted, skip_missing: bool
) -> tuple[dict[str, tuple[Fraction, ...]], dict[str, ExactVoteError], dict[str, Gaps]]:
    """The columns that can be read, the error of each other one, and those of them that only have gaps."""
    repeats, members = Counter(map(folded, headings.values())), rows.members
    columns, faults, gaps = {}, dict[str, ExactVoteError](), {}
    for at, heading in headings.items():
        try:
            if (count := repeats[folded(heading)]) > 1:
                raise InputError(f"{reader.table.source} has {count} columns named {quoted(heading)}")
            numbers = _numbers(reader, at, members)
        except ExactVoteError as fault:
            faults[heading] = fault
            continue
        if not (missing := [entry for entry, number in zip(members, numbers) if number is None]):
            columns[heading] = tuple(number.value for number in numbers if number)
            continue
        is_nil = _have_nothing(rows, at, missing)
        faults[heading] = _missing(reader, at, missing, len(missing) == len(members), skip_missing or is_nil)
        if (skip_missing or is_nil) and len(missing) < len(members):
            reason = f"no value in {quoted(heading)}"
            cells = (
                n.value if n else LeftOut(e.row.number, e.name, reason, e.row.sheet) for e, n in zip(members, numbers)
            )
            gaps[heading] = Gaps(tuple(cells), is_nil)
    if not columns and not gaps and len(faults) == 1:
        raise faults.popitem()[1]
    return columns, faults, gaps


def _have_nothing(rows: Sorted, at: int, missing: list[Entry]) -> bool:
    """Whether the members without a value have a dash for it, and the total of the column adds up without them.

    An empty cell will not do: a spreadsheet's sum adds up just as well over a value that was forgotten.
    """
    column = next((own for own in rows.amounts if own.at == at), None)
    if not column or any(entry.row.cells[at] not in ("-", "–", "—") for entry in missing):
        return False
    totals = [total for total, reason in rows.reasons.items() if reason == TOTAL and column.values[total]]
    covered = {
        id(rows.entries[part]) for total in totals if adds_up(rows, column, total) for part in rows.sums[total].parts
    }
    return all(id(entry) in covered for entry in missing)


def _missing(reader: ColumnReader, at: int, missing: list[Entry], is_empty: bool, is_skipped: bool) -> InputError:
    cell = missing[0].row.cells[at]
    fault = f"{reader.place(missing[0].row, missing[0].name, at)}: the value is missing"
    fault += f" ({quoted(cell)})" if cell.startswith("#") else ""
    if missing[1:]:
        fault += f", as it is for {listed([entry.name or str(entry.row.number) for entry in missing[1:]])}"
    if is_empty or is_skipped:
        return InputError(
            fault if is_empty else f"{fault}; such rows are left out of a game that is made on this column"
        )
    return InputError(
        Message(
            fault, "; fill it in, or leave such rows out with ", option("skip_missing", True), " or ", option("exclude")
        )
    )


def _numbers(reader: ColumnReader, at: int, members: list[Entry]) -> list[Written | None]:
    numbers = reader.read(at, [entry.row for entry in members], [entry.name for entry in members], reader.table.notes)
    found = [(entry, number) for entry, number in zip(members, numbers) if number]
    for entry in (entry for entry in members if len(found) < len(members) and entry.row.cells[at] == UNCOMPUTED):
        raise InputError(f"{reader.place(entry.row, entry.name, at)}: the cell {WHY_UNCOMPUTED}")
    percent = any(number.percent for _, number in found)
    units = any(has_unit(entry.row.cells[at]) for entry in members)
    for entry, number in found:
        cell = entry.row.cells[at]
        if number.value.numerator < 0:
            fault = "is negative"
        elif number.percent != percent and number.value:
            fault = "has no percent sign, unlike other values"
        elif units and 0 < number.value < 1000 and not has_unit(cell):
            fault = "has no unit, unlike other values; write every value in full or with its unit"
        else:
            continue
        raise InputError(f"{reader.place(entry.row, entry.name, at)}: {quoted(cell)} {fault}")
    return numbers


def _quotas(reader: ColumnReader, headings: Mapping[int, str], rows: list[Entry]) -> dict[str, str]:
    table, found = reader.table, dict[str, str]()
    for entry in rows:
        own = {}
        for at, heading in headings.items():
            if number := reader.read(at, [entry.row], [entry.name], table.notes)[0]:
                own[heading] = f"{exact_text(number.value * 100)}%" if number.percent else exact_text(number.value)
        if any(found.setdefault(heading, quota) != quota for heading, quota in own.items()):
            fault = f"{table.place(entry.row)} gives a second quota; leave one out with "
            raise InputError(fault + option("exclude", entry.name))
        if headings and not own:
            raise InputError(f"{table.place(entry.row)}: the quota's value is missing")
        given = listed([quota if len(headings) == 1 else f"{quota} for {name}" for name, quota in own.items()], 6)
        table.notes.append(
            Message(f"{table.place(entry.row)} gives the quota, {given}; ", option("keep"), " counts it as a member")
        )
    return found


def _check_doubts(table: Table, rows: Sorted, columns: Columns) -> None:
    """A member that has as much as a majority of all the others may be the quota."""

    def is_a_majority(at: int, values: tuple[Fraction, ...]) -> bool:
        return sum(values) - values[at] <= 2 * values[at] <= 2 * (sum(values) - values[at])

    for entry in (entry for entry in rows.members if len(entry.name) < 12 and quotas.may_be_quota(entry.name)):
        if rows.entries.index(entry) in rows.choice.kept:
            continue
        if any(is_a_majority(rows.members.index(entry), values) for values in columns.values()):
            raise quotas.doubt(table, entry.row, entry.name)
    if table.unit == "row" and table.headings == [""] and len(rows.members) > 3:
        values = columns[UNNAMED_COLUMN]
        if is_a_majority(0, values) and values[0] >= 2 * max(values[1:]):
            first = exact_text(values[0])[:40]
            table.notes.append(
                f"{table.source}: {first} was counted as a member; if it is the quota, give "
                + Message(option("rows", f"{rows.members[1].row.number}-"), " ", option("quota", first))
            )


def text_headings(table: Table, labels: list[int]) -> dict[int, str]:
    """A column without a heading of its own is named by its place."""
    repeats, headings = Counter(map(folded, table.headings)), {at: table.headings[at] for at in sorted(labels)}
    return {at: own if own and repeats[folded(own)] == 1 else f"column {at + 1}" for at, own in headings.items()}


def _numbers_the_rows(table: Table, at: int) -> bool:
    counting = ([str(k + first) for k in range(len(table.rows))] for first in (0, 1))
    return (
        folded(table.headings[at]) in ("", "#", "no", "no.", "nr", "rank")
        and [r.cells[at] for r in table.rows] in counting
    )


def _may_name_the_rows(table: Table, at: int) -> bool:
    """As the numbers of districts do."""
    heading = table.headings[at]
    if not heading or words.is_value(heading) or words.names_a_value(heading):
        return False
    numbers = [cell for row in table.rows if is_numeric(cell := row.cells[at])]
    return all(map(str.isdecimal, numbers)) and len(set(numbers)) == len(numbers)
