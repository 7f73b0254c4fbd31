"""What starts a converted lab, and what libfl and liby supply where a lab has none."""

from pyacc._convert.c.code import access, classic, pointers
from pyacc._convert.c.code.body import Body
from pyacc._convert.c.code.formats import text_value
from pyacc._convert.c.model import values
from pyacc._convert.c.model.program import Function, Variable
from pyacc._convert.c.model.types import INT, Pointer, Refusal, is_string
from pyacc._convert.c.model.values import Value

_ENOUGH_DEPTH = 100_000
_FEW_FUNCTIONS = 200  # more may call each other too deeply without any recursion


def _is_read(body: Body, parameter: Variable) -> bool:
    return body.facts.has(parameter.key, "read outside its loops")


def reads_message(body: Body) -> bool:
    own = body.meaning("yyerror")
    return not isinstance(own, Function) or any(
        _is_read(body, p) for p in own.parameters
    )


def error_handler(body: Body) -> list[str]:
    own = body.meaning("yyerror")
    if own is False:
        return ["def yyerror(message):", "    print(message, file=sys.stderr)", ""]
    if not isinstance(own, Function) or own.name == "yyerror":
        return []
    given = [
        _argument(body, p, None if n else text_value("message"))
        for n, p in enumerate(own.parameters)
    ]
    return ["def yyerror(message):", f"    {own.name}({', '.join(given)})", ""]


def _argument(body: Body, parameter: Variable, value: Value | None) -> str:
    if not _is_read(body, parameter):
        return pointers.zero(body, parameter.type)
    if value is None:
        raise Refusal(f"nothing gives {parameter.name} a value")
    return access.prepared(body, value, parameter.type, parameter.key)


def script(body: Body, is_single_call: bool) -> list[str]:
    program, main = body.program, body.meaning("main")
    body.emit("use_bytes()")
    if classic.reads_by_hand(body):
        body.emit("stdin()")
    functions = [
        m
        for m in (*program.globals.values(), *body.unit.statics.values())
        if isinstance(m, Function)
    ]
    if len(functions) > _FEW_FUNCTIONS or any(
        body.facts.has(("does", f.key), ("does", f.key)) for f in functions
    ):
        body.emit(f"sys.setrecursionlimit({_ENOUGH_DEPTH:_})")
    if isinstance(main, Function):
        body.emit(f"sys.exit({main.name}({', '.join(_command_line(body, main))}))")
    elif program.lab.has_grammar:
        body.emit("sys.exit(yyparse())")
    elif is_single_call:
        body.emit("yylex()")
    else:
        body.emit_block("while yylex():", [])
    return ['if __name__ == "__main__":', *(f"    {line}" for line in body.lines)]


def _command_line(body: Body, main: Function) -> list[str]:
    given: list[Value | None] = [values.length("len(sys.argv)", INT), None, None]
    kind = main.parameters[1].type if len(main.parameters) > 1 else None
    if isinstance(kind, Pointer) and is_string(kind.target):
        body.facts.add(("from", getattr(kind.target, "cell", None)), "null")
        word = pointers.convert(body, text_value("word"), kind.target).text
        words = "arguments()" if word == "word" else f"({word} for word in arguments())"
        given[1] = Value(f"[*{words}, None]", Pointer(kind.target), "list")
    return [
        _argument(body, p, value)
        for p, value in zip(main.parameters, given, strict=False)
    ]
