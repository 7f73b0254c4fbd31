"""Keeps pascal_parser.py in step with pascal.l, pascal.y and pyacc itself."""

import contextlib
import hashlib
import importlib.util
import os
from functools import cache
from pathlib import Path
from types import ModuleType

FOLDER = Path(__file__).resolve().parents[2]
_INSTALL = "run `pip install .` in the folder that has pyproject.toml"


class NoParser(Exception):
    """It could not be generated; the text says why."""


@cache
def parser_module(folder: Path = FOLDER) -> ModuleType:
    """The scanner and parser, generated anew only if the saved ones are stale."""
    scanner = (folder / "pascal.l").read_text(encoding="utf-8")
    grammar = (folder / "pascal.y").read_text(encoding="utf-8")
    inputs = repr((scanner, grammar, _generator_files()))
    stamp = f"# Made from: {hashlib.sha256(inputs.encode()).hexdigest()}\n"
    path = folder / "pascal_parser.py"
    try:
        text = path.read_text(encoding="utf-8")
    except (OSError, UnicodeError):
        text = ""
    if not text.endswith(stamp):
        text = _generate(grammar, folder / "pascal.y") + stamp
        _save(path, text)
    module = ModuleType(path.stem)
    exec(compile(text, path, "exec"), vars(module))
    return module


def _generate(grammar: str, path: Path) -> str:
    try:
        import pyacc  # not needed, and so not paid for, on most runs

        try:
            return pyacc.generate(grammar, filename=str(path))
        except pyacc.SpecError as error:
            raise NoParser(f"the parser cannot be generated:\n{error}") from error
    except ModuleNotFoundError as error:
        raise NoParser(f"{error.name} is not installed; {_INSTALL}") from error


def _generator_files() -> list[tuple[str, int, int]]:
    """Name, size and age of each file of the tools: a version number can lag behind."""
    spec = importlib.util.find_spec("pyacc")
    if spec is None or spec.origin is None:
        raise NoParser(f"pyacc is not installed; {_INSTALL}")
    root = Path(spec.origin).parents[1]
    files = []
    for package in ("lexyacc", "pylex", "pyacc", "templates"):
        for folder, _, names in os.walk(root / package):
            for name in names:
                if name.endswith((".py", ".j2")):
                    status = os.stat(os.path.join(folder, name))
                    files.append((name, status.st_size, status.st_mtime_ns))
    return sorted(files)


def _save(path: Path, text: str) -> None:
    """Other runs see the old file or the whole new one. A read-only folder gets none."""
    draft = path.with_suffix(f".{os.getpid()}.tmp")
    with contextlib.suppress(OSError):
        try:
            draft.write_text(text, encoding="utf-8", newline="\n")
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
