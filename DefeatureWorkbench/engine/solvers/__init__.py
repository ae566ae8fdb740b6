"""Linear solvers that need numpy and scipy alone. Each one converges or raises."""
