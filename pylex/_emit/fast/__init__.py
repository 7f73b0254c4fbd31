"""Derives from the DFA the patterns with which `re` cuts and sorts tokens."""
