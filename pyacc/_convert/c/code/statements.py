"""Statements. One that cannot be translated stays as a marked comment."""

from collections.abc import Collection

from pycparser import c_ast

from pyacc._convert.c.code import access, classic, flow, pointers, semantics
from pyacc._convert.c.code.body import Body, Loop, Match, Rule, has_code
from pyacc._convert.c.code.loops import emit_loop, emit_switch
from pyacc._convert.c.code.variables import declare_local
from pyacc._convert.c.model import values
from pyacc._convert.c.model.program import Function
from pyacc._convert.c.model.types import INT, VOID, Array, Refusal
from pyacc._convert.c.model.values import Value
from pyacc._convert.c.reading.syntax import Node, walk


def emit_statement(body: Body, node: Node, idle: Collection[Node] = ()) -> None:
    """`idle` has the breaks that need no code."""
    start = body.piece.start(node)
    body.keep_comments(start)
    before = len(body.lines), len(body.scopes), len(body.loops)
    try:
        _statement(body, node, idle)
    except Refusal as refusal:
        del body.lines[before[0] :], body.scopes[before[1] :], body.loops[before[2] :]
        body.later = None
        body.leave(refusal, start, body.piece.end(start))
        if isinstance(body.owner, Rule):  # say nothing more about what it may have set
            body.known.setdefault(semantics.RESULT, VOID)
        for inner in walk(node):
            target = getattr(inner, "lvalue", None)
            if isinstance(target, c_ast.ID) and inner.op == "=":
                body.facts.add(getattr(body.meaning(target.name), "key", None), "given")
    else:
        end = body.piece.end(start) if not hasattr(node, "stmt") else 0
        following = (
            body.piece.words[end].comments if end < len(body.piece.words) else ()
        )
        if end and following and all(comment.follows_code for comment in following):
            body.keep_comments(end)


def _statement(body: Body, node: Node, idle: Collection[Node]) -> None:
    match node:
        case c_ast.Compound():
            body.scopes.append({})
            for item in flow.reached(flow.items_of(node)):
                emit_statement(body, item, idle)
            body.keep_comments(body.piece.end(body.piece.start(node)) - 1)
            body.scopes.pop()
        case c_ast.Decl() | c_ast.Typedef():
            declare_local(body, node)
        case c_ast.DeclList():
            for declaration in node.decls:
                declare_local(body, declaration)
        case c_ast.If():
            _if(body, node, idle)
        case c_ast.For() | c_ast.While() | c_ast.DoWhile():
            emit_loop(body, node, emit_statement)
        case c_ast.Switch():
            emit_switch(body, node, emit_statement)
        case c_ast.Return():
            _return(body, node)
        case c_ast.Break() if node in idle:
            pass
        case c_ast.Break() if not body.loops and not isinstance(body.owner, Function):
            if isinstance(body.owner, Rule):
                semantics.leave_action(body)
            body.emit("return")
        case c_ast.Break() if body.loops:
            body.emit("break")
        case c_ast.Continue():
            _continue(body)
        case c_ast.EmptyStatement() | c_ast.Pragma():
            pass
        case c_ast.Goto() | c_ast.Label():
            raise Refusal("goto is not converted")
        case c_ast.Case() | c_ast.Default() | c_ast.Break():
            raise Refusal("this does not stand directly in a switch")
        case _:
            _expression(body, node)


def _expression(body: Body, node: Node) -> None:
    """The step of `i++` may wait for the end, if nothing looks at i before."""
    is_simple = not any(
        isinstance(inner, c_ast.TernaryOp)
        or getattr(inner, "op", "") in ("&&", "||")
        or (isinstance(inner, c_ast.FuncCall) and _may_look(body, inner))
        or (isinstance(inner, c_ast.ExprList) and not _is_arguments(node, inner))
        for inner in walk(node)
    )
    steps = body.later = [] if is_simple else None
    body.discard(node)
    body.later = None
    for step in steps or ():
        step()


def _may_look(body: Body, call: Node) -> bool:
    name = getattr(call.name, "name", "")
    return body.meaning(name) is not False or name in ("yylex", "yyparse", "exit")


def _is_arguments(root: Node, items: Node) -> bool:
    return any(getattr(inner, "args", None) is items for inner in walk(root))


def _if(body: Body, node: Node, idle: Collection[Node]) -> None:
    """A chain of `else if` is read in a loop, as it may be long."""
    word, outcomes = "if", []
    test = values.truth(body.value(node.cond))
    while True:
        with body.apart() as lines:
            emit_statement(body, node.iftrue, idle)
            outcomes += [body.known] * (not flow.leaves(node.iftrue))
        body.emit_block(f"{word} {test.text}:", lines)
        word, node = "elif", node.iffalse
        if not isinstance(node, c_ast.If):
            break
        try:
            with body.apart() as lines:
                test = values.truth(body.value(node.cond))
        except Refusal:
            break
        if lines:
            break
    with body.apart() as lines:
        if node:
            emit_statement(body, node, idle)
        outcomes += [body.known] * (not flow.leaves(node))
    if has_code(lines) or any(line.startswith("# TODO") for line in lines):
        body.emit_block("else:", lines)
    if outcomes:
        body.known = dict(set.intersection(*(set(known.items()) for known in outcomes)))


def _continue(body: Body) -> None:
    loop: Loop | None = next((e for e in body.loops[::-1] if e.kind != "switch"), None)
    if loop is None and isinstance(body.owner, Match):
        body.emit("return")  # flex's own loop goes on
        return
    if loop is None or loop.kind != "loop":
        raise Refusal("this continue is not converted")
    loop.before_continue()
    body.emit("continue")


def _return(body: Body, node: Node) -> None:
    owner = body.owner
    is_scanner = isinstance(owner, Match) or getattr(owner, "name", "") == "yylex"
    is_call = isinstance(node.expr, c_ast.FuncCall)
    is_unheard = is_call and getattr(owner, "name", "") == "yyerror"
    if isinstance(owner, Function) and (
        owner.result == VOID or not node.expr or is_unheard
    ):
        if node.expr:
            body.discard(node.expr)
        body.emit("return")
        return
    if not node.expr and is_scanner:
        raise Refusal("this returns no token", "write return 0 to end the input")
    value = body.value(node.expr) if node.expr else values.any_of(INT, "0")
    if is_scanner:
        classic.return_token(body, value)
    elif isinstance(value.type, Array) and pointers.is_passing(body.facts, value):
        raise Refusal(
            "this returns a local array, which C soon reuses", "make it static"
        )
    elif isinstance(owner, Function):
        body.emit(f"return {access.prepared(body, value, owner.result, owner.key)}")
    else:
        _end_parse(body, value if value.form == "bool" else values.to_int(value, INT))


def _end_parse(body: Body, result: Value) -> None:
    """In an action of the grammar, `return` leaves yyparse."""
    is_used = body.facts.has("yyparse", "is used")
    if is_used and not 0 <= result.low <= result.high <= 1:
        raise Refusal("here yyparse returns only 0 or 1, and its result is used")
    if result.constant is None and (is_used or body.effects.calls):
        body.emit_block(f"if {result.text}:", ["YYABORT"])
    body.emit("YYABORT" if result.constant else "YYACCEPT")
