"""Adds up lengths of time, such as `1h 30m + 2 * 45m`."""

import sys
from datetime import timedelta

from duration.duration_parser import ParseError, parse


def main() -> None:
    try:
        print(timedelta(seconds=parse(" ".join(sys.argv[1:]), "argument")))
    except ParseError as error:
        sys.exit(str(error))
