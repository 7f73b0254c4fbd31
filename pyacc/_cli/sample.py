"""pyacc sample: random sentences of a grammar."""

import argparse
import json
import os
import sys
from random import randrange

from lexyacc._command.cli import (
    new_parser,
    parse_arguments,
    positive,
    reporting,
    write_stdout,
)
from pyacc._cli.options import add_grammar_flags, options_of, source_of
from pyacc._sample.sampler import DEFAULT_SIZE, MAX_COUNT, MAX_SIZE, Sampler

_DEFAULT_COUNT = 10


def main(argv: list[str]) -> int:
    arguments = _parse(argv)
    seed = randrange(2**32) if arguments.seed is None else arguments.seed
    with reporting(arguments) as log:
        source = source_of(arguments)
        # As for `pyacc run`, the spec's code may import from beside it.
        sys.path.insert(0, os.path.dirname(os.path.abspath(source.name)))
        options = options_of(arguments)
        sampler = Sampler(
            source,
            options,
            log,
            start=arguments.start,
            seed=seed,
            run_actions=arguments.run_actions,
        )
        texts = sampler.cover(arguments.size) if arguments.cover else []
        count = arguments.count or (0 if texts else _DEFAULT_COUNT)
        texts += sampler.sentences(count - len(texts), arguments.size, texts)
    if arguments.format == "json":
        write_stdout(json.dumps(texts, indent=2) + "\n")
        return 0
    lines = [text.removesuffix("\n") + "\n" for text in texts]
    between = "\n" if any("\n" in line[:-1] for line in lines) else ""
    output = sampler.trial.given(between.join(lines))
    if isinstance(output, bytes):
        sys.stdout.buffer.write(output)
    else:
        write_stdout(output)
    return 0


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = new_parser(
        "pyacc sample",
        "Print random texts that the grammar's scanner and parser accept.",
        "The scanner's actions are run, but by default not the grammar's.",
    )
    add_grammar_flags(parser)
    add = parser.add_argument
    add(
        "-n",
        dest="count",
        type=positive,
        metavar="N",
        help=f"how many; by default {_DEFAULT_COUNT}, or what --cover needs",
    )
    add("--seed", type=int, metavar="S", help="the same seed gives the same texts")
    add("--cover", action="store_true", help="use every rule at least once")
    add(
        "--size",
        type=positive,
        default=DEFAULT_SIZE,
        metavar="N",
        help=f"about how many tokens a text may have; by default {DEFAULT_SIZE}",
    )
    add(
        "--run-actions",
        action="store_true",
        help="run the grammar's actions too, and drop the texts that they refuse",
    )
    add("--start", metavar="NAME", help="one of several %%start symbols")
    add(
        "--format",
        choices=("text", "json"),
        default="text",
        help="json: a list of strings",
    )
    arguments = parse_arguments(parser, argv)
    if (arguments.count or 0) > MAX_COUNT:
        parser.error(f"-n can be {MAX_COUNT:,} at most")
    if arguments.size > MAX_SIZE:
        parser.error(f"--size can be {MAX_SIZE:,} at most")
    return arguments
