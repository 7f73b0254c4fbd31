"""Builds a lab with flex, Bison and gcc, converts it, and runs both."""

import subprocess
import sys
from itertools import zip_longest

import pyacc
import pylex
from lexyacc._text.diagnostics import Log
from pyacc._convert.c import convert
from tests.support.tools import require

# What libfl would supply.
_LIBRARY = """
int yylex(void);
__attribute__((weak)) int yywrap(void) { return 1; }
__attribute__((weak)) int main(void) { while (yylex()); return 0; }
"""


def write(files, folder):
    for name, text in files.items():
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return [str(folder / name) for name in files if not name.endswith(".h")]


def converted(files, folder, encoding=None):
    """The new texts, and the diagnostics."""
    log = Log()
    return convert(write(files, folder), log, encoding=encoding), log.diagnostics


def in_c(files, folder):
    """The command that runs the lab."""
    write({**files, "library.c": _LIBRARY}, folder)
    parts = ["library.c", *(name for name in files if name.endswith(".c"))]
    steps = []
    if "lab.y" in files:
        steps.append([require("bison"), "-d", "-o", "y.tab.c", "lab.y"])
        parts.append("y.tab.c")
    if "lab.l" in files:
        steps.append([require("flex"), "lab.l"])
        parts += ["lex.yy.c"] * ("lex.yy.c" not in files.get("lab.y", ""))
    flags = ["-w", "-fcommon", "-fsigned-char", "-std=gnu17"]
    for step in [*steps, [require("gcc"), *flags, "-o", "lab", *parts, "-lm"]]:
        done = subprocess.run(step, cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
    return [str(folder / "lab")]


def in_python(files, folder, encoding=None):
    texts, diagnostics = converted(files, folder, encoding)
    assert all(d.severity != "error" for d in diagnostics), "\n".join(
        map(str, diagnostics)
    )
    write(texts, (out := folder / "out").mkdir() or out)
    warnings = []
    tool, name = (pyacc, "lab.y") if "lab.y" in texts else (pylex, "lab.l")
    options = {"format": False, "on_warning": warnings.append}
    module = tool.generate(texts[name], str(out / name), **options)
    slips = ("undefined-name", "hidden-name", "action", "no-effect")
    assert all(w.category not in slips for w in warnings), "\n".join(map(str, warnings))
    write({"lab.py": module}, out)
    return [sys.executable, "-S", str(out / "lab.py")]


def outcome(command, given, folder, arguments=()):
    """The status, both outputs, and the files; in.txt has the input too."""
    folder.mkdir(parents=True)
    data = given if isinstance(given, bytes) else given.encode()
    (folder / "in.txt").write_bytes(data)
    done = subprocess.run(
        [*command, *arguments], input=data, cwd=folder, capture_output=True, timeout=30
    )
    files = sorted((path.name, path.read_bytes()) for path in folder.iterdir())
    return [done.stderr], done.stdout.split(b"\n"), [done.returncode], files


def assert_same(files, inputs, folder, arguments=(), encoding=None):
    commands = in_c(files, folder), in_python(files, folder, encoding)
    for number, given in enumerate(inputs):
        expected, found = (
            outcome(command, given, folder / f"run {number} {side}", arguments)
            for side, command in enumerate(commands)
        )
        differences = [
            (ours, theirs)
            for part in zip(found, expected, strict=True)
            for ours, theirs in zip_longest(*part)
            if ours != theirs
        ]
        assert not differences, f"on {given!r}, Python and C differ: {differences}"
