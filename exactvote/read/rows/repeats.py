"""Names that are missing or repeated. A long table repeats them, and the error says which options pick one body."""

from collections import Counter
from collections.abc import Collection, Sequence

from exactvote.model.body import folded, is_bookkeeping
from exactvote.read.rows.entries import Entry
from exactvote.read.tables import words
from exactvote.read.tables.cells import UNCOMPUTED, WHY_UNCOMPUTED, is_numeric
from exactvote.read.tables.columns import label_columns, numeric_columns
from exactvote.read.tables.table import Row, Table
from exactvote.runtime.deadline import checkpoint
from exactvote.runtime.errors import InputError, quoted
from exactvote.runtime.messages import Message, Within, option

_MOST_CONDITIONS = 6
_MOST_NAMINGS = 6  # columns that are tried as the names


def check_names(table: Table, members: list[Entry], values: Collection[int], names: int) -> None:
    seen: dict[str, Row] = {}
    for entry in members:
        if not entry.name:
            raise InputError(f"{table.place(entry.row)} has no name")
        if entry.name == UNCOMPUTED:
            raise InputError(f"{table.place(entry.row)}: the name {WHY_UNCOMPUTED}")
        if (first := seen.get(folded(entry.name))) is not None:
            earlier = f"{first.sheet + ', ' if first.sheet else ''}{table.unit} {first.number}"
            fault = f"{table.place(entry.row)}: the name {quoted(entry.name)} is repeated from {earlier}"
            remedy, grouping = _remedies(table, [entry.row for entry in members], values, names)
            fault = (
                Message(fault, "; ", grouping, " gives power or optimize a game for each group") if grouping else fault
            )
            if not remedy and not entry.row.sheet and _starts_again(members, entry):
                remedy = option("rows", f"{members[0].row.number}-{entry.row.number - 1}")
            raise InputError(Message(fault, "; settle it with, for example, ", remedy) if remedy else fault)
        seen[folded(entry.name)] = entry.row


def _starts_again(members: list[Entry], repeat: Entry) -> bool:
    """Whether most of the rows from the first repeat on are repeats too, as in a second table under the first."""
    at = members.index(repeat)
    earlier = {entry.name for entry in members[:at]}
    return at > 1 and 2 * sum(entry.name in earlier for entry in members[at:]) > max(2, len(members) - at)


def _remedies(table: Table, rows: list[Row], values: Collection[int], names: int) -> tuple[str, str]:
    """The options that leave the largest body in which no name is repeated, and those that make many such bodies."""
    columns = [
        at for at, heading in enumerate(table.headings) if heading and _may_be_key(heading, rows, at, at in values)
    ]
    texts = [at for at in columns if at not in values and not words.is_time(table.headings[at])]
    texts = [at for at in texts if not is_numeric(rows[0].cells[at])]
    if naming := [at for at in texts if not _repeats(rows, at) and all(row.cells[at] for row in rows)]:
        is_name = words.heads_names(table.headings[names]) and not words.heads_names(table.headings[naming[0]])
        return option("names", table.headings[naming[0]]), _grouping(table, rows, names, columns) if is_name else ""
    varied = sorted(texts, key=lambda at: len({row.cells[at] for row in rows}), reverse=True)[:_MOST_NAMINGS]
    ways = [(at, *_narrowed(table, rows, at, columns, values)) for at in dict.fromkeys([names, *sorted(varied)])]
    ways = [(at, chosen, left) for at, chosen, left in ways if not _repeats(left, at) and len(left) > 1]
    if not (ways := [(at, chosen, left) for at, chosen, left in ways if all(row.cells[at] for row in left)]):
        is_number = table.headings[0] and not words.is_value(table.headings[0]) and not _repeats(rows, 0)
        naming_rows = option("names", table.headings[0]) if is_number and set(values) - {0} else ""
        return naming_rows, _grouping(table, rows, names, columns)
    best, chosen, left = max(ways, key=lambda way: len(way[2]))
    filtered = Table(table.source, table.headings, left)
    by_default = label_columns(filtered, numeric_columns(filtered), is_filtered=True)[:1]
    one = option("where", chosen) + ("" if by_default == [best] else " " + option("names", table.headings[best]))
    return one, _grouping(table, rows, best, columns)


def _grouping(table: Table, rows: list[Row], names: int, columns: Sequence[int]) -> str:
    """The option that makes groups without a repeated name, or "". Of columns that do as well, the finest is taken."""
    chosen, repeats = list[int](), _repeats(rows, names)
    while repeats and len(chosen) < _MOST_CONDITIONS:
        checkpoint()
        left = {at: _repeats(rows, names, *chosen, at) for at in columns if at != names}
        within = {at: _repeats(rows, *chosen, at) for at in left if left[at] < repeats}
        if not (useful := [at for at in within if 3 * within[at] >= len(rows)]):  # most groups need several members
            return ""
        chosen.append(min(useful, key=lambda at: (left[at], within[at])))
        repeats = left[chosen[-1]]
    by = [*table.by, *(table.headings[at] for at in sorted(chosen))]
    return "" if repeats else option("by", Within("panel", by if by[1:] else by[0]))


def _may_be_key(heading: str, rows: Sequence[Row], at: int, is_value: bool) -> bool:
    """Whether a column may say which body a row belongs to. Numbers may if they are few, as 1 and 2 for two ballots."""
    cells = [row.cells[at] for row in rows]
    if is_value and not words.is_time(heading):
        is_code = all(cell.isdecimal() for cell in cells) and 2 * len(set(cells)) <= len(cells)
        return is_code and not words.names_a_value(heading) and not words.is_value(heading)
    return not words.is_flags(heading, cells)


def _narrowed(
    table: Table, rows: list[Row], names: int, columns: Sequence[int], values: Collection[int]
) -> tuple[dict[str, str], list[Row]]:
    """One value for each column that tells equal names apart, such as the year; and the rows that have those values.

    That goes on when no name is repeated any more, since two countries may have voted on one day.
    """
    everywhere = _repeats(rows, names)
    keys = [at for at in columns if at != names and _repeats(rows, names, at) < everywhere]
    chosen: dict[str, str] = {}

    def merit(at: int) -> tuple[bool, bool, int, int]:
        sizes = Counter(row.cells[at] for row in rows)
        return not words.is_time(table.headings[at]), at in values, _repeats(rows, names, at), len(sizes)

    while len(chosen) < _MOST_CONDITIONS:
        checkpoint()
        left = _repeats(rows, names)
        if left:
            splitting = [at for at in keys if _repeats(rows, names, at) < left]
        else:
            splitting = [at for at in keys if is_bookkeeping(table.headings[at]) or words.is_name(table.headings[at])]
        splitting = [at for at in splitting if 1 < len({row.cells[at] for row in rows}) <= len(rows) * 2 // 3]
        if not splitting:
            break
        at = min(splitting, key=merit)
        sizes = Counter(row.cells[at] for row in rows)
        full = [value for value, size in sizes.items() if value and 4 * size >= max(sizes.values())]
        value = max(full) if full and words.is_time(table.headings[at]) else sizes.most_common(1)[0][0]
        chosen[table.headings[at]], rows = str(value), [row for row in rows if row.cells[at] == value]
    return chosen, rows


def _repeats(rows: Sequence[Row], *columns: int) -> int:
    """How many rows have the same cells in these columns as an earlier one."""
    return len(rows) - len({tuple(row.cells[at].casefold() for at in columns) for row in rows})
