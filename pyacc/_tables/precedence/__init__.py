"""Simple, weak and operator precedence."""
