"""Grammars in several files: %import and %override."""
