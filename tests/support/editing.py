"""Specs as unsaved buffers, for the parts of the language server that need no client."""

from pyacc._build.config import Target
from pyacc._lsp.answers.names import Names
from pyacc._lsp.checking.analysis import problems
from pyacc._lsp.checking.messages import Job
from pyacc._lsp.workspace import Workspace

CURSOR = "‸"


class Buffers:
    """One text may hold a CURSOR. The first is the root."""

    def __init__(self, folder, texts):
        self.workspace = Workspace()
        self.names = Names(self.workspace)
        self.folder = folder
        self.files = {}
        for name, text in texts.items():
            self.workspace.edit(str(folder / name), text.replace(CURSOR, ""))
            self.files[name] = self.workspace.file(str(folder / name))
            if CURSOR in text:
                self.file, self.offset = self.files[name], text.index(CURSOR)
        self.root = next(iter(self.files.values()))

    def at_cursor(self):
        return self.names.at(self.file, self.offset)

    def problems(self, **settings):
        path = self.root.path
        target = Target(path, lexer=self.workspace.scanner_of(path), **settings)
        buffers = {file.path: file.text for file in self.files.values()}
        return problems(Job(target, self.root.is_scanner, buffers, []))
