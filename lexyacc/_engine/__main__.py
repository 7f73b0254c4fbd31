"""`python -m lexyacc._engine` builds the engine where its sources are."""

import argparse
import sys

from lexyacc._engine import describe
from lexyacc._engine.build import build_in_place


def main() -> int:
    parser = argparse.ArgumentParser(
        "python -m lexyacc._engine",
        description="Compile the engine, if it is missing or older than its sources.",
    )
    parser.add_argument("--force", action="store_true", help="compile it in any case")
    try:
        failures = build_in_place(force=parser.parse_args().force)
    except OSError as error:
        parser.exit(1, f"error: cannot write {error.filename}: {error.strerror}\n")
    for name, failure in failures.items():
        print(
            f"{failure.output.rstrip()}\nerror: {name} was not built", file=sys.stderr
        )
    print(describe())
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
