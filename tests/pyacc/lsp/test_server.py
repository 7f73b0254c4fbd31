"""`pyacc lsp` as a client meets it. Starting it is slow, so most tests share one."""

import asyncio
import os
import signal
import sys
from contextlib import asynccontextmanager
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from pyacc._build.config import Target
from pyacc._lsp.checking.draft import SEARCHING
from pyacc._lsp.checking.messages import Job
from pyacc._lsp.checking.worker import _answers
from pyacc._lsp.protocol import Translator
from pyacc._lsp.workspace import Workspace
from tests.support.parsers import CALC
from tests.support.tools import ROOT, missing, run_python

try:
    import pytest_asyncio
    import pytest_lsp
except ImportError:
    missing("pytest-lsp, of the extra lsp-tests,")

pytestmark = pytest.mark.asyncio(loop_scope="module")

AMBIGUOUS = "%token NUM\n%%\ne: e '+' e | t;\nt: NUM | %empty;\n"
# Its DFA has 2**19 states.
SLOW = "%%\n[ab]*a[ab]{18}  ;\n"


class Editor:
    def __init__(self, client, folder):
        self.client, self.folder, self.texts, self.version = client, folder, {}, 0

    def uri(self, name):
        return name if ":" in name else (self.folder / name).as_uri()

    def document(self, name):
        return types.TextDocumentIdentifier(self.uri(name))

    def type(self, name, text, language="yacc"):
        self.version += 1
        self.client.diagnostics.pop(self.uri(name), None)
        if name in self.texts:
            self.client.text_document_did_change(
                types.DidChangeTextDocumentParams(
                    types.VersionedTextDocumentIdentifier(self.version, self.uri(name)),
                    [types.TextDocumentContentChangeWholeDocument(text)],
                )
            )
        else:
            item = types.TextDocumentItem(self.uri(name), language, self.version, text)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        self.texts[name] = text

    def close(self, name):
        del self.texts[name]
        self.client.text_document_did_close(
            types.DidCloseTextDocumentParams(self.document(name))
        )

    async def told(self, name, word):
        """The diagnostics, once the first holds `word`; with None, once there are none."""
        async with asyncio.timeout(60):
            while True:
                found = self.client.diagnostics.get(self.uri(name))
                if found and any(SEARCHING in d.message for d in found):
                    found = None
                if found is not None and (
                    word in found[0].message if word and found else not (word or found)
                ):
                    return found
                await self.client.wait_for_notification(
                    types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS
                )

    async def ask(self, method, name, line=None, column=None, **more):
        params = {"text_document": self.document(name), **more}
        if line is not None:
            params["position"] = types.Position(line, column)
        method = f"textDocument/{method}"
        kind = types.METHOD_TO_TYPES[method][2]
        return await self.client.protocol.send_request_async(method, kind(**params))


@asynccontextmanager
async def started(folder, capabilities, *flags):
    command = [sys.executable, "-m", "pyacc", "lsp", *flags]
    config = pytest_lsp.ClientServerConfig(
        server_command=command, server_env={**os.environ, "PYTHONPATH": str(ROOT)}
    )
    client = await config.start()
    await client.initialize_session(
        types.InitializeParams(capabilities, root_uri=folder.as_uri())
    )
    try:
        yield client
    finally:
        await client.shutdown_session()
        await client.stop()


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def session(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ünï code")
    capabilities = pytest_lsp.client_capabilities("visual-studio-code")
    async with started(folder, capabilities, "--max-states", "1000000") as client:
        yield client, folder


@pytest_asyncio.fixture(loop_scope="module")
async def editor(session, request):
    client, folder = session
    editor = Editor(client, folder / request.node.originalname)
    editor.folder.mkdir()
    yield editor
    for name in list(editor.texts):
        editor.close(name)


def spans(places):
    ranges = (place.range for place in places)
    return [(r.start.line, r.start.character, r.end.character) for r in ranges]


async def test_a_conflict_comes_with_its_example_and_its_fix(editor):
    editor.type("g.y", AMBIGUOUS.replace("\n", "\r\n"))
    (conflict,) = await editor.told("g.y", "shift/reduce")
    assert "has two trees" in conflict.message and conflict.code == "conflicts-sr"
    assert spans([conflict]) == [(2, 3, 10)]
    context = types.CodeActionContext([conflict])
    (fix,) = await editor.ask(
        "codeAction", "g.y", range=conflict.range, context=context
    )
    (edit,) = fix.edit.changes[editor.uri("g.y")]
    assert (spans([edit]), edit.new_text) == ([(1, 0, 0)], "%left '+'\r\n")
    editor.type("g.y", "%left '+'\n" + AMBIGUOUS)
    await editor.told("g.y", None)


async def test_hover_has_sets_and_precedence_even_while_half_typed(editor):
    editor.type("g.y", "%right '+'\n" + AMBIGUOUS)
    shown = (await editor.ask("hover", "g.y", 4, 0)).contents.value
    assert "t: NUM | %empty;" in shown
    assert "**FIRST**\n```\nNUM ε\n```" in shown and "**FOLLOW**\n```\n'+' $\n" in shown
    shown = (await editor.ask("hover", "g.y", 3, 6)).contents.value
    assert "level 1 of 1, groups to the right" in shown
    editor.type("g.y", "%right '+'\n" + AMBIGUOUS + "u: ( {")
    await editor.told("g.y", "never closed")
    shown = (await editor.ask("hover", "g.y", 4, 0)).contents.value
    assert "FIRST, before the last edits" in shown


async def test_unsaved_and_unopened_files_work_together(editor):
    for path in CALC, CALC.with_suffix(".l"):
        (editor.folder / path.name).write_text(path.read_text())
    editor.type("calc.l", "%%\n[0-9]+  return NUMB\n.|\\n  return yytext\n", "lex")
    await editor.told("calc.l", "the scanner returns NUMB")
    editor.type("calc.l", "%%\n[0-9]+  return NUM\n.|\\n  return yytext\n")
    await editor.told("calc.l", None)
    (place,) = await editor.ask("definition", "calc.l", 1, 16)
    assert (place.uri, spans([place])) == (editor.uri("calc.y"), [(1, 7, 10)])
    (place,) = await editor.ask("definition", "calc.y", 1, 8)
    assert (place.uri, spans([place])) == (editor.uri("calc.l"), [(1, 15, 18)])
    assert (await editor.ask("definition", "calc.y", 0, 9))[0].uri == place.uri
    edit = await editor.ask("rename", "calc.l", 1, 16, new_name="INT")
    counts = {Path(uri).name: len(edits) for uri, edits in edit.changes.items()}
    assert counts == {"calc.l": 1, "calc.y": CALC.read_text().count("NUM")}
    with pytest.raises(JsonRpcException, match="the name expr is taken"):
        await editor.ask("rename", "calc.l", 1, 16, new_name="expr")


async def test_an_import_is_checked_through_its_importer(editor):
    editor.type("part.y", "%%\nt: other;\n")
    await editor.told("part.y", "undefined symbol other")
    editor.type("g.y", '%import "part.y"\n%%\ns: t;\nother: ;\n')
    await editor.told("part.y", None)
    context = types.ReferenceContext(include_declaration=False)
    assert spans(await editor.ask("references", "g.y", 3, 0, context=context)) == [
        (1, 3, 8)
    ]
    editor.close("part.y")
    await editor.told("g.y", "cannot read")


async def test_pyproject_gives_the_method(editor):
    (editor.folder / "g.g").write_text("")
    (editor.folder / "pyproject.toml").write_text(
        '[tool.pyacc]\nspecs = [{ spec = "g.g", method = "ll1" }]\n'
    )
    editor.type("g.g", "E -> E + id | id\n")
    await editor.told("g.g", "left")


async def test_lists_of_symbols_colours_and_completions(editor):
    editor.type("untitled:1", "%x S\nD [0-9]\n%%\n<S>{D}  ;\n", "pylex")
    symbols = await editor.ask("documentSymbol", "untitled:1")
    assert [symbol.name for symbol in symbols] == ["S", "D", "<S>{D}"]
    data = (await editor.ask("semanticTokens/full", "untitled:1")).data
    assert [*data[:3], *data[5:8]] == [0, 0, 2, 0, 3, 1]
    (item,) = await editor.ask("completion", "untitled:1", 3, 5)
    assert (item.label, spans([item.text_edit])) == ("D", [(3, 4, 5)])
    editor.type("g.y", "%%\nrare_name: ;")
    found = await editor.client.workspace_symbol_async(
        types.WorkspaceSymbolParams("RARE")
    )
    assert [symbol.name for symbol in found] == ["rare_name"]


async def test_a_grammar_in_c_is_checked_without_its_code(editor):
    editor.type("g.y", "%{\n#include <stdio.h>\n%}\n" + AMBIGUOUS)
    hint, conflict = await editor.told("g.y", "looks like C")
    assert hint.severity == types.DiagnosticSeverity.Information
    assert "shift/reduce" in conflict.message


async def test_no_code_is_run(editor):
    mark = editor.folder / "ran"
    code = f"open({str(mark)!r}, 'w').close()"
    editor.type("s.l", f"%{{\n{code}\n%}}\n%%\na {{ {code}; return A }}\n")
    editor.type(
        "g.y",
        f'%lexer "s.l"\n%token A\n%define parse.repair\n%missing A {{ {code} }}\n'
        f'%message "a a" "too many"\n%{{\n{code}\n%}}\n%%\ns: A {{ {code} }};\n%%\n{code}\n',
    )
    await editor.told("g.y", None)
    await editor.ask("hover", "g.y", 9, 0)
    assert not mark.exists()


async def test_nothing_in_a_spec_ends_the_server(editor):
    os.mkfifo(editor.folder / "pipe.l")
    for text, word in [
        ("", "no rules"),
        ("%%\ns: \0;", "NUL"),
        ("%%\ns: " + "(" * 5_000, "nested"),
        ("%%\ns: { " + "-" * 20_000 + "1 };", ""),
        ('%lexer "pipe.l"\n%%\ns: ;', "not a regular file"),
        ('%import "g.y"\n%%\ns: ;', "itself"),
        (" " * (4 * 2**20 + 1), "too large"),
    ]:
        editor.type("g.y", text)
        await editor.told("g.y", word or " ")
        for method in "hover", "definition", "completion", "documentHighlight":
            await editor.ask(method, "g.y", 1, 1)
            await editor.ask(method, "g.y", 99, 99)
        await editor.ask("semanticTokens/full", "g.y")


def workers_of(client):
    pid = client._server.pid
    children = Path(f"/proc/{pid}/task/{pid}/children")
    if not children.exists():
        pytest.skip("this system does not list a process's children")
    return [*map(int, children.read_text().split())]


async def test_a_long_analysis_holds_nothing_up(editor):
    editor.type("slow.l", SLOW)
    assert len(await editor.ask("documentSymbol", "slow.l")) == 1
    editor.type("g.y", AMBIGUOUS)
    await editor.told("g.y", "shift/reduce")
    assert editor.uri("slow.l") not in editor.client.diagnostics
    workers = workers_of(editor.client)
    editor.type("slow.l", "%%\n(a ;\n")
    await editor.told("slow.l", "(")
    assert workers_of(editor.client) == workers  # it gave up, and was not ended


async def test_after_fast_typing_the_last_text_counts(editor):
    for count in range(60):
        editor.type("g.y", AMBIGUOUS + f"t: {'NUM ' * count};")
        await asyncio.sleep(count % 5 / 500)
    editor.type("g.y", "%%\ns: last;")
    assert len(await editor.told("g.y", "undefined symbol last")) == 1


async def test_a_conflict_is_found_before_its_example(tmp_path):
    """Whether the draft is shown depends on the clock, so this asks the worker."""
    path = str(tmp_path / "g.y")
    answers = _answers(Job(Target(path), False, {path: AMBIGUOUS}, []))
    notes = {a.stage: str([p.notes for p in a.problems]) for a in answers}
    assert SEARCHING in notes["draft"] and "two trees" not in notes["draft"]
    assert SEARCHING not in notes["end"] and "two trees" in notes["end"]


async def test_the_death_of_an_analysis_is_reported_and_survived(editor):
    editor.type("slow.l", SLOW)
    await editor.ask("documentSymbol", "slow.l")
    await editor.ask("documentSymbol", "slow.l")
    for pid in workers_of(editor.client):
        os.kill(pid, signal.SIGKILL)
    await editor.told("slow.l", "cut short")
    editor.type("slow.l", "%%\na ;\n")
    await editor.told("slow.l", None)


async def test_columns_are_counted_as_the_client_asks(editor):
    text = '\ufeff%%\n/*\f\u2028*/ s: "é😀" nope;'
    before = text[text.index("\n") + 1 : text.index("nope")]

    async def check(editor, column):
        editor.type("g.y", text)
        assert spans(await editor.told("g.y", "undefined")) == [(1, column, column + 4)]
        place = await editor.ask("prepareRename", "g.y", 1, column + 4)
        assert place.start.character == column
        assert not await editor.ask("documentHighlight", "g.y", 1, column + 5)

    await check(editor, len(before) + 1)
    general = types.GeneralClientCapabilities(position_encodings=["utf-8", "utf-16"])
    async with started(
        editor.folder, types.ClientCapabilities(general=general)
    ) as client:
        await check(Editor(client, editor.folder), len(before.encode()))


@pytest.mark.parametrize("encoding, end", [("utf-8", 9), ("utf-16", 4), ("utf-32", 3)])
async def test_positions_and_offsets_agree(encoding, end):
    workspace = Workspace()
    workspace.edit("/g.y", "\ufeffé😀\r\n\r😀a")
    file, translator = workspace.file("/g.y"), Translator(workspace)
    translator.encoding = encoding
    assert translator.line_and_column(file, 2) == (0, end)
    for offset in range(len(file.source.text)):
        position = types.Position(*translator.line_and_column(file, offset))
        assert translator.offset(file, position) == offset


async def test_without_pygls_the_extra_is_named():
    program = (
        "import sys; sys.modules['pygls'] = None\n"
        "from pyacc._cli.main import main; sys.exit(main(['lsp']))"
    )
    run = run_python("-c", program, cwd=ROOT)
    assert run.returncode == 1 and '".[lsp]"' in run.stderr
