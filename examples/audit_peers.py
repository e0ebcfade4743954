"""Verify what four PyPI packages return for games at the edges of their inputs.

pip install ".[peers]"
python examples/audit_peers.py
"""

import warnings
from importlib.metadata import version

from peers import PEERS, tucoopy_game

import exactvote as ev

GAMES: dict[str, tuple[float, list[float]]] = {
    "[12; 4, 4, 4, 2, 2, 1]": (12, [4, 4, 4, 2, 2, 1]),
    "[3; 2, 1, 1, 0]": (3, [2, 1, 1, 0]),
    "[3; 4, 2, 1]": (3, [4, 2, 1]),
    "[0.8; 0.7, 0.1, 0.2]": (0.8, [0.7, 0.1, 0.2]),
    "[4; 2.5, 1.5, 1]": (4, [2.5, 1.5, 1]),
    "[3.5; 2, 1, 1]": (3.5, [2, 1, 1]),
    "[35; 68 × 1]": (35, [1] * 68),
}
ENTRIES = PEERS | {"tucoopy (Game)": tucoopy_game}


def finding(peer: str, quota: float, weights: list[float]) -> tuple[str, tuple[str, ...]]:
    """A word for the table, and the hints on a mismatch."""
    if ENTRIES[peer] is tucoopy_game and len(weights) > 20:
        return "not run", ()
    try:
        with warnings.catch_warnings(action="ignore"):
            index, values = ENTRIES[peer](weights, quota, "banzhaf")
    except Exception as error:  # refusing an input is a finding, not a failure of the audit
        return f"raises {type(error).__name__}", ()
    result = ev.verify(ev.weighted_game(weights, quota), values, index=index)
    return result.verdict, result.hints


def main() -> None:
    print(", ".join(f"{peer} {version(peer)}" for peer in PEERS), end="\n\n")
    print(f"| game | {' | '.join(ENTRIES)} |")
    print("| --- " * (len(ENTRIES) + 1) + "|")
    causes = []
    for name, (quota, weights) in GAMES.items():
        findings = {peer: finding(peer, quota, weights) for peer in ENTRIES}
        print(f"| {name} | {' | '.join(word for word, _ in findings.values())} |")
        causes += [f"- {peer}, {name}: {hint}" for peer, (_, hints) in findings.items() for hint in hints]
    print("", *causes, sep="\n")


if __name__ == "__main__":
    main()
