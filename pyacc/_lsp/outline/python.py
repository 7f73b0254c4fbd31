"""The names in a block of Python, which need not be valid."""

import re
from collections.abc import Iterator
from keyword import iskeyword

from lexyacc._code.regions import regions
from pyacc._lsp.outline.model import Block, Mention, Outline, Role
from pyacc._spec.actions import REFERENCE

_LOOK_BEHIND = 40
_WORD = re.compile(rf"{REFERENCE.pattern} | (?<![\w.])(?P<word>[^\W\d]\w*)", re.VERBOSE)
_RETURN = re.compile(r"\b(?:return|yield)[\s(]*\Z")
_BEGIN = re.compile(r"\b(?:BEGIN|yy_push_state|begin)[\s(]+\Z")
_REST_OF_NAME = re.compile(r"(?:-\w+)*")
# After these, as after `return`, a string is taken for a token's type.
_BEFORE_A_TYPE = re.compile(
    r"""(?:["']\s*:|\.type\s*[=!]=|\byychar\s*[=!]=|\belse)\s*\Z"""
)
_PLAIN_STRING = re.compile(r"""(["'])((?:[^\\"']|\\[nt\\])+)\1""")
_ESCAPES = {"\\n": "\n", "\\t": "\t", "\\\\": "\\"}
_BINDING = re.compile(
    r"""(?:^|;)[ \t]*(?P<names>\w[\w, ]*)(?::[^=\n;]+)?=(?!=)
      | \b(?:class|as)[ ]+(?P<name>\w+) | \b(?:for|lambda)[ ](?P<targets>[\w, ]{1,80}?)(?:\bin\b|:)
      | \bdef[ ]+(?P<function>\w+\(?[\w, :*]*)
      | (?<!_tokens[ ])\bimport[ ]+(?P<imported>[\w, ]+)  # not the file of pyacc -d""",
    re.VERBOSE | re.MULTILINE,
)
_KEYWORD_ARGUMENT = re.compile(r"=(?!=)")


def read_block(outline: Outline, block: Block) -> Iterator[tuple[int, re.Match[str]]]:
    """Adds the block to the outline, and gives each $ or @ with the block's offset."""
    outline.blocks.append(block)
    text, base = outline.source.text[block.start : block.end], block.start
    last_field = -1
    for kind, start, end in regions(text):
        if kind == "comment":
            outline.paint.append((base + start, base + end, "comment"))
        elif kind == "string" and last_field < start:
            _read_string(outline, text, base, start, end)
        elif kind in ("code", "field"):
            last_field = start if kind == "field" else last_field
            for found in _BINDING.finditer(text, start, end):
                outline.bound.update(re.findall(r"\w+", found[found.lastgroup or 0]))
            for found in _WORD.finditer(text, start, end):
                if found["word"]:
                    _read_word(outline, found, base)
                else:
                    yield base, found


def _follows(pattern: re.Pattern[str], text: str, offset: int) -> bool:
    return bool(pattern.search(text, max(0, offset - _LOOK_BEHIND), offset))


def _read_word(outline: Outline, found: re.Match[str], base: int) -> None:
    text, (start, end) = found.string, found.span()
    is_begun = _follows(_BEGIN, text, start)
    if is_begun and outline.notation == "lex":
        rest = _REST_OF_NAME.match(text, end)
        end = rest.end() if rest else end
        name = text[start:end]
        if iskeyword(name) or "-" in name:  # which only a condition can be called
            outline.mentions.append(
                Mention(base + start, base + end, "condition", name)
            )
            return
    if iskeyword(found[0]):
        outline.paint.append((base + start, base + end, "keyword"))
    elif not _KEYWORD_ARGUMENT.match(text, end):
        role: Role = "begin" if is_begun else "use"
        role = "return" if _follows(_RETURN, text, start) else role
        outline.mentions.append(
            Mention(base + start, base + end, "python", found[0], role)
        )


def _read_string(outline: Outline, text: str, base: int, start: int, end: int) -> None:
    outline.paint.append((base + start, base + end, "string"))
    if not (plain := _PLAIN_STRING.fullmatch(text, start, end)):
        return
    name = re.sub(r"\\.", lambda escape: _ESCAPES[escape[0]], plain[2])
    mention = Mention(base + start + 1, base + end - 1, "string", name)
    if _follows(_RETURN, text, start):
        outline.mentions.append(mention._replace(role="return"))
    elif _follows(_BEGIN, text, start):
        outline.mentions.append(mention._replace(kind="condition"))
    elif name.isupper() and _follows(_BEFORE_A_TYPE, text, start):
        outline.mentions.append(mention)
