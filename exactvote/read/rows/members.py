"""Sorts a table's rows into members and the rest. Each row that is no member gets its reason, or is asked about."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from exactvote.model.body import check_size, is_bookkeeping
from exactvote.model.index_names import mentions_index
from exactvote.read.rows import countries, quotas, sums
from exactvote.read.rows.aggregates import Aggregates, may_be_aggregate
from exactvote.read.rows.amounts import Amounts
from exactvote.read.rows.entries import Entry, entries, with_stray_text
from exactvote.read.rows.repeats import check_names
from exactvote.read.rows.selection import Choice, Wishes, choose
from exactvote.read.rows.sums import Sum
from exactvote.read.tables import words
from exactvote.read.tables.cells import UNCOMPUTED
from exactvote.read.tables.table import Options, Table, ranges_text
from exactvote.runtime.errors import InputError, listed, quoted
from exactvote.runtime.messages import Message, option, plural

TOTAL, QUOTA, AGGREGATE, EXCLUDED = "total", "quota", "aggregate", "excluded"
_BELOW, _NO_VOTER, _RULE, _OVERLAP = "below the total", "no voter", "part of the rule", "overlaps another row"
_TELLING = 6  # columns that are tried for sums


@dataclass
class Sorted:
    """`entries` are all rows, and the other fields refer to their places."""

    entries: list[Entry]
    choice: Choice
    aggregates: Aggregates
    amounts: list[Amounts] = field(default_factory=list)
    sums: dict[int, Sum] = field(default_factory=dict)
    reasons: dict[int, str] = field(default_factory=dict)  # why a row is no member of the whole body
    members: list[Entry] = field(default_factory=list)  # those that the user wants

    def with_reason(self, reason: str) -> list[Entry]:
        """Of the rows that the user wants."""
        wanted = self.choice.wanted
        return [self.entries[at] for at, own in sorted(self.reasons.items()) if own == reason and at in wanted]

    def voters(self) -> list[int]:
        """The members of the whole body, whether the user wants them or not."""
        return [at for at in range(len(self.entries)) if at not in self.reasons]


def sort_rows(table: Table, labels: Sequence[int], numeric: Sequence[int], wishes: Wishes, options: Options) -> Sorted:
    """`labels` are the columns of text, the names first."""
    found = with_stray_text(entries(table, labels), numeric, labels[0] if labels else None)
    values = [at for at in numeric if not is_bookkeeping(table.headings[at])] or list(numeric)
    aggregates = Aggregates(found, [table.headings[at] for at in labels])
    yielding, stand_ins = aggregates.overlaps(found, values)
    rows = Sorted(found, choose(found, wishes, table.notes, yielding, stand_ins), aggregates)
    for at, entry in enumerate(found):
        if at not in rows.choice.kept and (reason := _by_label(entry, aggregates, at in yielding, options)):
            rows.reasons[at] = reason
    _find_totals(table, rows, values, options)
    _sort_below_totals(table, rows, options)
    rows.members = [found[at] for at in rows.voters() if at in rows.choice.wanted]
    if not rows.members:
        raise InputError(f"{table.source} has no members left")
    if any(entry.name for entry in found):
        check_names(table, rows.members, values, labels[0])
    check_size(len(rows.members))
    _ask_about_sums(table, rows)
    _note_left_out(table, rows, yielding)
    for at in sorted(stand_ins.keys() & rows.choice.wanted):
        table.notes.append(f"{table.place(found[at].row)}: {quoted(found[at].name)} stands for the whole country")
    return rows


def is_plain_name(name: str) -> bool:
    """Whether a row of this name is a member, under this very name, whatever its numbers."""
    is_rule = words.is_quota(name) or quotas.may_be_quota(name) or quotas.is_blocking(name)
    is_sum = words.is_total(name) or words.is_doubtful(name) or may_be_aggregate(name)
    return name not in ("", UNCOMPUTED) and words.without_marks(name) == name and not (is_rule or is_sum)


def _by_label(entry: Entry, aggregates: Aggregates, yields: bool, options: Options) -> str:
    """The reason that a row is no member whatever its numbers, or ""."""
    if entry.row.unseen and not options.rows:
        return entry.row.unseen
    if words.is_quota(entry.name or entry.stray):
        return QUOTA
    if quotas.is_blocking(entry.name or entry.stray):
        return _RULE
    if words.is_total(entry.name):
        return ""  # its parts are looked for
    return _OVERLAP if yields else AGGREGATE if aggregates.holds(entry) else ""


def _find_totals(table: Table, rows: Sorted, values: Sequence[int], options: Options) -> None:
    found, kept = rows.entries, rows.choice.kept
    # One member may well have half of the power under every index.
    values = [at for at in values if not mentions_index(table.headings[at])] or values
    telling = sorted(values, key=lambda at: not words.names_a_value(table.headings[at]))[:_TELLING]
    is_typed_list = table.unit != "row" and not any(entry.name or entry.stray for entry in found)
    if is_typed_list or not sums.may_hold_a_sum(found, telling):
        return
    rows.amounts = [Amounts.of(found, at, table.headings[at], options.mark) for at in telling]

    def is_country(entry: Entry) -> bool:
        return rows.aggregates.among_countries and bool(countries.of_entry(entry))

    # A row that the user has kept is a member under any name. So is a free float, which may well hold half.
    kept = kept | {
        at for at, entry in enumerate(found) if words.is_remarkable(entry.name) and words.is_many(entry.name)
    }
    seen = [entry._replace(name="member", stray="") if at in kept else entry for at, entry in enumerate(found)]
    rows.sums = {
        at: own for at, own in sums.find_sums(seen, rows.voters(), rows.amounts, is_country).items() if at not in kept
    }
    rows.reasons |= {at: TOTAL for at, own in rows.sums.items() if own.finding == "total"}


def _sort_below_totals(table: Table, rows: Sorted, options: Options) -> None:
    """A total that adds up closes the list of members. What follows is more members only if a later total has them."""
    totals = sorted(at for at, reason in rows.reasons.items() if reason == TOTAL)
    closing = [at for at in totals if rows.sums[at].is_whole and rows.sums[at].parts[0] < at]
    voters, unclear = rows.voters(), list[Entry]()
    plain = [at for at in voters if not words.is_no_voter(rows.entries[at].name)] if rows.amounts else voters
    for at in voters if rows.amounts and not options.rows else ():
        entry, is_below = rows.entries[at], bool(closing) and at > closing[0]
        is_last = is_below and at > totals[-1] and entry.row.sheet == rows.entries[totals[-1]].row.sheet
        is_last = is_last and not words.is_subtotal(rows.entries[totals[-1]].name) and totals[-1] in closing
        is_no_voter = words.is_no_voter(entry.name)
        if at in rows.choice.kept or not (is_last or is_no_voter):
            continue
        others = (rows.sums[closing[0]].parts if is_last else plain)[:100]
        lacks = any(
            own.values[at] is None and 2 * sum(own.values[k] is None for k in others) < len(others)
            for own in rows.amounts
        )
        if (is_no_voter and is_below) or lacks:
            rows.reasons[at] = _BELOW if is_below else _NO_VOTER
        elif is_last and at in rows.choice.wanted and not rows.choice.is_explicit:
            unclear.append(entry)
    if unclear:
        total, first = rows.entries[totals[-1]], rows.entries[0].row.number
        fault = f"{table.place(unclear[0].row)}: {listed([quoted(_label(entry)) for entry in unclear], 4)} "
        fault += f"{'stand' if unclear[1:] else 'stands'} below {quoted(_label(total))}, "
        fault += "which is the sum of the rows above it; "
        without, within = (option("rows", f"{first}-{entry.row.number}") for entry in (total, unclear[-1]))
        raise InputError(Message(fault, without, " ends the members there, and ", within, " counts the later rows too"))


def _ask_about_sums(table: Table, rows: Sorted) -> None:
    doubtful = [at for at, own in sorted(rows.sums.items()) if own.finding == "in doubt" and at in rows.choice.wanted]
    if not (doubtful := [at for at in doubtful if at not in rows.reasons]):
        return
    first, names = rows.entries[doubtful[0]], ",".join(rows.entries[at].name or str(at + 1) for at in doubtful[:50])
    why = sum_text(rows, doubtful[0]) or "is named like a total, but is not the sum of the others"
    fault = f"{table.place(first.row)}: {quoted(_label(first))} {why}. Is it a total or a member? "
    raise InputError(
        Message(fault, option("exclude", names), " leaves it out, and ", option("keep", names), " counts it")
    )


def sum_text(rows: Sorted, at: int) -> str:
    if not (parts := sorted(rows.sums[at].parts)):
        return ""
    is_all = len(parts) >= len(rows.voters()) - 1
    named = "the others" if is_all else listed([_label(rows.entries[part]) for part in parts], 6)
    return f"has about the sum of {named} or more" if rows.sums[at].is_rough else f"equals the sum of {named}"


def _label(entry: Entry) -> str:
    return entry.name or entry.stray or "/".join(entry.codes[:1]) or entry.row.text


def _note_left_out(table: Table, rows: Sorted, yielding: dict[int, str]) -> None:
    by_reason = defaultdict(list)
    for at, reason in sorted(rows.reasons.items()):
        entry = rows.entries[at]
        if at not in rows.choice.wanted or reason == QUOTA:
            continue
        if reason == _OVERLAP:
            covered = f"{table.place(entry.row)}: left out {quoted(entry.name)}, since {quoted(yielding[at])} covers it"
            table.notes.append(Message(covered, "; ", option("keep"), " counts it"))
        else:
            by_reason[reason].append(entry)
    for reason, found in by_reason.items():
        names = listed([quoted(_label(entry)) for entry in found], 8)
        if reason == TOTAL:
            what = f"the totals row{'s' if found[1:] else ''} {names}"
        else:
            what = f"{plural(len(found), 'aggregate')} ({names})" if reason == AGGREGATE else f"{names} ({reason})"
        text = f"{table.source if found[1:] else table.place(found[0].row)}: left out {what}"
        table.notes.append(Message(text, "; ", option("keep"), " counts a row as a member"))
    if hidden := [entry for entry in rows.members if entry.row.is_hidden]:
        text = (
            f"{table.source}: the sheet has hidden rows, which were counted ({listed([_label(e) for e in hidden], 6)})"
        )
        shown = ranges_text(entry.row.number for entry in rows.members if not entry.row.is_hidden)
        advice = option("rows", shown) if shown and len(shown) < 200 and not hidden[0].row.sheet else option("exclude")
        table.notes.append(Message(text, "; ", advice, " leaves them out"))
