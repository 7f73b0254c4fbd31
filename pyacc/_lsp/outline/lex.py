"""The outline of a .l file."""

from lexyacc._text.source import Source
from pyacc._lsp.outline.model import Block, Link, Mention, Outline, Stretch
from pyacc._lsp.outline.python import read_block
from pylex._door import spec_parts


def lex_outline(source: Source) -> Outline:
    parts, faults = spec_parts(source, foreign=False)
    if faults:
        in_c = spec_parts(source, foreign=True)
        parts, faults = in_c if not in_c[1] else (parts, faults)
    outline = Outline(source, "lex", is_whole=not faults)
    text, mentions = source.text, outline.mentions
    patterns: list[Stretch] = []
    for kind, start, end in parts:
        name = text[start:end]
        if kind in ("separator", "directive"):
            outline.paint.append((start, end, "keyword"))
        if kind in ("directive", "new definition"):
            outline.declarations.append(Stretch(start, text.index("\n", start)))
        if kind == "separator" and outline.rules_start is None:
            outline.rules_start = start
        elif kind == "file":
            outline.links.append(Link(start, end, "import", name))
            outline.paint.append((start, end, "string"))
        elif kind == "new condition":
            mentions.append(Mention(start, end, "condition", name, "declaration"))
        elif kind == "new definition":
            mentions.append(Mention(start, end, "definition", name, "declaration"))
        elif kind == "condition" or kind == "definition":
            mentions.append(Mention(start, end, kind, name))
        elif kind in ("pattern", "body"):
            outline.paint.append((start, end, "regexp"))
            if kind == "pattern":
                line_start = text.rfind("\n", 0, start) + 1  # for its conditions
                patterns.append(Stretch(line_start, end))
        elif kind in ("action", "code"):
            own, patterns = (patterns, []) if kind == "action" else ([], patterns)
            if own:
                outline.rules.append(Stretch(own[0].start, max(end, own[-1].end)))
            for _ in read_block(outline, Block(start, end, patterns=own)):
                pass  # a scanner has no $1
    return outline
