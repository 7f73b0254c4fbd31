"""Types as they are declared, the classes of structs, and initial values."""

import re
from dataclasses import replace

from pycparser import c_ast

from pyacc._convert.c.code import access, places, pointers
from pyacc._convert.c.code.body import Body
from pyacc._convert.c.model import values
from pyacc._convert.c.model.facts import Key
from pyacc._convert.c.model.types import (
    BOOL,
    BUFFER,
    CHAR,
    DOUBLE,
    FILE,
    FLOAT,
    INT,
    LONG,
    SIZE,
    VOID,
    Array,
    Int,
    Pointer,
    Refusal,
    Struct,
    Type,
    Union,
)
from pyacc._convert.c.model.values import PRODUCT, Value
from pyacc._convert.c.reading.syntax import Node

_NAMED: dict[str, Type] = {
    **{"void": VOID, "FILE": FILE, "YY_BUFFER_STATE": BUFFER},
    **{"float": FLOAT, "double": DOUBLE, "bool": BOOL, "_Bool": BOOL},
    **{"size_t": SIZE, "yy_size_t": SIZE, "ssize_t": LONG},
    **{f"int{bits}_t": Int(bits) for bits in (8, 16, 32, 64)},
    **{f"uint{bits}_t": Int(bits, False) for bits in (8, 16, 32, 64)},
}
_INTEGER_WORDS = {"signed", "unsigned", "char", "short", "int", "long"}


def type_of(body: Body, node: Node, alias: str = "", depth: int = 0) -> Type:
    """`alias` is the name that a typedef is giving it."""
    match node:
        case c_ast.Decl() | c_ast.Typename() | c_ast.TypeDecl() | c_ast.Typedef():
            return type_of(body, node.type, alias, depth)
        case c_ast.IdentifierType():
            return _named(body, node.names)
        case c_ast.PtrDecl() | c_ast.ArrayDecl():
            target, cell = type_of(body, node.type, alias, depth + 1), _cell(
                body, node, depth
            )
            if isinstance(node, c_ast.PtrDecl):
                return Pointer(target, cell)
            if node.dim is None:
                return Array(target, None, cell)
            length = values.number(body.value(node.dim))
            if length.constant is None and (depth or not body.owner):
                raise Refusal("an array whose length varies is not converted here")
            return Array(target, length.constant, cell, length.at(PRODUCT + 1))
        case c_ast.Struct():
            return _struct(body, node, alias)
        case c_ast.Enum():
            return _enum(body, node)
        case c_ast.Union() if alias == "YYSTYPE" and node.decls:
            return union_of(body, node.decls)
        case c_ast.Union():
            raise Refusal("a union is not converted, but for %union")
    raise Refusal("a pointer to a function is not converted")


def _cell(body: Body, node: Node, depth: int) -> Key:
    inner = node
    while not isinstance(inner, c_ast.TypeDecl):
        inner = inner.type
    return body.key(inner if inner.declname else node), depth


def _named(body: Body, names: list[str]) -> Type:
    if set(names) <= _INTEGER_WORDS:
        sizes = {"char": 8, "short": 16, "long": 64}
        return Int(
            next((sizes[n] for n in names if n in sizes), 32), "unsigned" not in names
        )
    name = " ".join(names)
    if name == "YYSTYPE":
        return body.unit.value_type
    kind = body.program.typedefs.get(name) or _NAMED.get(name)
    if kind is None:
        is_refused = body.program.globals.get(name, False) is None
        raise Refusal("" if is_refused else f"the type {name} is not converted")
    return kind


def _fields(body: Body, declarations: list[Node]) -> dict[str, Type]:
    if any(not getattr(each, "name", None) or each.bitsize for each in declarations):
        raise Refusal("a bit field, or a member with no name, is not converted")
    return {each.name: type_of(body, each) for each in declarations}


def union_of(body: Body, declarations: list[Node]) -> Union:
    """Members of one type are one."""
    fields = _fields(body, declarations)
    first: dict[Type, Type] = {}
    return Union({name: first.setdefault(kind, kind) for name, kind in fields.items()})


def _struct(body: Body, node: Node, alias: str) -> Struct:
    program = body.program
    key = node.name or alias or body.key(node)
    if key not in program.structs:
        words = re.split(r"[_$]", alias.removesuffix("_t") or node.name or "record")
        name = "".join(word[:1].upper() + word[1:] for word in words) or "Record"
        name = "Value" if name.startswith("YY") else name
        program.structs[key] = Struct(program.global_name(name))
    struct = program.structs[key]
    if node.decls is None:
        return struct
    fields = _fields(body, node.decls)
    if struct.fields and struct.fields != fields:
        raise Refusal(f"struct {node.name or alias} is defined in two ways")
    if not struct.fields:
        lines = _class(body, struct, fields)
        struct.fields, body.unit.early[struct.name] = fields, lines
    return struct


def _class(body: Body, struct: Struct, fields: dict[str, Type]) -> list[str]:
    named = {places.field_name(name): kind for name, kind in fields.items()}
    lines = [f"class {struct.name}:", "    def __init__(self):"]
    lines += [
        f"        self.{n} = {pointers.zero(body, kind)}" for n, kind in named.items()
    ]
    if not fields:
        raise Refusal("a struct with no fields is not converted")
    if body.facts.has(struct.name, "is filled"):
        lines += ["    def fill(self, **fields):", "        vars(self).update(fields)"]
        lines += ["        return self"]
    if body.facts.has(struct.name, "copied"):
        lines.append("    def assign(self, other):")
        for name, kind in named.items():
            copy = pointers.copied(body.facts, kind, f"other.{name}")
            if isinstance(kind, Struct):
                lines.append(f"        self.{name}.assign(other.{name})")
            else:
                part = "[:]" * pointers.is_mutable(body.facts, kind)
                lines.append(f"        self.{name}{part} = {copy}")
        lines.append("        return self")
    return lines


def _enum(body: Body, node: Node) -> Type:
    """gcc makes it unsigned if it can."""
    program, key = body.program, node.name or str(body.key(node))
    if node.values is None or key in program.tags:
        return program.tags.get(key, INT)
    number, kind = -1, Int(32, False)
    for each in node.values.enumerators:
        given = (
            values.number(body.value(each.value)).constant if each.value else number + 1
        )
        if given is None:
            raise Refusal(f"the value of {each.name} is not constant")
        number, kind = given, INT if given < 0 else kind
        scope = body.scopes[-1] if body.owner else body.unit.statics
        name = program.define(body.unit, each.name, str(number))
        scope[each.name] = values.integer(number, text=name)
        if not body.owner:
            program.globals.setdefault(each.name, scope[each.name])
    program.tags[key] = kind
    return kind


def variable_type(body: Body, node: Node) -> Type:
    """With the length that its initial value gives an array."""
    kind = type_of(body, node)
    if isinstance(kind, Array) and kind.length is None and node.init:
        if isinstance(node.init, c_ast.InitList):
            return replace(kind, length=len(node.init.exprs))
        return replace(kind, length=len(body.value(node.init).literal or "") + 1)
    if kind == Pointer(VOID):
        raise Refusal("a pointer to void is not converted")
    return kind


def initial(body: Body, kind: Type, node: Node | None, key: Key) -> str:
    if node is None:
        return pointers.zero(body, kind)
    if not isinstance(node, c_ast.InitList):
        value = body.value(node)
        if isinstance(kind, Array):
            return _initial_string(body, kind, value)
        return access.prepared(body, value, kind, key)
    before = len(body.lines)
    with body.watching() as effects:
        text = _initial_parts(body, kind, node, key)
    if len(body.lines) > before and effects.ever("writes") and len(node.exprs) > 1:
        raise Refusal("an initial value whose parts change something is not converted")
    return text


def _initial_parts(body: Body, kind: Type, node: Node, key: Key) -> str:
    parts = node.exprs
    named = [part for part in parts if isinstance(part, c_ast.NamedInitializer)]
    names = [getattr(each, "name", "") for part in named for each in part.name]
    fields = kind.fields if isinstance(kind, Struct) else {}
    if named and not (
        len(names) == len(named) == len(parts) and {*names} <= fields.keys()
    ):
        raise Refusal("these designators are not converted")
    if not parts or [getattr(part, "value", 0) for part in parts] in (["0"], ["'\\0'"]):
        return pointers.zero(body, kind)
    if isinstance(kind, Struct) and len(parts) <= len(kind.fields):
        body.facts.add(kind.name, "is filled")
        given = [
            f"{places.field_name(name)}={initial(body, fields[name], part, ('field', name))}"
            for name, part in zip(
                names or fields, [p.expr for p in named] or parts, strict=False
            )
        ]
        return f"{kind.name}().fill({', '.join(given)})"
    if isinstance(kind, Array) and len(parts) <= (kind.length or 0):
        if kind.target == CHAR and getattr(parts[0], "type", None) == "string":
            return initial(body, kind, parts[0], key)
        return _initial_array(body, kind, parts)
    raise Refusal("this initial value does not fit its variable")


def _initial_array(body: Body, kind: Array, parts: list[Node]) -> str:
    pointers.need(body.facts, kind, "list")
    key = places.item(body, Value("", kind, "list"), values.integer(0)).key
    text = f"[{', '.join(initial(body, kind.target, part, key) for part in parts)}]"
    rest = (kind.length or 0) - len(parts)
    if rest:
        text += f" + {pointers.repeated(body, kind.target, str(rest))}"
    return pointers.guarded(body.facts, kind, text)


def _initial_string(body: Body, kind: Array, value: Value) -> str:
    if kind.target != CHAR or value.form != "text" or value.literal is None:
        raise Refusal("this initial value does not fit its array")
    if pointers.form_of(body.facts, kind) == "text":
        if len(value.literal) + 1 != kind.length:  # the rest may be read too
            body.facts.add(("shares", kind.cell), "assigned")
        return value.text
    items = f"buffer_of({value.text}, {kind.spelt or kind.length})"
    return pointers.guarded(body.facts, kind, items)
