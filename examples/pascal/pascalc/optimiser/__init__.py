"""The optimiser. Each pass is a function from triads to triads."""
