"""Guesses what was meant by a command line that went wrong."""

import argparse
import os
from collections.abc import Sequence

from lexyacc._text.spelling import describe_character, nearest, pasted_hint

_SCANNERS = (".l", ".lex")
_GRAMMARS = (".y", ".yy")
_COMMANDS = ("run", "check", "show", "trace", "report")


def explain_extras(
    parser: argparse.ArgumentParser,
    arguments: argparse.Namespace,
    extras: Sequence[str],
) -> str | None:
    """For the words that argparse has no place for."""
    tool, *command = parser.prog.split()
    word, spec = extras[0], _spec_of(arguments)
    if word and pasted_hint(word[0]):
        return f"{describe_character(word[0])}: {pasted_hint(word[0])}"
    if word in _COMMANDS and not command:
        return f"the command comes first: {tool} {word} {spec}"
    if word.startswith("--"):
        flags = [flag for action in parser._actions for flag in action.option_strings]
        guess = nearest(word.partition("=")[0], flags)
        return guess and f"did you mean {guess}?"
    grammar, scanner = (word, spec) if word.endswith(_GRAMMARS) else (spec, word)
    if grammar.endswith(_GRAMMARS) and scanner.endswith(_SCANNERS):
        return f"to put both in one module: pyacc {grammar} --lexer {scanner}"
    if word.endswith(_GRAMMARS + _SCANNERS):
        return "give one spec at a time, or list them all for pyacc build"
    if getattr(arguments, "text", None) is not None and not word.startswith("-"):
        return "put the text after -e in quotes"
    if not command and (word == "-e" or os.path.isfile(word)):
        return f"to try the spec on some input: {tool} run {spec} {' '.join(extras)}"
    return None


def explain_wrong_file(arguments: argparse.Namespace) -> str | None:
    """For a spec with errors whose name says that it is no spec for this command."""
    spec, source = _spec_of(arguments), getattr(arguments, "input", None) or ""
    if hasattr(arguments, "grammar") and spec.endswith(_SCANNERS):
        return f"{spec} looks like a scanner: give it to pylex, or name it with --lexer"
    if hasattr(arguments, "spec") and spec.endswith(_GRAMMARS):
        return f"{spec} looks like a grammar: give it to pyacc"
    known = (*_GRAMMARS, *_SCANNERS, ".g", ".bnf", ".ebnf")
    if source.endswith(known) and not spec.endswith(known):
        return f"the spec comes before the input: {source} {spec}"
    return None


def _spec_of(arguments: argparse.Namespace) -> str:
    return str(getattr(arguments, "grammar", None) or getattr(arguments, "spec", ""))
