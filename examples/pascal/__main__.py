"""A compiler for a subset of Pascal: `python examples/pascal --help`."""

import sys

from pascalc.cli import main

sys.exit(main(sys.argv[1:]))
