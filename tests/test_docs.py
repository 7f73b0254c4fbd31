"""Runs the examples of every page, in a scratch folder that holds a copy of examples/.

A fence with title="NAME" is written to that file. In a console fence, each `$` line is
run, and must print the lines below it; `...` stands for any lines. A pycon fence is a
doctest, and a python fence is run. A page's Python fences share one namespace.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import invalidate_caches

import pytest

from tests.support.tools import ROOT, require

PAGES = sorted(
    [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("examples/**/README.md")]
)
FENCE = re.compile(r"^(`{3,})(\w*)(?: title=\"(.+)\")?\n((?:.*\n)*?)\1$", re.MULTILINE)
# More blanks after a $ make it the end marker's row in a table.
COMMAND = re.compile(r"^\$ (\S(?:.*\\\n)*.*)\n((?:(?!\$ \S).*\n)*)", re.MULTILINE)
OUTSIDE_TOOLS = re.compile(r"(?:^|&& |\| )(bison|flex|fpc|dot|make|cc|luac5\.4) ")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def fences_of(page):
    return [
        found.groups()[1:] for found in FENCE.finditer(page.read_text(encoding="utf-8"))
    ]


def is_run(language, title, _):
    return language in ("console", "pycon", "python") and not title


def trimmed(text):
    return "".join(line.rstrip() + "\n" for line in text.strip("\n").splitlines())


def check_command(command, expected):
    require("sh")
    for tool in OUTSIDE_TOOLS.findall(command):
        require(tool)
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    printed = subprocess.run(
        ["sh", "-c", command],
        env={**os.environ, "PATH": path, "PYTHONUTF8": "1", "PYTHONUNBUFFERED": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=600,
    ).stdout
    pattern = "".join(
        r"(?:.*\n)*?" if line == "...\n" else re.escape(line)
        for line in trimmed(expected).splitlines(True)
    )
    if not re.fullmatch(pattern, trimmed(printed)):
        assert trimmed(printed) == trimmed(expected), command


def check_doctest(text, namespace, name):
    test = doctest.DocTestParser().get_doctest(text, namespace, name, name, 0)
    report = []
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(
        report
    )
    namespace.update(test.globs)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    litter = shutil.ignore_patterns("__pycache__", "*_parser.py", "*_lexer.py")
    shutil.copytree(ROOT / "examples", tmp_path / "examples", ignore=litter)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    yield tmp_path
    for name, module in list(sys.modules.items()):
        if (vars(module).get("__file__") or "").startswith(str(tmp_path)):
            del sys.modules[name]


@pytest.mark.parametrize(
    "page", [p for p in PAGES if any(is_run(*f) for f in fences_of(p))], ids=name_of
)
def test_examples(page, scratch):
    namespace = {"__name__": "__main__"}
    for language, title, text in fences_of(page):
        invalidate_caches()
        if title:
            (scratch / title).parent.mkdir(parents=True, exist_ok=True)
            (scratch / title).write_text(text, encoding="utf-8")
        elif language == "console":
            for command, expected in COMMAND.findall(text):
                check_command(command, expected)
        elif language == "pycon":
            check_doctest(text, namespace, name_of(page))
        elif language == "python":
            exec(compile(text, name_of(page), "exec"), namespace)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", prose)
    assert [t for t in targets if not (page.parent / t).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [
        p.name for p in ROOT.glob("docs/*.md") if f"(docs/{p.name})" not in readme
    ] == []


def test_ci_runs_the_readmes_test_command():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    (command,) = re.findall(r"^python3 -m venv .*pytest.*", readme, re.MULTILINE)
    assert command in (ROOT / ".ci/run").read_text(encoding="utf-8")
