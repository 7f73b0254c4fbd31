"""Pushdown automata and transducers that a user has typed."""
