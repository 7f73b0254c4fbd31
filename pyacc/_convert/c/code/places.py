"""What can be assigned to: variables, items and fields."""

import keyword
from dataclasses import replace

from pycparser import c_ast

from lexyacc._base.record import record
from pyacc._convert.c.code import classic, pointers, semantics
from pyacc._convert.c.code.body import Body, Match, Rule, Symbol
from pyacc._convert.c.code.semantics import RESULT, TOKEN_VALUE
from pyacc._convert.c.model import values
from pyacc._convert.c.model.facts import Facts, Key
from pyacc._convert.c.model.program import Function, Variable
from pyacc._convert.c.model.types import (
    CHAR,
    Array,
    Pointer,
    Refusal,
    Struct,
    Type,
    Union,
    name_of,
)
from pyacc._convert.c.model.values import ATOM, Value, number
from pyacc._convert.c.reading.syntax import Node

PLACES = (c_ast.ID, c_ast.ArrayRef, c_ast.StructRef)


LAST_TOKEN = "yylval, where it is $n"


@record
class Place:
    text: str
    type: Type
    key: Key = None  # the same for all places that may be this one
    variable: Variable | None = None
    symbol: Symbol | None = None  # of $n
    fixed: Value | None = None  # its value, if it cannot be assigned
    is_passing: bool = False  # it lasts only as long as an action or a call
    within: tuple[Value, Value] | None = None  # the pointer and the index of an item


def field_name(name: str) -> str:
    is_taken = keyword.iskeyword(name) or name in ("assign", "fill", "self")
    return f"{name.lstrip('_')}_" if is_taken or name.startswith("__") else name


def is_place(node: Node) -> bool:
    return isinstance(node, PLACES) or (
        isinstance(node, c_ast.UnaryOp) and node.op == "*"
    )


def place(body: Body, node: Node, twice: bool = False) -> Place:
    """With `twice`, its text can be evaluated again with no effect."""
    if isinstance(node, c_ast.ID):
        return _named(body, node)
    if isinstance(node, c_ast.StructRef):
        return _field(body, node, twice)
    if isinstance(node, c_ast.ArrayRef):
        base = _part(body, node.name, twice)
        return item(body, base, _part(body, node.subscript, twice))
    if is_place(node):
        return item(body, _part(body, node.expr, twice), values.integer(0))
    return _fixed(body.value(node))


def _fixed(value: Value) -> Place:
    return Place(value.at(ATOM), value.type, fixed=value)


def _part(body: Body, node: Node, twice: bool) -> Value:
    with body.watching() as effects:
        value = body.value(node)
    if not (twice and effects.calls):
        return value
    return replace(value, text=body.temporary("at", value.text), binding=ATOM)


def variable_place(facts: Facts, variable: Variable) -> Place:
    if facts.has(variable.key, "boxed"):
        key = "items", name_of(variable.type)
        return Place(f"{variable.name}[0]", variable.type, key)
    return Place(variable.name, variable.type, variable.key, variable)


def _named(body: Body, node: Node) -> Place:
    if reference := body.piece.word(node).reference:
        if not isinstance(body.owner, Rule):
            raise Refusal(f"{reference.sigil} belongs in an action of the grammar")
        symbol, position = semantics.symbol_of(body.owner, reference)
        tag, whole = reference.tag or symbol.tag, body.unit.value_type
        kind = semantics.member(whole, tag, f"the type of {symbol.name}")
        key = RESULT if position is None else ("$", position)
        found = Place(semantics.spelling(position), kind, key, symbol=symbol)
        found = _opened(body, found)
        return (
            _field_of(body, found, tag) if tag and isinstance(whole, Struct) else found
        )
    meaning = body.meaning(node.name)
    if meaning is False:
        if node.name == "yylval":
            return _token_value(body, body.unit.value_type)
        meaning = classic.name(body, node.name)
    if meaning is None:
        raise Refusal
    if isinstance(meaning, Function):
        raise Refusal("a pointer to a function is not converted")
    if isinstance(meaning, Value):
        return _fixed(meaning)
    is_passing = not meaning.is_global and getattr(body.owner, "name", "") != "main"
    return replace(variable_place(body.facts, meaning), is_passing=is_passing)


def _token_value(body: Body, kind: Type) -> Place:
    if isinstance(kind, Union):
        raise Refusal("yylval as a whole is not converted, only its members")
    rule = body.owner
    if (
        isinstance(rule, Rule)
        and rule.is_prompt
        and not pointers.is_mutable(body.facts, kind)
    ) and not body.facts.has(TOKEN_VALUE, "set by the grammar"):
        last = len(rule.symbols)
        return Place(
            semantics.spelling(last), kind, LAST_TOKEN, symbol=rule.symbols[-1]
        )
    return _opened(body, Place(semantics.token_value(body, kind), kind, TOKEN_VALUE))


def _opened(body: Body, found: Place) -> Place:
    """A struct or a buffer that is a semantic value may be both read and changed."""
    found = replace(found, is_passing=True)
    if pointers.is_mutable(body.facts, found.type):
        if found.key == RESULT:
            semantics.open_result(body, found.type)
        elif found.key == TOKEN_VALUE:
            semantics.set_token_value(body, found.type)
        elif found.symbol:
            semantics.read_symbol(body.facts, found.symbol, found.type)
    return found


def _field(body: Body, node: Node, twice: bool) -> Place:
    name, whole = node.field.name, body.unit.value_type
    if getattr(node.name, "name", None) == "yylval" and isinstance(whole, Union):
        return _token_value(body, semantics.member(whole, name, name))
    if node.type == "->":
        owner = item(body, _part(body, node.name, twice), values.integer(0))
    else:
        owner = place(body, node.name, twice)
    return _field_of(body, owner, name)


def _field_of(body: Body, owner: Place, name: str) -> Place:
    if not isinstance(owner.type, Struct) or name not in owner.type.fields:
        if isinstance(owner.type, Struct) and not owner.type.fields:
            raise Refusal
        raise Refusal(f"{name_of(owner.type)} has no field {name}")
    text = f"{owner.text}.{field_name(name)}"
    kind, key = owner.type.fields[name], ("field", name)
    return Place(text, kind, key, is_passing=owner.is_passing)


def item(body: Body, base: Value, index: Value) -> Place:
    kind = base.type
    if not isinstance(kind, Pointer | Array) or base.form in ("null", "fresh"):
        raise Refusal(f"{name_of(kind)} is used as a pointer")
    index, key = number(index), ("items", name_of(kind.target))
    is_first = index.constant == 0
    if base.form == "object" and isinstance(kind.target, Struct) and is_first:
        return Place(base.at(ATOM), kind.target, key, within=(base, index))
    # An array may hold more than its string: what an earlier, longer one left.
    is_stale = isinstance(kind, Array) and body.facts.has(
        ("shares", kind.cell), "assigned"
    )
    if base.form == "object" or index.high < 0 or (is_stale and not is_first):
        pointers.need(body.facts, kind, "list")
    if base.form == "object":
        raise Refusal("a pointer to a single struct is used as an array")
    if base.form != "text":
        pointers.note_index(body.facts, kind, index)
        text = f"{base.at(ATOM)}[{index.text}]"
        return Place(text, kind.target, key, within=(base, index))
    value = values.any_of(CHAR, f"char_at({base.text}, {index.text})")
    match = body.owner
    may_differ = any(body.facts.has(name, "called") for name in ("yyless", "yymore"))
    is_initial = base.text == "yytext" and is_first and not may_differ
    if is_initial and isinstance(match, Match) and not match.is_end:
        value = values.any_of(CHAR, "yytext[0]")
        value = replace(value, low=1) if match.is_plain else value
    return Place(value.text, CHAR, key, fixed=value, within=(base, index))
