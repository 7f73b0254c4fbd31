"""What the panes start with: an example, or the user's own files."""

import os
import re
import tomllib
from pathlib import Path
from typing import Any

from lexyacc._text.diagnostics import fail
from lexyacc._text.files import read_text

MAX_STATE = 1_000_000  # characters, as in page/state.js

State = dict[str, Any]

_HERE = Path(__file__).resolve().parent
_SCANNERS = (".l", ".ll", ".lex", ".flex", ".fa")
# Not the readers, since a file with errors must open too.
_NAMED_FILE = re.compile(r'^[ \t]*%(lexer|import)\s+"([^"\n]+)"', re.MULTILINE)
_MODULE = re.compile(r"^(?:%\{)?[ \t]*(?:from|import) +(\w+)", re.MULTILINE)


def state_of(
    spec: str,
    scanner: str | None = None,
    text: str = "",
    *,
    method: str = "",
    rewrite: bool = False,
    ignore_actions: bool = False,
    encoding: str | None = None,
) -> State:
    """`spec` is a grammar or a scanner. The files and modules that it names come along."""
    grammar = None if spec.lower().endswith(_SCANNERS) else os.path.abspath(spec)
    if scanner and not grammar:
        fail(spec, "this is a scanner already, so there is no use for --lexer")
    scanner = scanner if grammar else spec
    files: dict[str, str] = {}
    pending = [path for path in (scanner, spec) if path]
    while pending:
        path = pending.pop()
        if os.path.abspath(path) in files:
            continue
        files[os.path.abspath(path)] = read_text(path, encoding, utf8_first=True)
        content = files[os.path.abspath(path)]
        modules = [("import", f"{name}.py") for name in _MODULE.findall(content)]
        for directive, name in _NAMED_FILE.findall(content) + modules:
            named = os.path.join(os.path.dirname(path), name)
            if os.path.isfile(named) and (directive == "import" or not scanner):
                pending.append(named)
                scanner = named if directive == "lexer" else scanner
    if len(text) + sum(map(len, files.values())) > MAX_STATE:
        fail(spec, f"the playground holds at most {MAX_STATE:,} characters")
    root = os.path.commonpath([os.path.dirname(path) for path in files])

    def short(path: str) -> str:
        return Path(os.path.abspath(path)).relative_to(root).as_posix()

    names = {
        "grammar": short(grammar) if grammar else "grammar.y",
        "scanner": short(scanner) if scanner else "scanner.l",
    }
    return {
        "files": dict.fromkeys(names.values(), "")
        | {short(path): content for path, content in files.items()},
        **names,
        "input": text,
        "method": method,
        "rewrite": rewrite,
        "ignore_actions": ignore_actions,
        "start": "",
    }


def examples() -> list[dict[str, Any]]:
    # A wheel holds them here; a checkout, at its top.
    folder = _HERE / "examples"
    folder = folder if folder.is_dir() else _HERE.parents[1] / "examples"
    groups = tomllib.loads((_HERE / "examples.toml").read_text(encoding="utf-8"))
    return [
        {
            "group": group,
            "title": entry["title"],
            "about": entry["about"],
            "state": state_of(
                str(folder / (entry.get("grammar") or entry["scanner"])),
                str(folder / entry["lexer"]) if "lexer" in entry else None,
                text=entry.get("text") or read_text(folder / entry["input"]),
                method=entry.get("method", ""),
            ),
        }
        for group, entries in groups.items()
        for entry in entries
    ]
