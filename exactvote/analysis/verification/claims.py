"""Claims as they were written, and which member each is about."""

import re
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exactvote.exact.reading import Written
from exactvote.model.body import Body, folded
from exactvote.runtime.errors import InputError, listed, quoted

# What can be claimed of the game as a whole, with the spellings of each.
OVERALL = {
    "efficiency": ("efficiency", "epsilon", "ε", "power to act", "power of a collectivity to act"),
    "winning": ("winning", "omega", "ω", "winning coalitions"),
    "sigma": ("sigma", "σ"),
    "optimal": ("optimal", "optimal quota", "optimal interval", "optimum"),
}


@dataclass(frozen=True)
class Claim:
    text: str
    number: Written


@dataclass
class Claims:
    """`columns` has, for each index, a claim or None for each row; `labels` has each row's text cells."""

    columns: dict[str, list[Claim | None]] = field(default_factory=dict)
    labels: list[tuple[str, ...]] = field(default_factory=list)
    overall: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def as_judged(column: list[Claim | None]) -> list[Claim | None]:
    """A column of shares in which a bare 0 or 1 has the precision of the coarsest decimal beside it.

    Printers drop trailing zeros, and taken at face value a 0 would be right for any share.
    """
    places = [claim.number.last_place for claim in column if claim and claim.number.last_place]
    place = max((place for place in places if place < 1), default=None)
    return [
        replace(claim, number=replace(claim.number, last_place=place))
        if claim and (claim.number.last_place or Fraction(0)) >= 1
        else claim
        for claim in column
    ]


def match_members(claims: Claims, body: Body) -> tuple[list[int], str]:
    """The member of each row, and a note on how they were matched."""
    rows, n = claims.labels, len(body)
    known = {folded(alias): member for member, aliases in enumerate(body.aliases) for alias in aliases}
    known |= {folded(name): member for member, name in enumerate(body.names)}
    exact = {name: member for member, name in enumerate(body.names)}
    if [row[:1] for row in rows] == [(str(at),) for at in range(n)] and "0" not in known:
        return list(range(n)), "claims were matched to members by order"
    found = [
        next((exact.get(text, known.get(folded(text))) for text in row if folded(text) in known), None) for row in rows
    ]
    how = "name"
    if all(member is None for member in found):
        numbers = [re.fullmatch(r"(?:p|player|member|voter) ?(\d{1,6})", folded(" ".join(row))) for row in rows]
        if all(number and 1 <= int(number[1]) <= n for number in numbers):
            found, how = [int(number[1]) - 1 for number in numbers if number], "their number"
    members = [member for member in found if member is not None]
    if len(members) == len(rows):
        if len(set(members)) < len(members):
            twice = next(member for at, member in enumerate(members) if member in members[:at])
            raise InputError(f"the claims name {quoted(body.names[twice])} twice")
        return members, f"claims were matched to members by {how}"
    if len(rows) == n and all(member in (None, at) for at, member in enumerate(found)):
        return list(range(n)), "claims were matched to members by order"
    if members or any(rows):
        stranger = quoted(" ".join(rows[found.index(None)]))
        raise InputError(f"the claims name {stranger}, which is no member; the members are {listed(body.names)}")
    raise InputError(f"there are {len(rows)} claimed values without names, but {n} members")
