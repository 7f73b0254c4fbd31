"""Reads the [tool.pyacc] table of a pyproject.toml."""

import glob
import os
import re
import tomllib
from dataclasses import replace
from typing import Any

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log, Place, fail
from lexyacc._text.files import is_text_encoding, read_source
from lexyacc._text.source import Source
from lexyacc._text.spelling import join_words, nearest
from pyacc._pipeline import METHODS

FILE_NAME = "pyproject.toml"

_TYPES: dict[str, type] = {
    **dict.fromkeys(("spec", "output", "lexer", "template-dir"), str),
    **dict.fromkeys(("method", "encoding"), str),
    **dict.fromkeys(("rewrite", "tree", "defines", "debug", "format"), bool),
    **dict.fromkeys(("case-insensitive", "nodefault", "warnings-as-errors"), bool),
    **dict.fromkeys(("repair", "engine", "action-symbols"), bool),
    "max-states": int,
}
_TYPE_NAMES = {str: "a string", bool: "true or false", int: "a positive number"}
_PATHS = ("output", "lexer", "template-dir")
_OF_ONE_SPEC = ("spec", "output", "lexer")
_OF_GRAMMARS = (
    "lexer",
    "method",
    "rewrite",
    "tree",
    "defines",
    "repair",
    "action-symbols",
)
_OF_SCANNERS = ("case-insensitive", "nodefault")
_EXAMPLE = 'write, for example:\n[tool.pyacc]\nspecs = ["src/calc/calc.y"]'
_TOML_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)")


@record
class Target:
    """One spec and its settings. Paths can be opened from the current folder."""

    spec: str
    output: str | None = None
    lexer: str | None = None
    template_dir: str | None = None
    method: str | None = None
    encoding: str | None = None
    rewrite: bool = False
    tree: bool = False
    defines: bool = False
    debug: bool = False
    repair: bool = False
    action_symbols: bool = False
    format: bool = True
    engine: bool = False  # ship it in the wheel
    case_insensitive: bool = False
    nodefault: bool = False
    warnings_as_errors: bool = False
    max_states: int | None = None

    @property
    def is_scanner(self) -> bool:
        return self.spec.lower().endswith((".l", ".ll", ".lex"))


def find_project() -> str:
    """The nearest pyproject.toml, here or in a folder above."""
    folder = ""
    while not os.path.isfile(path := os.path.join(folder, FILE_NAME)):
        above = os.path.join(folder, os.pardir)
        if os.path.abspath(above) == os.path.abspath(folder):
            fail(FILE_NAME, "there is no such file here or in a folder above", _EXAMPLE)
        folder = above
    return path


def read_targets(path: str) -> list[Target]:
    """Raises SpecError with all that is wrong in the table."""
    source = read_source(path)
    tools = _parse(source).get("tool")
    table = tools.get("pyacc") if isinstance(tools, dict) else None
    if not isinstance(table, dict):
        fail(path, "there is no [tool.pyacc] table", _EXAMPLE)
    reader = _Reader(source)
    shared = reader.settings({k: v for k, v in table.items() if k != "specs"}, True)
    entries = table.get("specs")
    if not isinstance(entries, list):
        reader.error("specs", "[tool.pyacc] needs specs, a list of files", _EXAMPLE)
        entries = []
    targets = [target for entry in entries for target in reader.targets(entry, shared)]
    reader.log.stop_on_errors()
    return list(dict.fromkeys(targets))


def _parse(source: Source) -> dict[str, Any]:
    try:
        return tomllib.loads(source.text)
    except tomllib.TOMLDecodeError as error:
        found = _TOML_PLACE.search(str(error))
        offset = len(source.text) - 1
        if found and found[1]:
            above = source.text.split("\n")[: int(found[1]) - 1]
            offset = sum(len(line) + 1 for line in above) + int(found[2]) - 1
        fail(source.span(offset), f"invalid TOML: {_TOML_PLACE.sub('', str(error))}")
    except (RecursionError, ValueError):
        fail(source.name, "invalid TOML: a value is too long, or nested too deeply")


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.root = os.path.dirname(source.name)
        self.log = Log()

    def error(self, word: str, message: str, *notes: str) -> None:
        """tomllib keeps no positions, so look for the word from the table's start."""
        text = self.source.text
        start = max(0, text.find("tool.pyacc"))
        found = re.compile(rf"(?<![\w-]){re.escape(word)}(?![\w-])").search(text, start)
        place: Place = self.source.span(*found.span()) if found else self.source.name
        self.log.error(place, message, *notes)

    def settings(self, table: dict[str, Any], is_shared: bool) -> dict[str, Any]:
        valid = {}
        for key, value in table.items():
            if key not in _TYPES or (is_shared and key == "spec"):
                guess = nearest(key, [*_TYPES, "specs"])
                known = f"the settings are {join_words(sorted(_TYPES))}"
                hint = f"did you mean {guess}?" if guess else known
                self.error(key, f"unknown setting {key}", hint)
            elif is_shared and key in _OF_ONE_SPEC:
                example = f'write specs = [{{ spec = "calc.y", {key} = "..." }}]'
                self.error(key, f"{key} belongs to one spec", example)
            elif problem := _problem(key, value):
                self.error(key, f"{key} must be {problem}")
            else:
                valid[key] = self._path(value) if key in _PATHS else value
        return valid

    def _path(self, written: str) -> str:
        return os.path.normpath(os.path.join(self.root, written))

    def targets(self, entry: object, shared: dict[str, Any]) -> list[Target]:
        table = {"spec": entry} if isinstance(entry, str) else entry
        if not isinstance(table, dict) or "spec" not in table:
            example = '{ spec = "calc.y", method = "ielr" }'
            self.error("specs", f"each of specs is a path, or a table like {example}")
            return []
        own = self.settings(table, False)
        if "spec" not in own:
            return []
        fields = {key.replace("-", "_"): value for key, value in (shared | own).items()}
        targets = [replace(Target(**fields), spec=p) for p in self._expand(own["spec"])]
        for target in targets:
            kind = "a scanner" if target.is_scanner else "a grammar"
            for key in _OF_GRAMMARS if target.is_scanner else _OF_SCANNERS:
                if key in own:
                    self.error(key, f"{key} does not apply to {target.spec}, {kind}")
        return targets

    def _expand(self, pattern: str) -> list[str]:
        if os.path.isfile(self._path(pattern)):
            return [self._path(pattern)]
        found = glob.glob(pattern, root_dir=self.root or None, recursive=True)
        paths = sorted(filter(os.path.isfile, map(self._path, found)))
        if not paths:
            hint = f"paths start from the folder of {FILE_NAME}"
            self.error(pattern, f"no file matches {pattern}", hint)
        return paths


def _problem(key: str, value: Any) -> str | None:
    """What the value should have been, if it is wrong."""
    kind, actual = _TYPES[key], type(value)  # not isinstance: true is no number
    if actual is not kind or (kind is int and value < 1):
        return _TYPE_NAMES[kind]
    if key == "method" and value not in METHODS:
        return join_words(METHODS, "or")
    if key == "encoding" and not is_text_encoding(value):
        return "the name of an encoding, such as cp1251"
    if kind is str and (not value or "\0" in value):
        return "a path"
    return None
