"""The names in the rules of a .y file, and what each $ and @ in an action refers to."""

import re
from dataclasses import dataclass, field

from lexyacc._text.diagnostics import SpecError
from pyacc._lsp.outline.model import Block, Mention, Outline, Stretch
from pyacc._lsp.outline.python import read_block
from pyacc._spec.cursor import SECTION_ENDS, Cursor
from pyacc._spec.declarations import IN_RULES, directive_name
from pyacc._spec.literals import unquote
from pyacc._spec.standard import STANDARD_NAMES
from pyacc._spec.tokens import Token

_ATTRIBUTE = re.compile(r"\.([^\W\d]\w*)")


def symbol_mention(token: Token) -> Mention:
    kind, text, span = token
    if kind == "name":
        return Mention(span.start, span.end, "symbol", text)
    try:
        return Mention(span.start, span.end, "literal", unquote(span))
    except SpecError:
        return Mention(span.start, span.end, "literal", text[1:-1])


@dataclass
class _Alternative:
    """Of a rule, or of a group or an argument in it."""

    start: int
    parts: list[Mention | None] = field(default_factory=list)  # what $1, $2... are
    names: dict[str, Mention] = field(default_factory=dict)  # what $name may be
    actions: list[Block] = field(default_factory=list)
    is_argument: bool = False


class Alternatives:
    def __init__(self, outline: Outline, cursor: Cursor) -> None:
        self.outline, self.cursor = outline, cursor
        heads = cursor.heads.values()
        self.plain = {head.name for head in heads if not head.has_parameters}
        self.callable = {h.name for h in heads if h.has_parameters} | STANDARD_NAMES
        self.parameters: dict[str, Mention] = {}
        self.open: list[_Alternative] = []
        self.left: Mention | None = None

    def read_rule(self) -> None:
        cursor, mentions = self.cursor, self.outline.mentions
        left = symbol_mention(cursor.advance())._replace(role="rule")
        mentions.append(left)
        start, self.parameters = left.start, {}
        while (token := cursor.advance()).kind != ":":
            if token.kind == "label":
                left = self._label(token, start)
            elif token.kind == "name":
                parameter = symbol_mention(token)._replace(
                    kind="parameter", scope=start
                )
                self.parameters[token.text] = parameter
                mentions.append(parameter._replace(role="declaration"))
        self.read_body(left)
        self.outline.rules.append(Stretch(start, cursor.previous.span.end))

    def read_body(self, left: Mention | None) -> None:
        cursor, self.left = self.cursor, left
        self.open = [_Alternative(cursor.token.span.start)]
        while not self._at_end():
            self._read(cursor.advance())
        while self.open:
            self._close()

    def _at_end(self) -> bool:
        token = self.cursor.token
        if token.kind == "directive":
            return directive_name(token) not in IN_RULES
        return self.cursor.at_head or token.kind in (*SECTION_ENDS, "prologue")

    def _read(self, token: Token) -> None:
        kind, text, span = token
        cursor, now = self.cursor, self.open[-1]
        if kind in ("name", "literal"):
            self._read_symbol(token)
        elif kind == "label":
            label = self._label(token, now.start)
            now.names[label.name] = label
        elif kind == "code" or (kind == "bad" and text.startswith("{")):
            now.parts.append(None)
            now.actions.append(Block(span.start + 1, span.end - (kind == "code")))
        elif kind == "(":
            now.parts.append(None)
            self.open.append(_Alternative(span.end))
        elif kind == ")" and len(self.open) > 1:
            self._close()
        elif kind in ("|", ",", ";"):
            while kind == ";" and len(self.open) > 1:
                self._close()
            self.open.append(
                _Alternative(span.end, is_argument=self._close().is_argument)
            )
        elif text == "%prec" and cursor.at_symbol:
            self.outline.mentions.append(self._symbol(cursor.advance()))
        elif kind == "->" and cursor.at_symbol:
            self.outline.node_fields.append(Stretch(now.start, span.start))
            node = symbol_mention(cursor.advance())
            self.outline.mentions.append(node._replace(kind="node", role="declaration"))

    def _symbol(self, token: Token) -> Mention:
        mention = symbol_mention(token)
        if parameter := self.parameters.get(token.text):
            return parameter._replace(start=mention.start, end=mention.end)
        return mention

    def _read_symbol(self, token: Token) -> None:
        mention, now = self._symbol(token), self.open[-1]
        self.outline.mentions.append(mention)
        now.parts.append(mention)
        if token.kind == "name":
            now.names.setdefault(mention.name, mention)
        after = self.cursor.token
        if after.kind == "(" and token.kind == "name":
            touches = after.span.start == mention.end
            is_rule = token.text in self.callable
            if (touches and (is_rule or mention.kind == "parameter")) or (
                is_rule and token.text not in self.plain
            ):
                start = self.cursor.advance().span.end
                self.open.append(_Alternative(start, is_argument=True))

    def _label(self, token: Token, scope: int) -> Mention:
        name = token.text[1:-1].strip()
        start = token.span.start + token.text.index(name)
        label = Mention(start, start + len(name), "label", name, "declaration", scope)
        self.outline.mentions.append(label)
        return label

    def _close(self) -> _Alternative:
        """Only now are all the names known that its actions may use."""
        done = self.open.pop()
        left = None if self.open else self.left
        names = {left.name: left, **done.names} if left else done.names
        if self.open and len(done.parts) == 1 and not done.is_argument:
            self.open[-1].names = done.names | self.open[-1].names  # (a) is a
        parts, offered = [left, *done.parts], list(names)
        for block in done.actions:
            block.names = offered
            for base, found in read_block(self.outline, block):
                self._read_reference(base, found, names, parts)
        return done

    def _read_reference(
        self,
        base: int,
        found: re.Match[str],
        names: dict[str, Mention],
        parts: list[Mention | None],
    ) -> None:
        outline = self.outline
        whole = Stretch(base + found.start(), base + found.end())
        group = "name" if found["name"] else "bracketed"
        if found[group] in names:
            start, end = (base + offset for offset in found.span(group))
            meant = names[found[group]]
            outline.mentions.append(meant._replace(start=start, end=end, role="use"))
        elif found["own"] or found["number"]:
            position = int(found["number"][:12]) if found["number"] else 0
            is_part = found["own"] or 0 < position < len(parts)
            if is_part and (part := parts[position]):
                outline.numbered[whole] = part
        else:
            return
        outline.paint.append((*whole, "variable"))
        if attribute := _ATTRIBUTE.match(found.string, found.end()):
            start, end = (base + offset for offset in attribute.span(1))
            outline.mentions.append(Mention(start, end, "attribute", attribute[1]))
