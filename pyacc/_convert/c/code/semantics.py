"""$$, $n and yylval.

In Python a value is just what was stored, so a %union needs no members. But C reads
whichever member the grammar names, and yylval keeps its value from token to token. So
each store and each read is recorded: a read of something else than was stored is refused,
and a lab that relies on an old yylval gets a variable that keeps it.
"""

from itertools import pairwise
from typing import NamedTuple

from pyacc._convert.c.code import pointers
from pyacc._convert.c.code.body import Body, Match, Rule, Symbol
from pyacc._convert.c.model.facts import Facts, Key
from pyacc._convert.c.model.types import VOID, Refusal, Type, Union, name_of
from pyacc._convert.c.reading.literals import DOLLAR
from pyacc._convert.c.reading.words import Reference

RESULT, TOKEN_VALUE = "$$", "yylval"
ANY_CHARACTER = "a character"
_UNSET, _BORROWED, _STALE = "unset", "borrowed", "stale"


class Stored(NamedTuple):
    type: Type


def member(kind: Type, tag: str | None, what: str) -> Type:
    if not isinstance(kind, Union):
        return kind
    if tag not in kind.fields:
        raise Refusal(f"{what} names no member of the %union")
    return kind.fields[tag]


def symbol_of(rule: Rule, reference: Reference) -> tuple[Symbol, int | None]:
    """Also its position, or None for the rule's own value."""
    name = reference.symbol
    if reference.sigil == "@":
        raise Refusal("locations are not converted")
    if name == "$":
        return rule.own, None
    if name == "0":
        return Symbol(_before(rule.host or rule.own.name)), 0
    if name.lstrip("-").isdigit():
        if not 1 <= int(name[:9]) <= len(rule.symbols):
            raise Refusal(
                f"${name} is not converted, only $0 and the rule's own symbols"
            )
        return rule.symbols[int(name) - 1], int(name)
    named = [
        (s, n or None)
        for n, s in enumerate((rule.own, *rule.symbols))
        if s.label == name
    ]
    if len(named) != 1:
        raise Refusal(f"${name} is not one symbol of this rule")
    return named[0]


def spelling(position: int | None) -> str:
    return f"{DOLLAR}{DOLLAR if position is None else position}"


def _before(name: str) -> str:
    return f"what stands before {name}"


def is_borrowed(facts: Facts, symbol: Symbol) -> bool:
    return facts.has(("holds", symbol.name), _BORROWED)


def read_symbol(
    facts: Facts, symbol: Symbol, kind: Type, is_fresh: bool = False
) -> None:
    """A fresh symbol is the token that was scanned last."""
    facts.add(("wants", symbol.name), Stored(kind))
    found = facts.about(("holds", symbol.name))
    is_text = pointers.held(facts, kind, "").form == "text"
    if _BORROWED in found and not (is_fresh and is_text and _STALE not in found):
        raise Refusal(
            f"the value of {symbol.name} points into flex's buffer, where later tokens run on",
            "in the scanner, store strdup(yytext) and not yytext",
        )
    if _UNSET in found:
        raise Refusal(
            f"{symbol.name} may have no value here: not all its rules give one"
        )
    for other in sorted(
        name_of(f.type) for f in found if isinstance(f, Stored) and f.type != kind
    ):
        raise Refusal(f"{symbol.name} is read as {name_of(kind)}, but may hold {other}")


def read_result(body: Body, kind: Type) -> None:
    """$$ starts as $1."""
    rule = body.owner
    assert isinstance(rule, Rule)
    if RESULT not in body.known:
        if rule.is_mid_rule or not rule.symbols:
            raise Refusal("$$ is read before it has a value")
        read_symbol(body.facts, rule.symbols[0], kind)
    elif body.known[RESULT] not in (kind, VOID):
        raise Refusal("$$ is read as another member than was set")


def open_result(body: Body, kind: Type) -> None:
    """A struct or a buffer is changed in place, so $$ must start as a copy."""
    rule = body.owner
    assert isinstance(rule, Rule)
    if not body.opening:
        start = pointers.zero(body, kind)
        if rule.symbols and not rule.is_mid_rule:
            first = rule.symbols[0]
            whole = body.unit.value_type
            declared = (
                whole.fields.get(first.tag or "") if isinstance(whole, Union) else whole
            )
            if declared == kind:
                body.facts.add(("wants", first.name), Stored(kind))
                found = body.facts.about(("holds", first.name))
                if {f for f in found if isinstance(f, Stored) or f == _UNSET} == {
                    Stored(kind)
                }:
                    start = pointers.copied(body.facts, kind, spelling(1))
        body.opening.append(f"{spelling(None)} = {start}")
    set_result(body, kind)


def set_result(body: Body, kind: Type) -> None:
    assert isinstance(body.owner, Rule)
    body.known[RESULT] = kind
    body.facts.add(("holds", body.owner.own.name), Stored(kind))


def leave_action(body: Body) -> None:
    rule = body.owner
    assert isinstance(rule, Rule)
    is_opened = bool(body.opening)
    if RESULT not in body.known and not is_opened:
        hand_on(body.facts, rule)


def hand_on(facts: Facts, rule: Rule) -> None:
    """The rule sets no value."""
    own = rule.own.name
    if rule.is_mid_rule or not rule.symbols:
        facts.add(("holds", own), _UNSET)
    else:
        first = rule.symbols[0].name
        facts.add(("holds", own), ("holds", first))
        facts.add(("wants", first), ("wants", own))


def start_grammar(facts: Facts, rules: list[Rule], characters: list[str]) -> None:
    for rule in rules:
        if not rule.is_mid_rule:
            names = [_before(rule.own.name), *(each.name for each in rule.symbols)]
            for earlier, later in pairwise(names):
                facts.add(("holds", _before(later)), ("holds", earlier))
                facts.add(("wants", earlier), ("wants", _before(later)))
    facts.add(("holds", "error"), _UNSET)
    facts.add(("holds", TOKEN_VALUE), _STALE)
    for name in characters:
        facts.add(("holds", name), ("holds", ANY_CHARACTER))
        facts.add(("wants", ANY_CHARACTER), ("wants", name))


def _is_kept(body: Body) -> bool:
    return body.facts.has(TOKEN_VALUE, "kept")


def token_value(body: Body, kind: Type) -> str:
    """The name that yylval has in Python."""
    is_mutable = pointers.is_mutable(body.facts, kind)
    if not body.program.lab.has_scanner and not is_mutable:
        body.unit.early.setdefault("yylval", [f"yylval = {pointers.zero(body, kind)}"])
        return "yylval"
    if is_mutable or not isinstance(body.owner, Match):
        body.facts.add(TOKEN_VALUE, "kept")
    if not _is_kept(body):
        return "yylval"
    name = body.program.made.get(Stored(kind))
    if name is None:
        name = body.program.made[Stored(kind)] = body.program.global_name("last_value")
        body.unit.early[name] = [
            "# In C, yylval keeps its value from one token to the next.",
            f"{name} = {pointers.zero(body, kind)}",
        ]
    return name


def set_token_value(body: Body, kind: Type, is_borrowed: bool = False) -> None:
    body.known[TOKEN_VALUE] = kind
    body.facts.add(("holds", TOKEN_VALUE), Stored(kind))
    if is_borrowed:
        body.has_lent = True
        body.facts.add(("holds", TOKEN_VALUE), _BORROWED)


def read_token_value(body: Body, kind: Type) -> None:
    if body.known.get(TOKEN_VALUE) != kind:
        body.facts.add(TOKEN_VALUE, "kept")
        read_symbol(body.facts, Symbol(TOKEN_VALUE), kind)


def give_token(body: Body, tokens: list[str]) -> None:
    """One of these is about to be returned."""
    facts = body.facts
    surely = body.known.get(TOKEN_VALUE)
    wanted: set[Type] = set()
    for token in tokens:
        holds: Key = Stored(surely) if surely else ("holds", TOKEN_VALUE)
        facts.add(("holds", token), holds)
        if body.has_lent:
            facts.add(("holds", token), _BORROWED)
        wanted |= {
            f.type for f in facts.about(("wants", token)) if isinstance(f, Stored)
        }
    if wanted and not surely:
        facts.add(TOKEN_VALUE, "kept")
    if len(wanted) > 1 and not surely:
        raise Refusal(
            "this token's value is not set here, and is read as several types"
        )
    for kind in [surely] if surely and wanted else wanted:
        name = token_value(body, kind)
        if name != "yylval":
            body.assigned_globals.add("yylval")
            body.emit(f"yylval = {pointers.copied(facts, kind, name)}")
