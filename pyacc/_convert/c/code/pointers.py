"""Pointers, arrays and structs, each in the plainest form that its uses allow.

Pointers that are ever assigned to each other share a form. It is a `str` or the struct
itself, until some code writes through one of them or indexes it, which takes a list, or
keeps a place in the middle, which takes a runtime Pointer.
"""

from dataclasses import replace

from pyacc._convert.c.code.body import Body, Match
from pyacc._convert.c.model import values
from pyacc._convert.c.model.arithmetic import calculate
from pyacc._convert.c.model.facts import Facts, Key
from pyacc._convert.c.model.types import (
    BOOL,
    CHAR,
    SIZE,
    VOID,
    Array,
    Int,
    Opaque,
    Pointer,
    Real,
    Refusal,
    Struct,
    Type,
    name_of,
    size_of,
)
from pyacc._convert.c.model.values import PRODUCT, Form, Value, number

NULL = Value("None", Pointer(VOID), "null")
_MAX_ITEMS = 50_000_000


def need(facts: Facts, kind: Type, form: Form) -> None:
    if isinstance(kind, Pointer | Array) and kind.cell:
        facts.add(("shares", kind.cell), form)


def form_of(facts: Facts, kind: Pointer | Array) -> Form:
    if isinstance(kind.target, Opaque):
        return "object"
    if isinstance(kind, Pointer) and facts.has(("shares", kind.cell), "pointer"):
        return "pointer"
    if not any(facts.has(("shares", kind.cell), form) for form in ("list", "pointer")):
        if kind.target == CHAR:
            return "text"
        if isinstance(kind, Pointer) and isinstance(kind.target, Struct):
            return "object"
    return "list"


def held(facts: Facts, kind: Type, text: str) -> Value:
    """What a variable of this type holds."""
    if isinstance(kind, Int | Real):
        return values.any_of(kind, text)
    is_pointer = isinstance(kind, Pointer | Array)
    return Value(text, kind, form_of(facts, kind) if is_pointer else "object")  # type: ignore[arg-type]


def cell_of(value: Value) -> Key:
    return getattr(value.type, "cell", None)


def may_come_from(facts: Facts, value: Value, source: str) -> bool:
    return facts.has(("from", cell_of(value)), source)


def is_passing(facts: Facts, value: Value) -> bool:
    return may_come_from(facts, value, "passing")


def will_write(facts: Facts, value: Value) -> None:
    need(facts, value.type, "list")
    if cell_of(value):
        facts.add(("into", cell_of(value)), "written")
    if value.form not in ("list", "pointer"):
        raise Refusal("this writes to a string that cannot be changed")


def is_null(value: Value) -> bool:
    return value.form == "null" or value.constant == 0


def convert(body: Body, value: Value, kind: Type) -> Value:
    """As an assignment, a cast or a call does. A struct is not yet copied."""
    is_number = isinstance(value.type, Int | Real)
    if isinstance(kind, Int) and (is_number or kind == BOOL):
        return values.to_int(value, kind)
    if isinstance(kind, Real) and is_number:
        return values.to_real(value, kind)
    if isinstance(kind, Struct | Opaque) and value.type == kind != VOID:
        return value
    if isinstance(kind, Pointer) and is_null(value):
        body.facts.add(("from", kind.cell), "null")
        return NULL
    if isinstance(kind, Pointer) and value.form == "fresh":
        return value if kind.target == VOID else _allocate(body, value, kind)
    if isinstance(kind, Pointer) and getattr(value.type, "target", None) == kind.target:
        return _flow(body.facts, value, kind)
    raise Refusal(f"{name_of(value.type)} is used as {name_of(kind)}")


def _flow(facts: Facts, value: Value, kind: Pointer) -> Value:
    source = value.type
    assert isinstance(source, Pointer | Array)
    _link(facts, source, kind)
    if isinstance(source, Array) and facts.has(("shares", source.cell), "assigned"):
        need(facts, source, "list")  # the pointer must see the change
    if value.form in ("list", "pointer"):
        need(facts, kind, value.form)
    return replace(in_form(facts, value, form_of(facts, kind)), type=kind)


def _link(facts: Facts, source: Type, target: Type, both_ways: bool = False) -> None:
    if isinstance(source, Pointer | Array) and isinstance(target, Pointer | Array):
        for one, other in [(source, target), (target, source)][: 1 + both_ways]:
            if one.cell and other.cell:
                facts.add(("shares", one.cell), ("shares", other.cell))
                facts.add(("shares", other.cell), ("shares", one.cell))
                facts.add(("into", one.cell), ("into", other.cell))
                facts.add(("from", other.cell), ("from", one.cell))
        _link(facts, source.target, target.target, True)


def in_form(facts: Facts, value: Value, form: Form) -> Value:
    if value.form in (form, "null") or form in ("text", "object"):
        return value
    if value.form == "object":
        need(facts, value.type, "pointer")
        raise Refusal("a pointer to a single struct is used as one into an array")
    text = f"buffer_of({value.text})" if value.form == "text" else value.text
    if form == "pointer":
        text = f"Pointer({text})"
    if value.form == "text" and may_come_from(facts, value, "null"):
        raise Refusal("this string may be NULL where it must be changed in place")
    return Value(text, value.type, form)


def _allocate(body: Body, fresh: Value, kind: Pointer) -> Value:
    size, *old = fresh.operands
    each = size_of(kind.target)

    def as_found(zeros: str) -> str:
        """What glibc hands out for the first time is zero."""
        if fresh.operator == "malloc" and body.facts.has("memory", "is used again"):
            return unset(body.facts, kind.target, zeros, "malloc's memory")
        return zeros

    if isinstance(kind.target, Pointer):
        body.facts.add(("from", kind.target.cell), "null")
    if isinstance(kind.target, Struct) and size.high <= each and not old:
        one = zero(body, kind.target)
        if form_of(body.facts, kind) == "object":
            return Value(as_found(one), kind, "object")
        text = f"[{one}]"
    else:
        need(body.facts, kind, "list")
        text = repeated(body, kind.target, _count(size, each).at(PRODUCT + 1))
    if old:
        before = convert(body, old[0], kind)
        if before.form == "pointer":
            raise Refusal("realloc is not converted for a pointer that moves")
        text = f"realloc({before.text}, {text})"
    text = as_found(guarded(body.facts, kind, text))
    return in_form(body.facts, Value(text, kind, "list"), form_of(body.facts, kind))


def _count(size: Value, each: int) -> Value:
    """How many items fill so many bytes."""
    if each == 1:
        return size
    if size.operator == "*":
        for one, other in (size.operands, size.operands[::-1]):
            if one.constant == each:
                return other
    if size.constant is not None:
        return values.integer(max(1, size.constant // each))
    return calculate(size, "/", values.integer(each, SIZE))


def zero(body: Body, kind: Type) -> str:
    match kind:
        case Int():
            return {CHAR: r'"\0"', BOOL: "False"}.get(kind, "0")
        case Real():
            return "0.0"
        case Struct(name, fields) if fields:
            return f"{name}()"
        case Array(target, length) if length is not None or kind.spelt:
            if (length or 0) * size_of(target) > _MAX_ITEMS * 8:
                raise Refusal("this array is too large")
            if form_of(body.facts, kind) == "text":
                return '""'
            items = repeated(body, target, kind.spelt or str(length))
            return guarded(body.facts, kind, items)
        case Pointer() | Opaque("YY_BUFFER_STATE"):
            body.facts.add(("from", getattr(kind, "cell", 0)), "null")
            return "None"
    raise Refusal(f"a variable of type {name_of(kind)} is not converted")


def unset(facts: Facts, kind: Type, zeros: str, name: str) -> str:
    """Not for what is copied whole, as C may do before all its parts are set."""
    return zeros if _is_copied(facts, kind) else f'unset({zeros}, "{name}")'


def _is_copied(facts: Facts, kind: Type) -> bool:
    if isinstance(kind, Struct):
        parts = (_is_copied(facts, each) for each in kind.fields.values())
        return facts.has(kind.name, "copied") or any(parts)
    return isinstance(kind, Array) and _is_copied(facts, kind.target)


def guarded(facts: Facts, kind: Pointer | Array, items: str) -> str:
    """Python would take a negative index in silence."""
    is_at_risk = facts.has(("shares", kind.cell), "negative index")
    return f"Array({items})" if is_at_risk else items


def note_index(facts: Facts, kind: Pointer | Array, index: Value) -> None:
    if index.low < 0 and kind.cell:
        facts.add(("shares", kind.cell), "negative index")


def is_mutable(facts: Facts, kind: Type) -> bool:
    is_list = isinstance(kind, Array) and form_of(facts, kind) == "list"
    return is_list or isinstance(kind, Struct)


def repeated(body: Body, kind: Type, count: str) -> str:
    if is_mutable(body.facts, kind):
        return f"[{zero(body, kind)} for _ in range({count})]"
    return f"[{zero(body, kind)}] * {count}"


def copied(facts: Facts, kind: Type, text: str, depth: int = 0) -> str:
    if isinstance(kind, Struct):
        facts.add(kind.name, "copied")
        return f"{kind.name}().assign({text})"
    if not isinstance(kind, Array) or not is_mutable(facts, kind):
        return text
    item = "item" + "_" * depth
    each = copied(facts, kind.target, item, depth + 1)
    return f"list({text})" if each == item else f"[{each} for {item} in {text}]"


def string(body: Body, value: Value) -> Value:
    """What a pointer to char points to, as a str."""
    if getattr(value.type, "target", None) != CHAR or value.form == "null":
        raise Refusal(f"{name_of(value.type)} is used as a string")
    if value.form == "text":
        return until_nul(value) if _may_have_nul(body, value) else value
    body.effects.reads.add(("items", "char"))
    return Value(f"text_of({value.text})", value.type, "text")


def until_nul(text: Value) -> Value:
    return Value(f"until_nul({text.text})", text.type, "text")


def _may_have_nul(body: Body, value: Value) -> bool:
    """Of the strings that are held as a str, only a match can."""
    if not may_come_from(body.facts, value, "yytext"):
        return False
    if body.facts.has("yytext", "may be emptied"):
        return True
    if isinstance(body.owner, Match) and not body.facts.has("yymore", "called"):
        return body.owner.has_nul
    return body.program.lab.matches_nul


def moved(body: Body, value: Value, offset: Value) -> Value:
    """A pointer plus an integer."""
    kind, offset = value.type, number(offset)
    assert isinstance(kind, Pointer | Array)
    if isinstance(kind, Array):
        need(body.facts, kind, "list")
    kind = Pointer(kind.target, kind.cell)
    if value.form == "text" and offset.high >= 0:
        is_sure = offset.constant is not None
        text = f"{value.at(values.ATOM)}[{offset.text}:]"
        return Value(
            text if is_sure else f"text_from({value.text}, {offset.text})", kind, "text"
        )
    need(body.facts, kind, "list")
    if value.form not in ("list", "pointer"):
        raise Refusal("this arithmetic on a pointer is not converted")
    note_index(body.facts, kind, offset)
    return Value(f"Pointer({value.text}, {offset.text})", kind, "pointer")


def relate(body: Body, left: Value, operator: str, right: Value) -> Value:
    """Compare or subtract two pointers."""
    sameness = {"==": "is", "!=": "is not"}.get(operator)
    if sameness and (is_null(left) or is_null(right)):
        return values.comparison(right if is_null(left) else left, sameness, NULL)
    if getattr(left.type, "target", 0) != getattr(right.type, "target", 1):
        raise Refusal(f"{name_of(left.type)} is compared with {name_of(right.type)}")
    if left.literal is not None or right.literal is not None:
        raise Refusal("this compares addresses, not texts", "use strcmp in the C")
    _link(body.facts, left.type, right.type)
    if sameness and left.form == right.form != "text" and left.form != "pointer":
        return values.comparison(left, sameness, right)
    for side in left, right:
        need(body.facts, side.type, "list")
    if not {left.form, right.form} <= {"list", "pointer"}:
        raise Refusal("these addresses cannot be compared")
    left, right = (in_form(body.facts, side, "pointer") for side in (left, right))
    if sameness:
        return values.comparison(left, operator, right)
    left, right = (
        values.length(f"{side.at(values.ATOM)}.index", Int(64))
        for side in (left, right)
    )
    return calculate(left, operator, right)
