"""From PLY's modules to a .l and a .y file. See docs/from-ply.md.

python/ reads the modules, scanner/ and grammar/ convert the two halves, and patterns/
translates what `re` matches. `pyacc.ply` says what the rules meant to PLY.
"""

from pyacc._convert.ply.conversion import convert

__all__ = ["convert"]
