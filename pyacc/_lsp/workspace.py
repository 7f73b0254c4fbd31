"""The specs that are open or on disk, and which of them belong together."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from lexyacc._text.diagnostics import SpecError
from lexyacc._text.files import MAX_SPEC_BYTES, read_text
from lexyacc._text.source import Source
from pyacc._build.config import FILE_NAME, Target, read_targets
from pyacc._lsp.outline.model import Link, Outline
from pyacc._lsp.outline.reader import outline_of
from pylex._door import library_folder

MAX_ENTRIES = 20_000  # files and folders that are looked at, in search of specs

SCANNERS = (".l", ".ll", ".lex", ".flex")
SPECS = (*SCANNERS, ".y", ".yy", ".g")

_NOT_SEARCHED = ("node_modules", "__pycache__", "site-packages")


@dataclass(eq=False)
class File:
    """One version of a file. Its path is absolute."""

    path: str
    text: str
    is_scanner: bool

    @cached_property
    def source(self) -> Source:
        return Source.from_text(self.text, self.path)

    @cached_property
    def outline(self) -> Outline:
        if len(self.text) > MAX_SPEC_BYTES:  # the diagnostics say so
            return Outline(self.source, "lex", is_whole=False)
        return outline_of(self.source, self.is_scanner)

    @cached_property
    def may_link(self) -> bool:
        return "%lexer" in self.text or "%import" in self.text

    @property
    def links(self) -> list[Link]:
        return self.outline.links if self.may_link else []

    def path_of(self, link: Link) -> str:
        in_library = link.written.startswith("<")
        folder = library_folder() if in_library else os.path.dirname(self.path)
        name = link.written[1:-1].replace("\\\\", "\\")
        return os.path.normpath(os.path.join(folder, name))


class Workspace:
    def __init__(self, encoding: str | None = None) -> None:
        self.open: dict[str, File] = {}
        self.folders: list[str] = []
        self._encoding = encoding
        self._on_disk: dict[str, tuple[tuple[int, int], File | None]] = {}
        self._found: set[str] = set()
        self._targets: dict[str, Target] = {}

    def edit(self, path: str, text: str, is_scanner: bool | None = None) -> None:
        if is_scanner is None:
            known = self.open.get(path)
            is_scanner = known.is_scanner if known else path.lower().endswith(SCANNERS)
        self.open[path] = File(path, text, is_scanner)

    def file(self, path: str) -> File | None:
        if path in self.open:
            return self.open[path]
        if not os.path.isfile(path):  # nor is a pipe, which may never end
            return None
        stamp, file = (0, 0), None
        with suppress(OSError, SpecError):
            status = os.stat(path)
            stamp = status.st_mtime_ns, status.st_size
            if path in self._on_disk and self._on_disk[path][0] == stamp:
                return self._on_disk[path][1]
            text = read_text(path, self.target(path).encoding, utf8_first=True)
            file = File(path, text, path.lower().endswith(SCANNERS))
        self._on_disk[path] = stamp, file
        return file

    def target(self, path: str) -> Target:
        """Its settings in [tool.pyacc], if it has any."""
        return self._targets.get(path) or Target(path, encoding=self._encoding)

    def search(self) -> None:
        """Look again for specs, in the folders and beside the open files."""
        beside = {os.path.dirname(path) for path in self.open}
        entries = _entries(sorted(beside), self.folders)
        self._found = {
            path
            for path in islice(entries, MAX_ENTRIES)
            if path.lower().endswith(SPECS)
        }
        self._targets = {}
        for project in {_project_of(folder) for folder in beside}:
            with suppress(SpecError):  # `pyacc build` tells what is wrong with it
                targets = read_targets(project) if project else []
                self._targets |= {target.spec: target for target in targets}

    @property
    def paths(self) -> list[str]:
        return sorted({*self._found, *self._targets, *self.open})

    def scanner_of(self, path: str) -> str | None:
        """A grammar's own, or else that of the nearest grammar that it imports."""
        return next(filter(None, map(self._own_scanner, self.reached_from(path))), None)

    def _own_scanner(self, path: str) -> str | None:
        if given := self.target(path).lexer:
            return given
        file = self.file(path)
        links = (
            [link for link in file.links if link.directive == "lexer"] if file else []
        )
        return file.path_of(links[-1]) if file and links else None

    def named_by(self, path: str, guess: bool) -> list[str]:
        file = self.file(path)
        if file is None:
            return []
        named = [file.path_of(link) for link in file.links if link.directive != "lexer"]
        scanner = self._own_scanner(path)
        if guess and not (scanner or file.is_scanner):
            scanner = f"{os.path.splitext(path)[0]}.l"
        return [*named, scanner] if scanner else named

    def reached_from(self, root: str, *, guess: bool = False) -> list[str]:
        """With `guess`, a grammar that names no scanner has the one of its own name."""
        paths, seen = [root], {root}
        for path in paths:
            new = dict.fromkeys(p for p in self.named_by(path, guess) if p not in seen)
            paths += new
            seen.update(new)
        return paths

    def is_whole_spec(self, path: str) -> bool:
        """Even if another imports it."""
        return path in self._targets or bool(self._own_scanner(path))


class Users:
    """Which files name which, as things stand. `guess` is as in `reached_from`."""

    def __init__(self, workspace: Workspace, *, guess: bool = False) -> None:
        self._workspace, self._guess = workspace, guess
        reached = (p for path in workspace.open for p in workspace.reached_from(path))
        paths = sorted({*workspace.paths, *reached})
        self._files = list(filter(None, map(workspace.file, paths)))

    def _of(self, path: str) -> list[str]:
        # Only a file that has the name somewhere is worth an outline.
        name, stem = os.path.basename(path), os.path.splitext(path)[0]
        return [
            file.path
            for file in self._files
            if (file.may_link and name in file.text)
            or file.path.startswith(stem)
            or self._workspace.target(file.path).lexer
            if path in self._workspace.named_by(file.path, self._guess)
        ]

    def roots(self, path: str) -> list[str]:
        """The specs that one would give to a command, and that take this file in."""
        above, roots = [path], []
        for each in above:
            users = self._of(each)
            above += (user for user in users if user not in above)
            if not users or self._workspace.is_whole_spec(each):
                roots.append(each)
        return roots or [path]


def _entries(flat: Iterable[str], deep: Iterable[str]) -> Iterator[str]:
    """The nearest first. Hidden folders and virtual environments are left out."""
    pending = [*((f, False) for f in flat), *((f, True) for f in deep)]
    for folder, descends in pending:
        if os.path.exists(os.path.join(folder, "pyvenv.cfg")):
            continue
        with suppress(OSError, ValueError), os.scandir(folder) as entries:
            for entry in entries:
                is_wanted = entry.name[0] != "." and entry.name not in _NOT_SEARCHED
                if descends and is_wanted and entry.is_dir(follow_symlinks=False):
                    pending.append((entry.path, True))
                yield entry.path


def _project_of(folder: str) -> str | None:
    while not os.path.isfile(path := os.path.join(folder, FILE_NAME)):
        if folder == os.path.dirname(folder):
            return None
        folder = os.path.dirname(folder)
    return path
