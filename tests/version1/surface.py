"""Reads what a release offers: run it, and it prints what surface.json holds."""

import contextlib
import inspect
import io
import json
import re

import pyacc
import pylex
from pyacc._cli.main import main as pyacc_main
from pylex._cli.main import main as pylex_main

COMMANDS = {
    pyacc_main: "pyacc,pyacc run,pyacc check,pyacc build,pyacc show,pyacc trace,"
    "pyacc transform,pyacc report",
    pylex_main: "pylex,pylex run,pylex check,pylex show,pylex trace,pylex report",
}


def flags(main, words):
    with (
        contextlib.redirect_stdout(io.StringIO()) as shown,
        contextlib.suppress(SystemExit),
    ):
        main([*words, "--help"])
    lines = re.findall(r"^  (-.*?)(?:  |$)", shown.getvalue(), re.MULTILINE)
    return sorted(re.findall(r"(?<![\w-])--?\w[\w-]*", " ".join(lines)))


def parameters(function):
    """Each with its place, if it has one, and whether it can be left out."""
    found = inspect.signature(function).parameters.values()
    return [
        f"{'*' if p.kind is p.KEYWORD_ONLY else n} {p.name}{'=' * (p.default is not p.empty)}"
        for n, p in enumerate(found)
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]


def members(prefix, module):
    yield prefix, sorted(module.__all__)
    for name in module.__all__:
        value = getattr(module, name)
        if inspect.isfunction(value):
            yield f"{prefix}.{name}", parameters(value)
        elif inspect.isclass(value):
            public = [
                n
                for n in dir(value)
                if not n.startswith("_") and not hasattr(Exception, n)
            ]
            takes = (
                parameters(value.__init__) if inspect.isfunction(value.__init__) else []
            )
            yield f"{prefix}.{name}", [*public, *takes]


def surface():
    scanner = "%%\n.|\\n return yytext"
    found = {
        line: flags(main, line.split()[1:])
        for main, lines in COMMANDS.items()
        for line in lines.split(",")
    }
    modules = {
        "import pyacc": pyacc,
        "import pylex": pylex,
        "scanner": pylex.load(scanner),
        "parser": pyacc.load("%%\ns: 'a' { $$ = @1 }", lexer=scanner, debug=True),
        "tree": pyacc.load("%%\ns: 'a'", tree=True),
    }
    for prefix, module in modules.items():
        found.update(members(prefix, module))
    return found


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(v)}" for name, v in surface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
