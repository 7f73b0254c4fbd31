"""Turns other tools' sources into our specs: `c` reads a lab in C, and `ply` PLY's modules."""
