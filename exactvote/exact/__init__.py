"""Exact numbers: reading, sums of square roots, rounding and printing."""
