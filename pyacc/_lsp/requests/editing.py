"""Requests that lead to a change of the text."""

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from pyacc._lsp.answers import rename
from pyacc._lsp.answers.completion import complete
from pyacc._lsp.answers.fixes import fixes
from pyacc._lsp.answers.names import Key, Unit
from pyacc._lsp.checking.checker import within
from pyacc._lsp.outline.model import Mention, Stretch
from pyacc._lsp.server import Server
from pyacc._lsp.workspace import File

_WAIT = 3.0  # seconds, for the diagnostics that fixes are made from
_ITEM = types.CompletionItemKind
_ITEM_KINDS = {
    "keyword": _ITEM.Keyword,
    "token": _ITEM.Enum,
    "nonterminal": _ITEM.Function,
    "variable": _ITEM.Variable,
    "condition": _ITEM.Module,
    "definition": _ITEM.Value,
    "file": _ITEM.File,
}


def _renamable(ls: Server, params: Any) -> tuple[File, Unit, Key, Mention]:
    file, offset = ls.cursor(params)
    found = ls.names.at(file, offset)
    if not (found and found[2].start <= offset <= found[2].end):
        raise rename.Refusal("there is no name of the spec here")
    rename.check_renamable(*found)
    return file, *found


def _refused(refusal: rename.Refusal) -> JsonRpcException:
    return JsonRpcException(str(refusal), types.LSPErrorCodes.RequestFailed.value)


def prepare_rename(ls: Server, params: types.PrepareRenameParams) -> types.Range:
    try:
        file, _, _, mention = _renamable(ls, params)
    except rename.Refusal as refusal:
        raise _refused(refusal) from None
    return ls.translator.range(file, mention.start, mention.end)


def renaming(ls: Server, params: types.RenameParams) -> types.WorkspaceEdit:
    ls.specs.search()  # a file may have come since
    try:
        file, unit, key, _ = _renamable(ls, params)
        edits = rename.rename(ls.names, file, key, params.new_name)
    except rename.Refusal as refusal:
        raise _refused(refusal) from None
    has_scanner = any(each.is_scanner for each in unit.files)
    is_token = key.kind == "symbol" and key.name in unit.tokens
    if has_scanner and is_token and not unit.returns(key):
        warning = f"The scanner never names {key.name}. If it computes it, change that."
        ls.window_show_message(
            types.ShowMessageParams(types.MessageType.Warning, warning)
        )
    return ls.translator.workspace_edit(edits)


def completion(
    ls: Server, params: types.CompletionParams
) -> list[types.CompletionItem]:
    file, offset = ls.cursor(params)
    start, offers = complete(ls.names.units(file.path)[0], file, offset)
    # After a sign that may or may not open something, symbols would only be noise.
    if params.context and params.context.trigger_character:
        offers = {n: s for n, s in offers.items() if s not in ("token", "nonterminal")}
        offers = {} if "error" in offers else offers
    place = ls.translator.range(file, start, offset)
    return [
        types.CompletionItem(
            name,
            kind=_ITEM_KINDS[sort],
            detail=None if sort == "keyword" else sort,
            text_edit=types.TextEdit(place, name),
        )
        for name, sort in offers.items()
    ]


async def code_actions(
    ls: Server, params: types.CodeActionParams
) -> list[types.CodeAction]:
    file, only = ls.file(params.text_document), params.context.only
    if only and types.CodeActionKind.QuickFix not in only:
        return []
    for root in ls.checker.holding(file):
        await within(_WAIT, root.is_done)
        if not root.is_current or file not in root.files:
            return []  # the places would be those of another text
    actions: dict[object, types.CodeAction] = {}
    for problem in ls.checker.problems_of(file.path):
        diagnostic = ls.translator.diagnostic(problem)
        first, last = diagnostic.range.start.line, diagnostic.range.end.line
        if first <= params.range.end.line and params.range.start.line <= last:
            place = Stretch(problem.where.start, problem.where.end)
            for title, edits in fixes(file.outline, problem, place):
                actions[title, *edits] = types.CodeAction(
                    title,
                    types.CodeActionKind.QuickFix,
                    [diagnostic],
                    edit=ls.translator.workspace_edit({file: edits}),
                )
    return list(actions.values())
