"""Conflicts, explained by example."""
