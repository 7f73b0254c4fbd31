"""Translates declarations, statements and expressions."""
