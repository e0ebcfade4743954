"""The Lisbon rule beside square-root voting, in the EU Council of 2026."""

import exactvote as ev

eu = ev.load("eu27-2026")
rules = {"Lisbon": ev.power(ev.rule_game(eu, "lisbon")), "square root": ev.optimal_quota(eu, digits=4)}

print("Power over fair share (1 is fair)")
print(f"{'':16}" + "".join(f"{name:>13}" for name in rules))
for name, *ratios in zip(eu.names, *(result.ratios or () for result in rules.values())):
    print(f"{name:16}" + "".join(f"{ratio:13.4f}" for ratio in ratios))
print(f"{'sigma':16}" + "".join(f"{result.sigma:13.3e}" for result in rules.values()))
print(f"{'efficiency':16}" + "".join(f"{float(result.efficiency):13.4f}" for result in rules.values()))
