"""All the symbols of a file, and all its colours."""

from lsprotocol import types

from pyacc._lsp.answers import colours
from pyacc._lsp.server import Server
from pyacc._lsp.workspace import File

MAX_WORKSPACE_SYMBOLS = 1_000

_SYMBOL = types.SymbolKind
_SYMBOL_KINDS = {
    "function": _SYMBOL.Function,
    "enumMember": _SYMBOL.Constant,
    "property": _SYMBOL.Property,
    "class": _SYMBOL.Class,
    "macro": _SYMBOL.Variable,
    "namespace": _SYMBOL.Namespace,
    "regexp": _SYMBOL.String,
}


def _flat_symbols(
    ls: Server, file: File, query: str = ""
) -> list[types.SymbolInformation]:
    return [
        types.SymbolInformation(
            location=ls.translator.location(file, *entry.whole),
            name=entry.name,
            kind=_SYMBOL_KINDS[entry.colour],
        )
        for entry in colours.entries(file)
        if query.casefold() in entry.name.casefold()
    ]


def document_symbols(
    ls: Server, params: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    file = ls.file(params.text_document)
    wish = "text_document.document_symbol.hierarchical_document_symbol_support"
    if not ls.wish(wish):
        return _flat_symbols(ls, file)
    return [
        types.DocumentSymbol(
            name=entry.name,
            kind=_SYMBOL_KINDS[entry.colour],
            range=ls.translator.range(file, *entry.whole),
            selection_range=ls.translator.range(file, *entry.own),
        )
        for entry in colours.entries(file)
    ]


def workspace_symbols(
    ls: Server, params: types.WorkspaceSymbolParams
) -> list[types.SymbolInformation]:
    found: list[types.SymbolInformation] = []
    for file in filter(None, map(ls.specs.file, ls.specs.paths)):
        if len(found) < MAX_WORKSPACE_SYMBOLS:
            found += _flat_symbols(ls, file, params.query)
    return found[:MAX_WORKSPACE_SYMBOLS]


def semantic_tokens(
    ls: Server, params: types.SemanticTokensParams
) -> types.SemanticTokens:
    file, data = ls.file(params.text_document), []
    unit, text = ls.names.units(file.path)[0], file.source.text
    last_line = last_column = 0
    for start, end, colour, is_declaration in colours.colours(unit, file):
        line, column = ls.translator.line_and_column(file, start)
        data += [
            line - last_line,
            column - last_column if line == last_line else column,
            ls.translator.units(text[start:end]),
            colours.COLOURS.index(colour),
            int(is_declaration),
        ]
        last_line, last_column = line, column
    return types.SemanticTokens(data)
