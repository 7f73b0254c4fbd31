"""Single keys from a terminal, with no echo and no wait for Enter."""

import os
import sys
from typing import BinaryIO


def is_one(input: BinaryIO) -> bool:
    return sys.platform != "win32" and input.isatty()


def key(file: int, wait: bool) -> int:
    """-1 if there is none."""
    import termios  # which Windows lacks

    usual = termios.tcgetattr(file)
    raw = termios.tcgetattr(file)
    raw[0] &= ~termios.ICRNL
    raw[3] &= ~(termios.ICANON | termios.ECHO)
    raw[6][termios.VMIN], raw[6][termios.VTIME] = int(wait), 0
    termios.tcsetattr(file, termios.TCSANOW, raw)
    try:
        return next(iter(os.read(file, 1)), -1)
    finally:
        termios.tcsetattr(file, termios.TCSANOW, usual)
