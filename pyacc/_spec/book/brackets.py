"""The brackets of EBNF in rules with arrows, as in `<a> ::= x {x | y}`.

There they are usually terminals. A bar between two of them shows that they are not.
"""

from collections.abc import Iterator
from dataclasses import replace

from lexyacc._text.diagnostics import Log, fail
from pyacc._spec.book.tokens import MAX_NESTING, Token

_CLOSERS = {"{": "}", "[": "]", "(": ")"}


def lower_brackets(rules: list[list[Token]], log: Log) -> list[list[Token]]:
    """Each pair becomes a nonterminal, named as it was written, whose rule comes last."""
    pairs = [dict(_pairs(rule)) for rule in rules]
    found = [
        (rule, *pair)
        for rule, own in zip(rules, pairs, strict=True)
        for pair in own.items()
    ]
    proof = next((r[a] for r, a, b in found if _is_ebnf(r, a, b)), None)
    if proof is None:
        _warn(found, log)
        return rules
    log.note(
        proof.span,
        "a | stands within these brackets, so {X} is read as repetition and [X] as an "
        "option; quotes would make them terminals",
    )
    helpers: dict[str, list[Token]] = {}
    lowered = [
        _lowered(rule, own, helpers) for rule, own in zip(rules, pairs, strict=True)
    ]
    return [*lowered, *helpers.values()]


def _pairs(rule: list[Token]) -> Iterator[tuple[int, int]]:
    """Those that enclose something, and no stray bracket."""
    opened: list[int] = []
    for at, token in enumerate(rule):
        if token.is_mark("{[("):
            opened.append(at)
            if len(opened) > MAX_NESTING:
                opened.clear()
        elif token.is_mark("}])"):
            start = opened.pop() if opened else at
            if _CLOSERS.get(rule[start].text) != token.text:
                opened.clear()
            elif at > start + 1 and "bar" not in (
                rule[start + 1].kind,
                rule[at - 1].kind,
            ):
                yield start, at


def _has_bar(rule: list[Token], start: int, end: int) -> bool:
    """Of its own, and not within inner brackets."""
    depth = 0
    for token in rule[start + 1 : end]:
        depth += token.is_mark("{[(") - token.is_mark("}])")
        if token.kind == "bar" and not depth:
            return True
    return False


def _is_ebnf(rule: list[Token], start: int, end: int) -> bool:
    """As {x | y} is, and {(+ | -) T}."""
    return rule[start].text != "(" and any(t.kind == "bar" for t in rule[start:end])


def _echoes(rule: list[Token], start: int, end: int) -> bool:
    """As in `T {+ T}` and `T (+ T)*`; but `S -> S{S}` is a language of brackets."""
    if any(token.kind == "quoted" for token in rule):
        return False  # which gets a warning of its own
    is_starred = rule[end].glued and any(t.is_mark("*+") for t in rule[end + 1 :][:1])
    repeats = rule[start].text == "{" or rule[start].text == "(" and is_starred
    return repeats and rule[start - 1].text == rule[end - 1].text != rule[0].text


def _hugs(rule: list[Token], start: int, end: int) -> bool:
    """As in `x [y]`, and not in `x[y]` or `x [ y ]`."""
    return rule[start + 1].glued and rule[end].glued and not rule[start].glued


def _warn(found: list[tuple[list[Token], int, int]], log: Log) -> None:
    for rule, start, end in found:
        opener = rule[start]
        is_bnf = any(token.text == "::=" for token in rule[:start][:8])
        if _has_bar(rule, start, end):
            doubt = (
                "this | parts two alternatives of the rule, as ( and ) are terminals"
            )
        elif (
            _echoes(rule, start, end)
            or (is_bnf and opener.text != "(" and _hugs(rule, start, end))
            or (
                is_bnf and opener.text == "{" and rule[start + 1].glued and opener.glued
            )
        ):
            doubt = f"{opener.text} and {rule[end].text} are read as terminals"
        else:
            continue
        hint = (
            "for EBNF, write = for each arrow and quote the terminals; or quote these"
        )
        log.warning(opener.span.to(rule[end].span), doubt, hint, category="notation")
        return


def _lowered(
    rule: list[Token], pairs: dict[int, int], helpers: dict[str, list[Token]]
) -> list[Token]:
    meta = {
        start: end
        for start, end in pairs.items()
        if rule[start].text == "{"
        or _has_bar(rule, start, end)
        or (rule[start].text == "[" and _hugs(rule, start, end))
    }
    closers = set(meta.values())
    levels: list[list[Token]] = [[]]
    for at, token in enumerate(rule):
        if at in meta:
            levels.append([token])
        elif at in closers:
            opener, *inside = levels.pop()
            levels[-1].append(_helper(opener, inside, token, helpers))
        else:
            levels[-1].append(token)
    return levels[0]


def _helper(
    opener: Token, inside: list[Token], closer: Token, helpers: dict[str, list[Token]]
) -> Token:
    span = opener.span.to(closer.span)
    if stray := next((t for t in inside if t.kind in ("yields", "arrow")), None):
        fail(stray.span, f"{stray.text} cannot stand within brackets of EBNF")
    name = Token("helper", " ".join(span.text.split()), span, opener.glued)
    again = [replace(name, glued=True)] if opener.text == "{" else []
    body: list[Token] = []
    for token in inside:
        body += [*again, token] if token.kind == "bar" else [token]
    empty = [] if opener.text == "(" else [Token("bar", "|", closer.span, False)]
    arrow = Token("arrow", "->", opener.span, False)
    helpers.setdefault(name.text, [name, arrow, *body, *again, *empty])
    return name
