"""Converts a PLY program, and runs it before and after."""

import sys
import types
from dataclasses import dataclass

import pyacc
import pylex
from lexyacc._text.diagnostics import Log
from pyacc._convert.ply import convert
from tests.support.ply_programs import real_ply


@dataclass
class Converted:
    files: dict
    diagnostics: list

    def said(self, severity):
        return [d for d in self.diagnostics if d.severity == severity]

    def load(self):
        options = {"on_warning": lambda warning: None}
        if "new.y" not in self.files:
            return pylex.load(self.files["new.l"], **options)
        options["format"] = False
        return pyacc.load(self.files["new.y"], lexer=self.files.get("new.l"), **options)


def converted(folder, **modules):
    paths = [folder / f"{name}.py" for name in modules]
    for path, text in zip(paths, modules.values(), strict=True):
        path.write_text(text, encoding="utf-8")
    log = Log()
    files = convert(list(map(str, paths)), log, name="new", encoding=None)
    return Converted(files, log.diagnostics)


def on_ply(text, monkeypatch, folder):
    """The program as a module, on PLY itself."""
    real_ply()
    module = types.ModuleType("old")
    module.__file__ = str(folder / "old.py")
    (folder / "old.py").write_text(text, encoding="utf-8")
    monkeypatch.setitem(sys.modules, "old", module)
    exec(compile(text, module.__file__, "exec"), vars(module))
    return module
