"""Compare claims with the exact values."""

from dataclasses import dataclass
from fractions import Fraction

from exactvote.analysis.indices import registry
from exactvote.analysis.power import Power, power
from exactvote.analysis.result import Result
from exactvote.analysis.verification import causes
from exactvote.analysis.verification.claims import Claim, Claims, as_judged, match_members
from exactvote.analysis.verification.optimality import Optimality, judge_optimum
from exactvote.analysis.verification.verdicts import correct_digits, verdict
from exactvote.exact.printing import exact_text, scientific_text, significant_text
from exactvote.exact.reading import parse
from exactvote.exact.real import Number
from exactvote.model.game import Game, WeightedGame
from exactvote.runtime.errors import InputError, listed
from exactvote.runtime.resources import Resources


@dataclass(frozen=True)
class Cell:
    """The verdict on one claimed number.

    Attributes:
        member: The member, or None for a claim about the whole game.
        index: The index, or "efficiency", "winning" or "sigma".
        claimed: The claim as it was written.
        exact: The true value.
        verdict: "exact", "rounded", "truncated", "float" or "wrong".
        correct_digits: The significant digits to which the claim is right.
        error: Claimed less exact.
        tolerated: Whether only the tolerance saved it from being wrong.
    """

    member: str | None
    index: str
    claimed: str
    exact: Number
    verdict: str
    correct_digits: int
    error: Number
    tolerated: bool


@dataclass(frozen=True, repr=False)
class Verification(Result):
    """Verdicts on claims about a game.

    Attributes:
        game: The game.
        cells: One for each claimed number.
        optimality: The verdict on a claimed optimal quota, if there was one.
        hints: On a mismatch, the causes that reproduce the claims, or that none does.
        notes: How the claims were matched, and what was passed over.
        tolerance: The absolute error that was allowed.
    """

    game: Game
    cells: tuple[Cell, ...]
    optimality: Optimality | None
    hints: tuple[str, ...]
    notes: tuple[str, ...]
    tolerance: Fraction

    def __repr__(self) -> str:
        return f"Verification({self.verdict}: {len(self.wrong)} of {len(self.cells)} cells wrong)"

    def __bool__(self) -> bool:
        return self.ok

    @property
    def wrong(self) -> tuple[Cell, ...]:
        return tuple(cell for cell in self.cells if cell.verdict == "wrong")

    @property
    def ok(self) -> bool:
        return not self.wrong and not (self.optimality and self.optimality.verdict == "wrong")

    @property
    def verdict(self) -> str:
        return "ok" if self.ok else "mismatch"


def judge(
    game: Game, claims: Claims, tolerance: Fraction, method: str, check: bool, resources: Resources
) -> Verification:
    columns = {name: column for name, column in claims.columns.items() if any(column)}
    if not columns and not claims.overall:
        raise InputError(
            "no claim was found to check"
            + "".join(f"; {note}" for note in claims.notes)
            + f"; name a column after an index ({listed(registry())}) or use --index"
        )
    notes, members = list(claims.notes), list[int]()
    if columns:
        members, how = match_members(claims, game.body)
        notes.insert(0, how)
        if absent := [game.names[member] for member in sorted(set(range(len(game))) - set(members))]:
            notes.append(f"no claim is made for {listed(absent)}")
    optimality = judge_optimum(game, claims.overall["optimal"], resources) if "optimal" in claims.overall else None
    if optimality and isinstance(game, WeightedGame) and game.by_default:
        game = optimality.game  # the other claims are then about the claimed quota
    cells, hints = list[Cell](), list[str]()
    result = power(game, columns, method=method, check=check, resources=resources)
    for name, column in columns.items():
        exact = getattr(result, name)
        judged = column if name == "swings" else as_judged(column)
        by_member = {member: claim for member, claim in zip(members, judged) if claim}
        if blank := [game.names[member] for member, claim in zip(members, column) if not claim]:
            notes.append(f"blank cells of {name} were passed over: {listed(blank, 6)}")
        found = [_cell(game.names[i], name, by_member[i], Fraction(exact[i]), tolerance) for i in sorted(by_member)]
        cells += found
        if any(cell.verdict == "wrong" for cell in found):
            hints += causes.explain(result, registry()[name], by_member, tolerance, resources)
    cells += [_overall(result, name, text, tolerance) for name, text in claims.overall.items() if name != "optimal"]
    if optimality and optimality.verdict == "wrong":
        hints.append(_not_optimal(optimality))
    return Verification(game, tuple(cells), optimality, tuple(hints), tuple(notes), tolerance)


def _cell(member: str | None, index: str, claim: Claim, exact: Number, tolerance: Fraction) -> Cell:
    number = claim.number
    found = verdict(number, exact, tolerance)
    tolerated = bool(tolerance) and found != verdict(number, exact)
    return Cell(member, index, claim.text, exact, found, correct_digits(number, exact), number.value - exact, tolerated)


def _overall(result: Power, name: str, text: str, tolerance: Fraction) -> Cell:
    exact = {"winning": Fraction(result.winning), "efficiency": result.efficiency, "sigma": result.sigma}[name]
    if exact is None:
        raise InputError("a claim about σ needs populations; choose their column with --population")
    claim = Claim(text, parse(text, f"the claimed {name}"))
    return _cell(None, name, claim if name == "winning" else as_judged([claim])[0] or claim, exact, tolerance)


def _not_optimal(claim: Optimality) -> str:
    above, upto = (exact_text(end, claim.optimum.digits or 0) for end in claim.optimum.interval)
    text = f"{claim.claimed} is not optimal: the optimal interval is {above} < R <= {upto}, with σ = "
    text += f"{scientific_text(claim.optimum.sigma, 8)}; at the claimed quota σ = {scientific_text(claim.sigma, 8)}"
    return text + (f", {significant_text(claim.worse_by, 6)} times as much" if claim.worse_by else "")
