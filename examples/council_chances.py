"""How the Jagiellonian Compromise and Lisbon fare when states lean towards yes, and when they move together."""

import math
from typing import Any

import exactvote as ev

eu = ev.load("eu27-2026")
lisbon = ev.game(eu, rule="lisbon")
optimum = ev.optimal_quota(eu, digits=6)
roots = [float(share) for share in optimum.targets or ()]


def cells(found: ev.Chances[Any]) -> list[str]:
    """The chance of passing, Germany's and Malta's shares, and how far all shares lie from the square roots."""
    shares = [float(share or 0) for share in found.decisive_share]
    sigma = math.dist(shares, roots) / math.sqrt(len(roots))
    percents = [found.passes, found.member("DE").decisive_share, found.member("MT").decisive_share]
    return [*(f"{100 * float(value or 0):.2f}" for value in percents), f"{sigma:.1e}"]


def row(*texts: str) -> None:
    print(f"| {' | '.join(texts)} |")


row("yes", "correlation", "Compromise: passes", "Germany", "Malta", "σ", "Lisbon: passes", "Germany", "Malta", "σ")
row(*["---:"] * 10)
for correlation in ("0", "0.1", "1/3"):
    for yes in ("0.5", "0.7", "0.9"):
        both = [ev.chances(game, yes=yes, correlation=correlation) for game in (optimum.game, lisbon)]
        row(yes, correlation, *cells(both[0]), *cells(both[1]))
