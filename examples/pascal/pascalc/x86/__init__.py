"""The back end: from triads to x86-64 assembly for Linux, and on to a program."""
