"""The enumerator. It visits all 2^n coalitions and shares no code with `counting`."""
