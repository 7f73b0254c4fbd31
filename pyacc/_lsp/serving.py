"""The door of the language server: all that it answers."""

from typing import Any

from lsprotocol import types

from pyacc._lsp.answers import colours
from pyacc._lsp.requests import editing, finding, listing
from pyacc._lsp.server import Server


def serve(defaults: dict[str, Any], warning_flags: list[str]) -> int:
    """On stdin and stdout. The exit status is 1 if the client left without a shutdown."""
    server = Server(defaults, warning_flags)
    for method, handler, options in (
        (types.TEXT_DOCUMENT_DEFINITION, finding.definition, None),
        (types.TEXT_DOCUMENT_IMPLEMENTATION, finding.implementation, None),
        (types.TEXT_DOCUMENT_REFERENCES, finding.references, None),
        (types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, finding.highlights, None),
        (types.TEXT_DOCUMENT_PREPARE_RENAME, editing.prepare_rename, None),
        (types.TEXT_DOCUMENT_RENAME, editing.renaming, None),
        (types.TEXT_DOCUMENT_HOVER, finding.hovering, None),
        (types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, listing.document_symbols, None),
        (types.WORKSPACE_SYMBOL, listing.workspace_symbols, None),
        (
            types.TEXT_DOCUMENT_COMPLETION,
            editing.completion,
            types.CompletionOptions(trigger_characters=[*'%$@{<"']),
        ),
        (
            types.TEXT_DOCUMENT_CODE_ACTION,
            editing.code_actions,
            types.CodeActionOptions(code_action_kinds=[types.CodeActionKind.QuickFix]),
        ),
        (
            types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL,
            listing.semantic_tokens,
            types.SemanticTokensLegend(list(colours.COLOURS), ["declaration"]),
        ),
    ):
        server.feature(method, options)(handler)
    try:
        server.start_io()
    finally:
        server.checker.close()
    return int(not server.was_shut_down)
