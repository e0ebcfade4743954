"""One question put to every group of a long table: `panel` asks, `running` does the work, and `result` stacks it."""
