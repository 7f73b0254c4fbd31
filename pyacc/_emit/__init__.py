"""From parse tables and actions to a Python module."""
