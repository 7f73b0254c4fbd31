"""Reads a spec's code, checks it, and rewrites it to run on a Lexer."""
