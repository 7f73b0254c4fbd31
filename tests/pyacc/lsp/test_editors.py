"""Neovim, set up as docs/editors.md says, and the colours of the VS Code extension."""

import json
import os
import re
import shutil
import subprocess
import sysconfig

import pytest

from tests.support.tools import ROOT, missing, require

SESSION = """
local function count() return #vim.diagnostic.get(0) end
local function ask(method, params)
  params.textDocument = { uri = vim.uri_from_bufnr(0) }
  return select(2, next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))).result
end
local ok, problem = pcall(function()
  vim.cmd("edit g.y")
  assert(vim.wait(60000, function() return count() == 1 end), "no conflict")
  local encoding = (vim.lsp.get_clients or vim.lsp.get_active_clients)()[1].offset_encoding
  local at = { line = 3, character = 3 }
  local fixes = ask("codeAction", { range = { start = at, ["end"] = at }, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(fixes[1].edit, encoding)
  assert(vim.wait(60000, function() return count() == 0 end), "the conflict stays")
  local edit = ask("rename", { position = { line = 1, character = 8 }, newName = "INT" })
  vim.lsp.util.apply_workspace_edit(edit, encoding)
  vim.cmd("wall")
end)
io.stderr:write(ok and "" or problem)
vim.cmd(ok and "qall!" or "cquit")
"""


def test_neovim_mends_a_conflict_and_renames_a_token(tmp_path):
    page = (ROOT / "docs/editors.md").read_text(encoding="utf-8")
    (setup,) = re.findall(r"```lua\n(.*?)```", page, re.DOTALL)
    texts = {
        "init.lua": setup,
        "session.lua": SESSION,
        "g.y": "%lexer \"s.l\"\n%token NUM\n%%\ne: e '+' e | /* 😀 */ NUM { $$ = $NUM };\n",
        "s.l": '%%\n[0-9]+  return NUM\n"+"  return yytext\n',
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    homes = {
        f"XDG_{n}_HOME": str(tmp_path) for n in ("CACHE", "CONFIG", "DATA", "STATE")
    }
    run = subprocess.run(
        [require("nvim"), "--headless", "-n", "-u", "init.lua", "+luafile session.lua"],
        cwd=tmp_path,
        env={**os.environ, **homes, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=300,
    )
    assert run.returncode == 0, run.stderr
    texts["g.y"] = texts["g.y"].replace("%%", "%left '+'\n%%")
    for name in "g.y", "s.l":
        expected = texts[name].replace("NUM", "INT")
        assert (tmp_path / name).read_text(encoding="utf-8") == expected


# It stands in for VS Code's own, which also takes strings and nested braces whole.
PYTHON = {
    "scopeName": "source.python",
    "patterns": [
        {"match": '"[^"]*"', "name": "string.quoted.python"},
        {"begin": "\\{", "end": "\\}", "patterns": [{"include": "$self"}]},
        {"match": "\\w+", "name": "word.python"},
    ],
}


@pytest.fixture(scope="module")
def extension(tmp_path_factory):
    folder = tmp_path_factory.mktemp("vscode")
    litter = shutil.ignore_patterns("node_modules")
    shutil.copytree(ROOT / "editors/vscode", folder, ignore=litter, dirs_exist_ok=True)
    (folder / "python.json").write_text(json.dumps(PYTHON))
    command = [
        require("npm"),
        "ci",
        "--prefer-offline",
        "--ignore-scripts",
        "--no-audit",
    ]
    if subprocess.run(command, cwd=folder, capture_output=True, timeout=600).returncode:
        missing("vscode-textmate")
    return folder


@pytest.mark.parametrize(
    "scope, text, expected",
    [
        (
            "source.pyacc",
            "%{ import py1 %}\n%token NUM\n%%\nrule: NUM '{' { $$ = {py2: \"}\"} }\n"
            " | other[x] -> Node ;\n%%\npy3\n",
            {
                "rule": "entity.name.function",
                "$$": "variable.language",
                "Node": "entity",
            },
        ),
        (
            "source.pylex",
            'D [0-9]\n%{\npy1\n%}\n%%\n{D}" "[ }]  { py2 }\n<C>{\n  abc  py3\n}\nxyz ;\n%%\npy4',
            {"{D}": "variable.other", "<C>": "entity", "xyz": "string.regexp"},
        ),
        (
            "source.pyacc-book",
            "E' -> a 'b' | ε # c",
            {"E'": "entity", "# c": "comment"},
        ),
    ],
)
def test_python_is_embedded_just_where_it_stands(scope, text, expected, extension):
    printed = subprocess.check_output(
        [require("node"), "scopes.js", scope, "python.json"],
        cwd=extension,
        input=text,
        encoding="utf-8",
    )
    scopes = {word: own[-1] for word, own in map(json.loads, printed.splitlines())}
    in_python = [word for word, own in scopes.items() if own == "word.python"]
    assert in_python == re.findall(r"py\d", text)
    assert all(scopes[word].startswith(start) for word, start in expected.items())
