"""Bodies, rules, games and weight schemes."""
