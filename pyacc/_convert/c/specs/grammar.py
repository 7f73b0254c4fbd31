"""Reads from a .y file what pyacc's reader skips: its types, and where its C is."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lexyacc._code.code import Edit
from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source, Span
from pyacc._convert.c.code.body import MARK, Rule, Symbol
from pyacc._convert.c.model.program import Problem
from pyacc._convert.c.specs.layout import removal
from pyacc._spec.declarations import IN_RULES, directive_name
from pyacc._spec.literals import unquote
from pyacc._spec.reader import read_grammar
from pyacc._spec.tokens import Token, tokenize
from pyacc._tables.lr.build import build_lr
from pyacc._tables.lr.model import LRTable

_OF_TOKENS = ("token", "term", "left", "right", "nonassoc", "binary", "precedence")
_KEPT = (*_OF_TOKENS, "nterm", "start", "expect", "expect-rr", "no-default-prec")
_NEEDLESS = """
    type defines header verbose debug output file-prefix locations token-table yacc
    require no-lines printer default-prec error-verbose parse.error parse.trace
"""
_ARGUMENTS = ("name", "literal", "number", "tag", "code", ",", "=")


class Block(NamedTuple):
    whole: Span
    code: Span
    kind: str  # "code", "shared" with the scanner, "union" or "type"


@dataclass
class Grammar:
    source: Source
    blocks: list[Block] = field(default_factory=list)
    rules: list[tuple[Rule, Span | None]] = field(default_factory=list)
    last_section: Span | None = None
    rules_mark: int = 0  # where the first %% is
    numbers: dict[str, int | None] = field(default_factory=dict)  # of the named tokens
    aliases: dict[str, str] = field(default_factory=dict)
    characters: set[str] = field(default_factory=set)
    mentions: list[Token] = field(default_factory=list)  # of symbols
    is_verbose: Span | None = None
    edits: list[Edit] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def token_numbers(self) -> dict[str, int]:
        """As Bison gives them."""
        last = max([256, *filter(None, self.numbers.values())]) + 1
        numbers = {}
        for name, number in self.numbers.items():
            last += number is None
            numbers[name] = last if number is None else number
        return numbers


def read(source: Source) -> Grammar:
    """Raises SpecError if Bison would not take the file."""
    written = read_grammar(source, Log(), ignore_actions=True)
    reader = _Reader(tokenize(source, Log(), foreign=True), Grammar(source))
    reader.run()
    rules = reader.grammar.rules
    if len(rules) == len(written.rules) - 1 and "%define lr." not in source.text:
        for number in _prompt_rules(build_lr(written, "lalr", Log())):
            rule, span = rules[number - 1]
            if number and rule.symbols and rule.symbols[-1].name != "error":
                rules[number - 1] = replace(rule, is_prompt=True), span
    return reader.grammar


def _prompt_rules(table: LRTable) -> set[int]:
    """Those that are only ever reduced after a token, with no look at the next."""
    prompt: set[int] = set()
    late: set[int] = set()
    for number, (state, row) in enumerate(zip(table.states, table.rows, strict=True)):
        last = table.items.next_symbol[state.kernel[0] - 1]
        is_prompt = number and table.grammar.is_terminal(last) and not row.reads_ahead
        (prompt if is_prompt else late).update(state.reductions)
    return prompt - late


@dataclass
class _Reader:
    tokens: list[Token]
    grammar: Grammar
    index: int = 0
    tags: dict[str, str] = field(default_factory=dict)

    def run(self) -> None:
        grammar = self.grammar
        alternatives: list[tuple[list[Token], list[Token]]] = []
        while (token := self.tokens[self.index]).kind != "end":
            if self._at_head():
                alternatives += self._definition()
                continue
            self.index += 1
            if token.kind == "directive":
                self._directive(token)
            elif token.kind == "prologue":
                grammar.blocks.append(Block(token.span, _inside(token.span, 2), "code"))
            elif token.kind == "%%":
                grammar.rules_mark = token.span.start
            elif token.kind == "epilogue":
                grammar.last_section = token.span
        for head, parts in alternatives:
            self._add_rules(head, parts)

    def _at_head(self) -> bool:
        kinds = [token.kind for token in self.tokens[self.index : self.index + 3]]
        return kinds[:2] == ["name", ":"] or kinds == ["name", "label", ":"]

    def _directive(self, directive: Token) -> None:
        grammar, name, start = self.grammar, directive_name(directive), self.index
        while self.tokens[self.index].kind in _ARGUMENTS and not self._at_head():
            self.index += 1
        arguments = self.tokens[start : self.index]
        is_kept = name in _KEPT
        self.index += not is_kept and self.tokens[self.index].kind == ";"
        whole = directive.span.to(self.tokens[self.index - 1].span)
        if name == "define":
            name = arguments[0].text
        last = arguments[-1] if arguments else directive
        if name == "error-verbose" or (name == "parse.error" and last.text != "simple"):
            grammar.is_verbose = whole
        if name in (*_OF_TOKENS, "type", "nterm"):
            self._symbols(arguments, name)
        if name in ("union", "code", "api.value.type") and last.kind == "code":
            is_shared = arguments[0].text in ("requires", "provides")
            kind = {"union": name, "code": "shared" if is_shared else name}.get(
                name, "type"
            )
            grammar.blocks.append(Block(whole, _inside(last.span, 1), kind))
        elif name in _NEEDLESS.split() and last.text != "custom":
            grammar.edits.append(removal(whole))
        elif not (is_kept or name.startswith("lr.") or name == "parse.lac"):
            reason = f"{directive.text}{f' {name}' * ('.' in name)} is not converted"
            grammar.problems.append(Problem(directive.span, reason))
            text = f"/* {MARK}: {reason}\n{whole.text.replace('*/', '* /')} */"
            grammar.edits.append(Edit(whole.start, whole.end, text))

    def _symbols(self, arguments: list[Token], directive: str) -> None:
        grammar, tag, last = self.grammar, None, ""
        for token in arguments:
            if token.kind == "tag":
                tag = token.text[1:-1].strip()
                if directive != "type":
                    grammar.edits.append(_without_tag(token.span))
            elif token.kind == "number":
                grammar.numbers[last] = int(token.text, 16 if "x" in token.text else 10)
            elif token.text[0] == '"' and last and directive in ("token", "term"):
                grammar.aliases[token.text] = last
                grammar.mentions.append(token._replace(kind="alias"))
                last = ""
            elif token.kind in ("name", "literal"):
                last = self._name(token, is_kept=directive != "type")
                if tag:
                    self.tags[last] = tag
                if directive in _OF_TOKENS and token.kind == "name" and last != "error":
                    grammar.numbers.setdefault(last, None)

    def _name(self, token: Token, is_kept: bool = True) -> str:
        if is_kept:
            self.grammar.mentions.append(token)
        if token.text[0] != "'":
            return self.grammar.aliases.get(token.text, token.text)
        self.grammar.characters.add(unquote(token.span))
        return repr(unquote(token.span))

    def _definition(self) -> Iterator[tuple[list[Token], list[Token]]]:
        start = self.index
        self.index += 2 + (self.tokens[start + 1].kind == "label")
        head = self.tokens[start : self.index - 1]
        parts: list[Token] = []
        while not self._at_head():
            token = self.tokens[self.index]
            name = directive_name(token)
            if token.kind in ("end", "epilogue") or name not in ("", *IN_RULES):
                break
            self.index += 1
            if token.kind == "|":
                yield head, parts
                parts = []
            elif name == "prec":
                self._name(self.tokens[self.index])
                self.index += 1
            elif token.kind in ("name", "literal", "code", "label"):
                parts.append(token)
            elif token.kind == "tag" and self.tokens[self.index].kind == "code":
                parts.append(token)
                self.grammar.edits.append(Edit(token.span.start, token.span.end, ""))
        yield head, parts

    def _add_rules(self, head: list[Token], parts: list[Token]) -> None:
        name = head[0].text
        own = Symbol(name, self.tags.get(name), head[-1].text.strip("[ ]"))
        symbols: list[Symbol] = []
        actions: list[tuple[int, Span]] = []
        tag = None
        for token in parts:
            if token.kind == "tag":
                tag = token.text[1:-1]
            elif token.kind == "label":
                last = symbols.pop()
                symbols.append(Symbol(last.name, last.tag, token.text.strip("[ ]")))
            elif token.kind == "code":
                actions.append((len(symbols), token.span))
                symbols.append(
                    Symbol(f"the action at {token.span.line}:{token.span.column}", tag)
                )
                tag = None
            else:
                name = self._name(token)
                symbols.append(Symbol(name, self.tags.get(name), token.text))
        final = None
        if actions and actions[-1][0] == len(symbols) - 1:
            final = actions.pop()[1]
            symbols.pop()
        for at, span in actions:
            self.grammar.rules.append(
                (Rule(symbols[at], (*symbols[:at],), own.name), span)
            )
        self.grammar.rules.append((Rule(own, (*symbols,)), final))


def _without_tag(span: Span) -> Edit:
    text = span.source.text
    blanks = (text[span.start - 1] in " \t") + (text[span.end] in " \t")
    return Edit(span.start, span.end + (blanks == 2), " " * (blanks == 0))


def _inside(span: Span, delimiter: int) -> Span:
    return span.source.span(span.start + delimiter, span.end - delimiter)


def token_types(grammar: Grammar, returned: set[str]) -> dict[str, str]:
    """In pyacc the token A and the character 'A' are one, so such a name is changed."""
    names = {token.text for token in grammar.mentions}
    types = {}
    for name in grammar.numbers:
        new = name
        while new in returned | grammar.characters or (new != name and new in names):
            new += "_"
        types[name] = new
    return types


def symbol_edits(
    grammar: Grammar, types: dict[str, str], returned: set[str], problems: list[Problem]
) -> Iterator[Edit]:
    """Likewise an alias such as "+" is not the character '+' in C."""
    for token in grammar.mentions:
        start, end = token.span.start, token.span.end
        if types.get(token.text, token.text) != token.text:
            yield Edit(start, end, types[token.text])
        elif (
            token.text[0] == '"'
            and unquote(token.span) in returned | grammar.characters
        ):
            if name := grammar.aliases.get(token.text):
                yield Edit(
                    start, end, "" if token.kind == "alias" else types.get(name, name)
                )
            else:
                reason = f"in C, no scanner can give the token {token.text}"
                advice = "a character goes in single quotes"
                problems.append(Problem(token.span, reason, advice, is_error=False))
                yield Edit(start, end, token.text[:-1] + ' (never scanned)"')
