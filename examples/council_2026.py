"""Weights that the EU Council of 2026 could adopt: at least as efficient as Lisbon, and far fairer."""

import exactvote as ev

eu = ev.load("eu27-2026")
lisbon = ev.power(ev.rule_game(eu, "lisbon"))
floor = lisbon.efficiency
options: dict[str, ev.Optimum] = {
    "A": ev.rounding_study(eu, scales=range(100, 1001), min_efficiency=floor).best[0],
    "B": ev.design_weights(eu, scale=10_000, min_efficiency=floor),
    "C": ev.design_weights(eu, scale=10_000, member_quota=14, min_efficiency=floor),
}


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |")


results = [lisbon, *options.values()]
row("", "Lisbon", *options)
row("---", *["---:"] * len(results))
row("quota", "65%", *(f"{option.quota} of {sum(option.weights)}" for option in options.values()))
row("members needed", 15, *(option.member_quota or "any" for option in options.values()))
row("σ", *(f"{result.sigma:.2e}" for result in results))
row("ε", *(f"{float(result.efficiency):.4f}" for result in results))
for member in zip(eu.names, *(result.weights for result in results)):
    row(*member)
