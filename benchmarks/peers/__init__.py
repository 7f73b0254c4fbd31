"""The benchmark languages in each peer, written as its own documentation advises."""
