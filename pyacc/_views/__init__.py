"""Grammars, tables and parses as text and pictures."""
