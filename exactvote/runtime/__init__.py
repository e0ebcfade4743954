"""What every layer needs to run: errors, limits, threads and compiled kernels."""
