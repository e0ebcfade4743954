"""A heuristic search for whole weights whose power matches given shares. Whoever uses it counts its finds exactly.

search    which totals to try, and which finds to work on
kernels   one chain of small changes to the weights
"""
