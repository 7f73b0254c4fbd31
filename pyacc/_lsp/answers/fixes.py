"""Carries out what a note says, where it names the very text to add or to write.

The notes are read as a user reads them; tests/pyacc/lsp/test_fixes.py has each wording.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pyacc._lsp.answers.precedence import new_declaration, precedence_fixes
from pyacc._lsp.answers.rename import Edit
from pyacc._lsp.checking.messages import Problem
from pyacc._lsp.outline.model import Outline, Stretch

_GUESS = re.compile(r"did you mean (\S+)\?")
_DECLARATION = re.compile(
    r"(?:declare it[^:]*: |or write |take the library's: )(%\w+ \S.*)\Z"
)
_METHOD = re.compile(r"--method (\w+) has no such conflict")
_FOR_GLR = re.compile(r"with (%glr-parser), |to accept the conflicts .*, write (%.*)")
_BRACKETED = re.compile(r"write ([$@]\[(.+)\])")
_REWRITE = re.compile(
    r"(?:for [\w' ]+, )?write (\S+)(?: in quotes| to match it as text)?(?:;.*)?"
)
_PLAIN = re.compile(r"type a plain (\S+) instead|pasted text: delete it")
_WRAPPING = "'\"<>"


class Fix(NamedTuple):
    title: str
    edits: list[Edit]


def fixes(outline: Outline, problem: Problem, place: Stretch) -> Iterator[Fix]:
    written = outline.text_of(place)
    if problem.message.startswith("write ':' after a rule's name"):
        yield _instead(place, ":")
    for note, _ in problem.notes:
        if found := _GUESS.fullmatch(note):
            yield from _guessed(outline, problem, place, found[1])
        elif found := _DECLARATION.search(note):
            yield from _declared(outline, found[1])
        elif found := _METHOD.match(note):
            if not re.search(r"%define\s+lr\.type", outline.source.text):
                yield from _declared(outline, f"%define lr.type {found[1]}")
        elif found := _FOR_GLR.match(note):
            if not re.search(r"^%expect", outline.source.text, re.MULTILINE):
                yield from _declared(outline, *(found[1] or found[2]).split(" and "))
        elif found := _BRACKETED.fullmatch(note):
            is_whole = outline.source.text.startswith(found[2], place.start + 1)
            end = place.start + 1 + len(found[2]) if is_whole else place.end
            yield _instead(Stretch(place.start, end), found[1])
        elif found := _REWRITE.fullmatch(note):
            is_same = found[1].strip(_WRAPPING) == written.strip(_WRAPPING)
            if is_same or found[1] in ("%empty", repr(written), f'"{written}"'):
                yield _instead(place, found[1])
        elif (found := _PLAIN.search(note)) and len(written) == 1:
            yield _instead(place, {"space": " ", None: ""}.get(found[1], found[1]))
        elif note.endswith(f"line {_line(outline, place)}, add a ':'"):
            yield Fix("Add ':'", [Edit(place.end, place.end, ":")])
        else:
            yield from map(Fix._make, precedence_fixes(outline, note, place))


def _line(outline: Outline, place: Stretch) -> int:
    return outline.source.position(place.start)[0]


def _instead(place: Stretch, text: str) -> Fix:
    title = f"Write {text if text.strip() else 'a space'}" if text else "Delete it"
    return Fix(title, [Edit(*place, text)])


def _declared(outline: Outline, *lines: str) -> Iterator[Fix]:
    if edit := new_declaration(outline, list(lines)):
        yield Fix(f"Add {' and '.join(lines)}", [edit])


def _guessed(
    outline: Outline, problem: Problem, place: Stretch, guess: str
) -> Iterator[Fix]:
    written = outline.text_of(place)
    if problem.message.startswith("cannot read"):
        name = re.search(r"""[^/\\"]+(?="\Z)""", written)
        if name:
            start, end = (place.start + offset for offset in name.span())
            yield _instead(Stretch(start, end), re.split(r"[/\\]", guess)[-1])
    elif attribute := re.fullmatch(r"\$\S+\.(\w+)", written):
        yield _instead(Stretch(place.start + attribute.start(1), place.end), guess)
    # A pattern that gives its own text as a token is no slip for another token.
    elif len(written.split()) == 1 and (
        problem.category != "tokens" or outline.block_at(place.start)
    ):
        yield _instead(place, guess)
