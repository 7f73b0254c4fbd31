"""From docstrings to tables. Imported only when no cache has them."""
