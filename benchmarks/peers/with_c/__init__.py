"""flex -Cf and Bison with empty actions: the limit for any table-driven parser."""

import ctypes
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

_HEAD = """%define api.token.prefix {T_}
%code { int yylex(void); static int errors; void yyerror(const char *m) { errors++; } }
"""
_TAIL = """%%
#include "scanner.c"
int failures(const char *text, int length) {
    errors = 0;
    yy_scan_bytes(text, length);
    yyparse();
    yylex_destroy();
    return errors;
}
"""


def recognising(grammar: Path, text: str) -> dict[str, Callable[[], None]]:
    """A job for a race; none if a tool is missing."""
    if not all(map(shutil.which, ("flex", "bison", "cc"))):
        print("skipping C, which needs flex, Bison and a compiler", file=sys.stderr)
        return {}
    library, data = _library(grammar), text.encode()

    def recognise() -> None:
        if library.failures(data, len(data)):
            raise SystemExit(f"Bison's parser for {grammar.name} refuses the input")

    return {"flex and Bison": recognise}


@cache
def _library(grammar: Path) -> ctypes.CDLL:
    rules = re.sub(r"%lexer.*| \{ .*\}", "", grammar.read_text(encoding="utf-8"))
    scanner = Path(__file__).with_name(f"{grammar.stem}.l")
    with TemporaryDirectory() as folder:
        Path(folder, "parser.y").write_text(_HEAD + rules + _TAIL, encoding="utf-8")
        for command in (
            ["flex", "-Cf", "-8", "-o", "scanner.c", str(scanner)],
            ["bison", "-o", "parser.c", "parser.y"],
            ["cc", "-O2", "-shared", "-fPIC", "-o", "c.so", "parser.c"],
        ):
            subprocess.run(command, cwd=folder, check=True)
        return ctypes.CDLL(str(Path(folder, "c.so")))
