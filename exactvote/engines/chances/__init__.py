"""The chance that a proposal passes, when members lean, stay away or move together.

In the generating function a member's factor 1 + x^w becomes no + yes·x^w, with a third term for absence where that
differs from voting no.

    plain       the textbook form, which `--check` uses
    factors     the factors, with equal members as one
    dense       for many members with moderate totals
    split       for few members with any weights
    common      one chance for all: from the counts by size, and correlation as a mixture of independent votes
"""
