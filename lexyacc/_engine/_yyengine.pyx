# cython: language_level=3, auto_pickle=False, binding=False, cdivision=True
"""Runs the two hot loops of any generated module: Lexer._scan and _YYDriver.run.

It has no table format of its own. It asks the module's Python for each DFA state and
each LR entry when that is first needed, checks the answer and keeps it in C. Whatever is
rare (the end of a window, REJECT, errors, recovery) goes back to that same Python, which
finds its state as if it had run the loop itself. The three templates named
engine.py.j2 are the other side of this seam.

A `PyObject*` is borrowed unless a comment says that it is owned.
"""

# Raise it, with the number in templates/lexyacc/engine.py.j2, when the seam changes.
FORMAT = 1

include "parts/python.pxi"
include "parts/tuples.pxi"
include "parts/slots.pxi"
include "parts/match.pxi"
include "parts/places.pxi"
include "parts/recipe.pxi"
include "parts/cook.pxi"
include "parts/dfa.pxi"
include "parts/leaf.pxi"
include "parts/scanner.pxi"
include "parts/scan.pxi"
include "parts/items.pxi"
include "parts/tree.pxi"
include "parts/rows.pxi"
include "parts/stack.pxi"
include "parts/run.pxi"
