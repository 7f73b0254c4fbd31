"""Loads, stores and addresses."""

from dataclasses import replace

from pycparser import c_ast

from pyacc._convert.c.code import classic, pointers, semantics
from pyacc._convert.c.code.body import Body, Rule
from pyacc._convert.c.code.places import LAST_TOKEN, Place, place
from pyacc._convert.c.code.semantics import RESULT, TOKEN_VALUE
from pyacc._convert.c.model.facts import Facts, Key
from pyacc._convert.c.model.program import Function, Variable
from pyacc._convert.c.model.types import (
    CHAR,
    Array,
    Int,
    Pointer,
    Refusal,
    Struct,
    Type,
)
from pyacc._convert.c.model.values import FAR, SMALL_STEP, Value
from pyacc._convert.c.reading.syntax import Node

_PASSING = "this keeps a pointer to a local or to a semantic value, which C soon reuses"


def load(body: Body, found: Place) -> Value:
    if found.fixed:
        return found.fixed
    facts, kind, variable = body.facts, found.type, found.variable
    text = found.text
    body.effects.reads.add(found.key)
    if ("freed", found.key) in body.known:
        raise Refusal("this has been freed, and C uses its memory again")
    if found.key == RESULT:
        semantics.read_result(body, kind)
    elif found.key == TOKEN_VALUE:
        semantics.read_token_value(body, kind)
    elif found.symbol and found.key not in body.known:
        rule = body.owner
        assert isinstance(rule, Rule)
        is_fresh = rule.is_prompt and found.symbol is rule.symbols[-1]
        semantics.read_symbol(facts, found.symbol, kind, is_fresh)
        if semantics.is_borrowed(facts, found.symbol):
            return classic.borrowed(facts, found.text)
    elif _may_be_unset(body, found):
        facts.add(found.key, "needs a start")
        if not isinstance(kind, Array) and not facts.has(found.key, "given"):
            raise Refusal(f"{text} is read, but is never given a value")
        text = f'checked({text}, "{text}", {pointers.zero(body, kind)})'
    if variable and all(loop.counter != found.key for loop in body.loops):
        facts.add(found.key, "read outside its loops")
    if isinstance(kind, Struct):
        body.effects.reads |= {("field", name) for name in kind.fields}
    if found.is_passing and isinstance(kind, Array):
        facts.add(("from", kind.cell), "passing")
    value = pointers.held(facts, kind, text)
    is_semantic = found.symbol or found.key == TOKEN_VALUE
    return value if is_semantic else narrowed(facts, value, found.key)


def _may_be_unset(body: Body, found: Place) -> bool:
    """A list or a struct looks after its own parts."""
    return (
        bool(found.variable and not found.variable.is_set)
        and found.key not in body.known
        and not pointers.is_mutable(body.facts, found.type)
    )


def check_now(body: Body, found: Place) -> None:
    """Once, and not at each read from here on."""
    if _may_be_unset(body, found):
        assign(body, found, load(body, found))


def narrowed(facts: Facts, value: Value, key: Key) -> Value:
    """A counter, which only takes small steps from a small start, cannot overflow."""
    is_wide = facts.has(key, "wide") or facts.has("every integer", "wide")
    if not isinstance(value.type, Int) or value.type.bits < 32 or is_wide:
        return value
    return replace(value, low=-FAR * facts.has(key, "negative"), high=FAR)


def note_range(facts: Facts, value: Value, key: Key) -> None:
    if value.form == "int":
        if max(-value.low, value.high) > FAR + SMALL_STEP and not value.is_tally:
            facts.add(key, "wide")
        if value.low < 0:
            facts.add(key, "negative")


def prepared(body: Body, value: Value, kind: Type, key: Key) -> str:
    """What to put in a new variable, or to hand to one."""
    value = pointers.convert(body, value, kind)
    note_range(body.facts, value, key)
    is_copied = isinstance(kind, Struct) and not value.acts
    return pointers.copied(body.facts, kind, value.text) if is_copied else value.text


def store(body: Body, found: Place, value: Value) -> None:
    facts, kind = body.facts, found.type
    if found.within and found.within[0].form != "object":
        pointers.will_write(facts, found.within[0])
    if found.fixed or isinstance(kind, Array):
        raise Refusal("an assignment to this is not converted")
    is_lasting = not found.variable or found.variable.is_global
    if is_lasting and isinstance(kind, Pointer) and pointers.is_passing(facts, value):
        raise Refusal(_PASSING, "store a copy, as strdup makes")
    is_borrowed = isinstance(kind, Pointer) and classic.is_borrowed(body, value)
    if is_borrowed and found.key != TOKEN_VALUE and _outlives_match(body, found):
        raise Refusal(
            "this keeps a pointer into flex's buffer, where later tokens run on",
            "store strdup(yytext) and not yytext",
        )
    if is_borrowed and found.key == TOKEN_VALUE:
        value = replace(value, type=Pointer(CHAR))
    value = pointers.convert(body, value, kind)
    note_range(facts, value, found.key)
    if isinstance(kind, Struct):
        facts.add(kind.name, "copied")
        body.effects.writes |= {("field", name) for name in kind.fields}
        body.emit(f"{found.text}.assign({value.text})")
    else:
        assign(body, found, value, is_borrowed)


def _outlives_match(body: Body, found: Place) -> bool:
    if not found.variable or found.variable.is_global:
        return True
    function = body.owner.key if isinstance(body.owner, Function) else None
    return body.facts.has(("does", function), ("writes", "the scanner"))


def assign(body: Body, found: Place, value: Value, is_borrowed: bool = False) -> None:
    """The value is in the place's own form."""
    rule, variable = body.owner, found.variable
    body.known.pop(("freed", found.key), None)
    if found.key == LAST_TOKEN:
        body.facts.add(TOKEN_VALUE, "set by the grammar")
    if found.key == RESULT:
        semantics.set_result(body, found.type)
    elif found.key == TOKEN_VALUE:
        semantics.set_token_value(body, found.type, is_borrowed)
        body.assigned_globals.add(found.text)
    elif (
        found.symbol
        and isinstance(rule, Rule)
        and (rule.is_mid_rule or found.key == ("$", 0))
    ):
        raise Refusal("later actions would not see this assignment")
    elif variable or found.symbol:
        body.known[found.key] = found.type
        body.facts.add(found.key, "given")
    if variable and variable.is_global:
        classic.before_store(body, variable)
        body.assigned_globals |= {variable.name} - {"yylineno"}
    body.effects.writes.add(found.key)
    if value.operator in ("+", "-", "*", "/", "//", "%", "&", "|", "^", "<<", ">>"):
        left, right = value.operands
        if left.text == found.text and value.text.startswith(found.text):
            body.emit(f"{found.text} {value.operator}= {right.text}")
            return
    body.emit(f"{found.text} = {value.text}")


def address(body: Body, node: Node) -> Value:
    """The operator &."""
    found, facts = place(body, node), body.facts
    kind = Pointer(found.type, ("address", body.key(node)))
    if found.is_passing:
        facts.add(("from", kind.cell), "passing")
    if isinstance(found.type, Struct):
        if found.variable:
            load(body, found)
        if found.within and found.within[0].form == "object":
            return found.within[0]
        if not found.within or pointers.form_of(facts, kind) == "object":
            return Value(found.text, kind, "object")
    if found.within:
        return pointers.moved(body, *found.within)
    variable = body.meaning(node.name) if isinstance(node, c_ast.ID) else None
    if not isinstance(variable, Variable) or isinstance(found.type, Array):
        raise Refusal("the address of this is not converted")
    facts.add(variable.key, "boxed")
    return Value(variable.name, kind, "list")
