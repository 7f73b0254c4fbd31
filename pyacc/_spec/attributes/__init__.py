"""Attribute grammars (Knuth, "Semantics of Context-Free Languages", 1968)."""
