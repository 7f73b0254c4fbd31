"""lex for Python."""
