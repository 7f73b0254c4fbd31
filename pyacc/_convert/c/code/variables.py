"""Declarations inside a function or an action."""

from pycparser import c_ast

from pyacc._convert.c.code import access, classic, places, pointers
from pyacc._convert.c.code.body import Body
from pyacc._convert.c.code.declarations import initial, type_of, variable_type
from pyacc._convert.c.model.program import Variable
from pyacc._convert.c.model.types import Array, Refusal, Struct, Type, name_of
from pyacc._convert.c.reading.syntax import Node


def declare_local(body: Body, node: Node) -> None:
    if isinstance(node, c_ast.Typedef):
        body.program.typedefs[node.name] = type_of(body, node, node.name)
    elif isinstance(node.type, c_ast.FuncDecl):
        body.unit.prototypes.add(node.name)
    elif node.name is None:
        type_of(body, node)
    elif "extern" in node.storage:
        check_extern(body, node.name, type_of(body, node))
    else:
        body.scopes[-1][node.name] = None
        _define(body, node, variable_type(body, node))


def check_extern(body: Body, name: str, kind: Type) -> None:
    """A declaration in one file is not checked against the definition in another."""
    defined = body.program.globals.get(name)
    real = defined.type if isinstance(defined, Variable) else classic.DECLARED.get(name)
    if isinstance(kind, Array) and isinstance(real, Array):
        kind, real = kind.target, real.target
    if real and kind != real and name != "yyleng":
        raise Refusal(
            f"{name} is declared here as {name_of(kind)}, but is {name_of(real)}"
        )


def _define(body: Body, node: Node, kind: Type) -> None:
    is_static, key = "static" in node.storage, (body.key(node), node.name)
    name = body.program.made.get(key) or _name(body, node.name, is_static)
    if is_static:
        body.program.made[key] = name  # a case that is fallen into is translated twice
    variable = Variable(name, kind, key, is_static, is_set=is_static)
    if not is_static:
        body.local_keys.add(key)
    body.scopes[-1][node.name] = variable
    body.known.pop(key, None)
    is_boxed = body.facts.has(key, "boxed")
    is_plain = not (is_static or is_boxed or isinstance(kind, Array | Struct))
    if is_plain and node.init and not isinstance(node.init, c_ast.InitList):
        body.facts.add(key, "given")
        place = places.variable_place(body.facts, variable)
        access.store(body, place, body.value(node.init))
        return
    if is_static:
        body.unit.early[name] = [definition(body, variable, node.init)]
    elif node.init:
        body.emit(definition(body, variable, node.init))
    elif is_boxed or pointers.is_mutable(body.facts, kind):
        zeros = pointers.zero(body, kind)
        zeros = f"[{zeros}]" if is_boxed else zeros
        body.emit(f"{name} = {pointers.unset(body.facts, kind, zeros, name)}")
    elif body.facts.has(key, "needs a start"):
        body.emit(f"{name} = UNSET")
    variable.is_set |= bool(node.init)


def _name(body: Body, wanted: str, is_static: bool) -> str:
    if is_static:
        return body.program.global_name(wanted)
    # That of a variable whose block has ended is free again.
    living = {
        getattr(each, "name", "") for scope in body.scopes for each in scope.values()
    }
    name = body.last_names.get(wanted, "")
    if not name or name in living:
        name = body.last_names[wanted] = body.local_name(wanted)
    return name


def definition(body: Body, variable: Variable, init: Node | None) -> str:
    """A variable whose address is taken lives in a list of one."""
    key = places.variable_place(body.facts, variable).key
    text = initial(body, variable.type, init, key)
    return f"{variable.name} = {text if key == variable.key else f'[{text}]'}"
