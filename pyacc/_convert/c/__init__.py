"""Turns a lab's C into Python: the same behaviour, or a marked comment and an error."""

from pyacc._convert.c.lab import convert

__all__ = ["convert"]
