"""yacc for Python."""
