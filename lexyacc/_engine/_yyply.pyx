# cython: language_level=3, auto_pickle=False, binding=False, cdivision=True
"""Runs the hot loops of pyacc.ply: Lexer.token, the parser's loop and indexing `p`.

PLY's programs read and write the lexer, the stacks and the tables as they please, so
these stay the Python objects that pyacc/ply makes, and all that is rare goes back there.
"""

include "parts/python.pxi"
include "parts/slots.pxi"
include "ply/symbols.pxi"
include "ply/token.pxi"
include "ply/drive.pxi"
