"""From a name to its other places, and to what is known of it."""

from lsprotocol import types

from pyacc._lsp.answers import hover
from pyacc._lsp.answers.names import Place
from pyacc._lsp.checking.checker import within
from pyacc._lsp.outline.model import covers
from pyacc._lsp.server import Server

# How long a hover waits for FIRST and FOLLOW: if it has none yet, and otherwise.
_FIRST_WAIT, _WAIT = 3.0, 0.3


def _locations(ls: Server, places: list[Place]) -> list[types.Location]:
    return [ls.translator.location(file, m.start, m.end) for file, m in places]


def definition(ls: Server, params: types.DefinitionParams) -> list[types.Location]:
    """From a token's own declaration, it leads on to the scanner."""
    file, offset = ls.cursor(params)
    for link in file.links:
        if covers(link, offset) and (named := ls.specs.file(file.path_of(link))):
            return [ls.translator.location(named, 0, 0)]
    if not (found := ls.names.at(file, offset)):
        return []
    unit, key, mention = found
    places = unit.definitions(key)
    if places == [Place(file, mention)] and mention.start <= offset <= mention.end:
        places = unit.returns(key) or places
    return _locations(ls, places)


def implementation(
    ls: Server, params: types.ImplementationParams
) -> list[types.Location]:
    found = ls.names.at(*ls.cursor(params))
    if not found:
        return []
    unit, key, _ = found
    return _locations(ls, unit.returns(key) or unit.definitions(key))


def references(ls: Server, params: types.ReferenceParams) -> list[types.Location]:
    file, offset = ls.cursor(params)
    found = ls.names.at(file, offset)
    places = ls.names.references(file, found[1]) if found else []
    if not params.context.include_declaration:
        places = [p for p in places if p.mention.role not in ("rule", "declaration")]
    return _locations(ls, places)


def highlights(
    ls: Server, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight]:
    file, offset = ls.cursor(params)
    found = ls.names.at(file, offset)
    return [
        types.DocumentHighlight(ls.translator.range(file, mention.start, mention.end))
        for own, mention in (found[0].places[found[1]] if found else ())
        if own is file
    ]


async def hovering(ls: Server, params: types.HoverParams) -> types.Hover | None:
    file, offset = ls.cursor(params)
    if not (found := ls.names.at(file, offset)):
        return None
    unit, key, _ = found
    facts: dict[str, str] = {}
    root = ls.checker.roots.get(unit.files[0].path)
    if root and key.kind in ("symbol", "literal"):
        await within(_FIRST_WAIT if root.facts is None else _WAIT, root.has_facts)
        name = f'"{key.name}"' if key.kind == "literal" else key.name
        suffix = "" if root.facts_are_current else ", before the last edits"
        facts = {h + suffix: t for h, t in (root.facts or {}).get(name, {}).items()}
    paragraphs = hover.describe(unit, key, facts)
    formats = ls.wish("text_document.hover.content_format")
    if types.MarkupKind.Markdown in (formats or ()):
        text, kind = hover.as_markdown(paragraphs), types.MarkupKind.Markdown
    else:
        text, kind = hover.as_text(paragraphs), types.MarkupKind.PlainText
    return types.Hover(types.MarkupContent(kind, text))
