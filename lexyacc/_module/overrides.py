"""Says what is wrong with the templates of a --template-dir."""

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from traceback import walk_tb

import jinja2

from lexyacc._text.diagnostics import Place, fail
from lexyacc._text.files import read_source
from lexyacc._text.spelling import nearest


@contextmanager
def using_overrides(folder: str, built_in: Collection[str]) -> Iterator[None]:
    """Turn what fails while the block fills in templates into a located error."""
    if not os.path.isdir(folder):
        fail(folder, "there is no such folder of templates")
    names = sorted(p.relative_to(folder).as_posix() for p in Path(folder).rglob("*.j2"))
    if names and not any(name in built_in for name in names):
        built_in = [name for name in built_in if not name.startswith("built-in/")]
        same = [name for name in built_in if name.endswith("/" + names[0])]
        guess = " or ".join(same) or nearest(names[0], built_in)
        fail(
            os.path.join(folder, names[0]),
            "no built-in template has this path, so nothing is overridden",
            *([f"did you mean {guess}, under {folder}?"] if guess else []),
        )
    try:
        yield
    except jinja2.TemplateSyntaxError as error:
        place = _line(error.filename, error.lineno) if error.filename else folder
        fail(place, f"bad template: {error.message}")
    except RecursionError as error:
        fail(
            _place_of(error, folder),
            "the templates use each other without end",
            'an override reaches its original as "built-in/PATH"',
        )
    except Exception as error:
        message = f"a template failed: {type(error).__name__}: {error}"
        fail(_place_of(error, folder), message)


def check_result(frame: str, folder: str) -> None:
    try:
        compile(frame, folder, "exec", dont_inherit=True)
    except SyntaxError as error:
        line = (error.text or "").strip()
        fail(folder, f"the templates do not give valid Python: {error.msg}", line)


def _place_of(error: Exception, folder: str) -> Place:
    """Jinja puts the lines of templates into the traceback."""
    for frame, line in reversed(list(walk_tb(error.__traceback__))):
        path = frame.f_code.co_filename
        if path.endswith(".j2") and Path(path).is_relative_to(folder):
            return _line(path, line)
    return folder


def _line(path: str, number: int) -> Place:
    source = read_source(path)
    above = source.text.split("\n")[: number - 1]
    start = min(sum(len(line) + 1 for line in above), len(source.text) - 1)
    return source.span(start, source.text.index("\n", start))
