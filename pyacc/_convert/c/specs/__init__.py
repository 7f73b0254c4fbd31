"""The parts of a .l and a .y file that are not C."""
