"""The short way to read a group of a large panel, for those whose rows are plainly all members.

The careful reader takes longer over a parliament than counting it does. But most of what it asks is about a name or
a cell, and those recur, so here each is looked at once. A group with anything unusual is left to the careful reader.

One thing is judged differently. Among thousands of groups, some member will equal the sum of the others by chance,
while a table that has totals has them in most groups. So a sample decides whether rows under ordinary names are sums.
"""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

from exactvote.model.body import Body, Origin, folded
from exactvote.model.receipt import Receipt
from exactvote.read.body_reader import other_names, text_headings, unused_quota, value_headings
from exactvote.read.panels.groups import GroupReader, Read
from exactvote.read.rows import cautions, sums
from exactvote.read.rows.amounts import Amounts
from exactvote.read.rows.members import is_plain_name
from exactvote.read.tables import words
from exactvote.read.tables.cells import has_unit, readings
from exactvote.read.tables.table import Row
from exactvote.runtime.errors import ExactVoteError, InputError, quoted

SAMPLE = 100  # groups; a panel that has no more is read carefully throughout
_HABIT = 10  # of the sample's groups; if more have a row that adds up, the table probably has sums


class _Column(NamedTuple):
    """For each cell that can be read in only one way: its value, and that as a whole number of the column's unit."""

    heading: str
    amounts: Amounts
    values: dict[str, Fraction]
    wholes: dict[str, int]
    in_percent: bool


def quick_reader(careful: GroupReader) -> "QuickReader | None":
    """None if the panel is small, or if the options or a sample of its groups call for the careful reader."""
    long, wishes = careful.long, careful.long.wishes
    groups, headings = list(long.groups.values()), [folded(long.table.headings[at]) for at in careful.numeric]
    is_keyed = careful.labels and any(sign in long.table.headings[careful.labels[0]] for sign in "\\:")
    is_chosen = wishes.only is not None or wishes.members_of is not None
    if len(groups) <= SAMPLE or is_chosen or is_keyed or long.table.first_line or len(set(headings)) < len(headings):
        return None
    with_sums = 0
    for rows in (groups[at * len(groups) // SAMPLE] for at in range(SAMPLE)):
        try:
            found = careful.sort(careful.part(rows))
        except ExactVoteError:
            with_sums += 1
            continue
        if found.aggregates.among_countries:
            return None
        unnamed = (own for at, own in found.sums.items() if not words.is_doubtful(found.entries[at].name))
        with_sums += any(own.finding != "likely member" or sums.is_worth_a_note(own) for own in unnamed)
    return QuickReader(careful) if with_sums <= _HABIT else None


class QuickReader:
    def __init__(self, careful: GroupReader) -> None:
        self.careful, table = careful, careful.long.table
        self._columns = [self._column(at, own) for at, own in value_headings(table, careful.numeric).items()]
        self._other_names = other_names(table)
        self._texts = text_headings(table, careful.labels[1:])
        self._receipt = Receipt(0, careful.receipt.names, tuple(column.heading for column in self._columns))
        self._in_percent = frozenset(column.heading for column in self._columns if column.in_percent)
        self._is_plain, self._is_remarkable = cache(is_plain_name), cache(words.is_remarkable)

    def read(self, rows: list[Row]) -> Read | None:
        """None if the group needs the careful reader. So does a game that fails, for the sake of its message."""
        long = self.careful.long
        if (names := self._names(rows)) is None:
            return None
        values, faults, notes = {}, dict[str, ExactVoteError](), dict[str, list[str]]()
        remarkable = [(row, name) for row, name in zip(rows, names) if self._is_remarkable(name)]
        for column in self._columns:
            cells = [row.cells[column.amounts.at] for row in rows]
            if not all(map(column.values.__contains__, cells)):
                faults[column.heading] = InputError(f"the column {quoted(column.heading)} has not been read")
                continue
            values[column.heading] = tuple(map(column.values.__getitem__, cells))
            if found := self._cautions(column, rows, names, list(map(column.wholes.__getitem__, cells)), remarkable):
                notes[column.heading] = found
        if faults and (long.wishes.skip_missing or not values):
            return None
        unused = [name for name, own in values.items() if words.is_quota(name) and len(set(own)) == 1]
        body = Body(
            names,
            values,
            title=long.title,
            quota=long.quota,
            notes=tuple(unused_quota(long.table, name) for name in unused if long.quota is None),
            faults=faults,
            text_columns={name: tuple(row.cells[at] for row in rows) for at, name in self._texts.items()},
            read=self._receipt,
            _origin=Origin(self._other_names, cautions=notes, in_percent=self._in_percent),
        )
        return Read(body, dict(zip(names, rows)))

    def _names(self, rows: list[Row]) -> tuple[str, ...] | None:
        labels, named = self.careful.labels, self.careful.named
        if any(row.unseen or row.is_hidden for row in rows):
            return None
        if named and any(tuple(row.cells[at] for at in labels) in named for row in rows):
            return None
        if not labels:
            return tuple(map(str, range(1, len(rows) + 1)))
        names = tuple([str(row.cells[labels[0]]) for row in rows])
        return names if all(map(self._is_plain, names)) and len(set(map(folded, names))) == len(names) else None

    def _cautions(
        self,
        column: _Column,
        rows: list[Row],
        names: tuple[str, ...],
        wholes: list[int],
        remarkable: list[tuple[Row, str]],
    ) -> list[str]:
        table, amounts = self.careful.long.table, column.amounts
        found = [text for row, name in remarkable for text in cautions.of_name(table, row, name, amounts.at)]
        found += cautions.of_percentages(table, amounts._replace(values=list(wholes)), column.in_percent)
        at = wholes.index(max(wholes))
        rest = sum(wholes) - wholes[at]
        is_half = wholes[2:] and rest and abs(wholes[at] - rest) <= amounts.slack(rest, len(wholes) - 1)
        if is_half and not words.is_many(names[at]):
            named = f"{table.place(rows[at])} ({names[at][:60]}) equals the sum of the others"
            found.append(f"{named}, and was counted as a member, since few groups have such a row")
        return found

    def _column(self, at: int, heading: str) -> _Column:
        table, reader = self.careful.long.table, self.careful.numbers
        marks = {reader.mark} if reader.mark else reader.fitting[at]
        every = {row.cells[at] for row in table.rows}
        in_percent = any("%" in cell for cell in every)

        def is_plain(cell: str) -> bool:
            texts = {readings(cell).get(mark) for mark in marks}
            return len(texts) == 1 and None not in texts and ("%" in cell) == in_percent and not has_unit(cell)

        cells = [cell for cell in every if is_plain(cell)]
        amounts = Amounts.of_cells(cells, at, table.headings[at], min(marks, default=None))
        wholes = {cell: whole for cell, whole in zip(cells, amounts.values) if whole is not None and whole >= 0}
        values = {cell: Fraction(whole, amounts.unit.denominator) for cell, whole in wholes.items()}
        return _Column(heading, amounts, values, wholes, in_percent)
