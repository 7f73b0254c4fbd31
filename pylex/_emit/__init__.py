"""From a DFA and its actions to a Python module."""
