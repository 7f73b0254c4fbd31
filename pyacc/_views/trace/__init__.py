"""Parses, step by step, over the tables that generated parsers use."""
