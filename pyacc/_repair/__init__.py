"""Mending syntax errors, and wording them by example. `plan.py` is the way in.

Generated parsers carry a copy of `stacks`, `completion`, `search` and `wording`, from the
first `def` on. So names there begin with `_yy`, and `pyacc trace` runs the same code.
"""
