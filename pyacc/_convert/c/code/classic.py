"""The names that flex, Bison and the standard headers give a lab, and its tokens."""

from dataclasses import replace

from pyacc._convert.c.code import pointers, semantics
from pyacc._convert.c.code.body import Body, Match
from pyacc._convert.c.model import values
from pyacc._convert.c.model.facts import Facts
from pyacc._convert.c.model.program import Variable, is_reserved
from pyacc._convert.c.model.types import (
    BUFFER,
    CHAR,
    DOUBLE,
    FILE,
    INT,
    LONG,
    Int,
    Pointer,
    Refusal,
    Type,
)
from pyacc._convert.c.model.values import ATOM, OR, Value, any_of, integer, number
from pyacc._convert.c.reading.literals import quote
from pyacc._convert.c.reading.syntax import Node

A_FILE = Pointer(FILE)
# A lab may declare these again, with these types.
DECLARED: dict[str, Type] = {
    "yytext": Pointer(CHAR),
    **dict.fromkeys(("yyin", "yyout"), A_FILE),
    **dict.fromkeys(("yyleng", "yylineno", "yynerrs", "yychar", "yydebug"), INT),
}
_CONSTANTS = {
    "NULL": pointers.NULL,
    "true": replace(values.boolean("True"), low=1),
    "false": values.boolean("False"),
    "EOF": integer(-1),
    "YYEMPTY": integer(-2),
    "EXIT_FAILURE": integer(1),
    **dict.fromkeys(("EXIT_SUCCESS", "YY_NULL", "YYEOF"), integer(0)),
    "BUFSIZ": integer(8192),
    "YY_BUF_SIZE": integer(16384),
    "INT_MAX": integer(INT.most),
    "INT_MIN": integer(INT.least),
    "UINT_MAX": integer(2**32 - 1, Int(32, False)),
    **dict.fromkeys(("LONG_MAX", "LLONG_MAX"), integer(LONG.most, LONG)),
    **dict.fromkeys(("LONG_MIN", "LLONG_MIN"), integer(LONG.least, LONG)),
    "M_PI": Value("math.pi", DOUBLE, "real"),
    "M_E": Value("math.e", DOUBLE, "real"),
    "stdout": Value("sys.stdout", A_FILE, "object"),
    "stderr": Value("sys.stderr", A_FILE, "object"),
}


def name(body: Body, wanted: str) -> Variable | Value:
    lab = body.program.lab
    if wanted in lab.tokens:
        code = lab.tokens[wanted].number
        text = f"TOKEN_NUMBERS[{quote(lab.tokens[wanted].type)}]" if code else "0"
        return replace(integer(code, text=text), token=wanted)
    if wanted in lab.conditions:
        return replace(integer(lab.conditions.index(wanted)), operator="condition")
    if wanted in _CONSTANTS:
        return _CONSTANTS[wanted]
    if wanted == "stdin":
        return stdin(body)
    if lab.has_grammar and wanted == "yychar":
        return any_of(INT, "token_number(yychar)")
    if lab.has_grammar and wanted == "yynerrs":
        if earlier := _earlier_errors(body):
            return replace(any_of(INT, f"{earlier} + yynerrs"), binding=values.SUM)
        return any_of(INT, wanted)
    if lab.has_scanner and (found := _of_the_scanner(body, wanted)):
        return found
    if wanted == "yydebug":
        raise Refusal("Bison's trace is not converted", "pyacc -t prints its own")
    raise Refusal(f"{wanted} is not defined in the lab, or is not converted")


def _earlier_errors(body: Body) -> str:
    """Bison's yynerrs goes on counting from one parse to the next."""
    if "yynerrs" in body.program.lab.words and len(body.facts.about("parses")) > 1:
        return body.program.define(body.unit, "earlier_errors", "0")
    return ""


def before_parse(body: Body, call: Node) -> None:
    body.facts.add("parses", body.key(call))
    if body.loops or getattr(body.owner, "name", "") != "main":
        body.facts.add("parses", "again")
    if earlier := _earlier_errors(body):
        body.emit(f"{earlier} += yynerrs")
        body.assigned_globals.add(earlier)


def _of_the_scanner(body: Body, wanted: str) -> Variable | Value | None:
    program = body.program
    if wanted in ("yytext", "yyleng", "YY_START", "YYSTATE"):
        body.effects.reads.add("the scanner")
        if not isinstance(body.owner, Match):
            body.facts.add(wanted, "read outside")
    match wanted:
        case "yytext":
            return yytext(body)
        case "yyleng":
            if isinstance(body.owner, Match) and not body.owner.is_end:
                return values.length("yyleng", INT)
            # At the end of the input, flex counts the NUL that it found there.
            return replace(values.length("yyleng or 1", INT), binding=OR)
        case "yyin" | "yyout":
            return Variable(wanted, A_FILE, wanted, True)
        case "yylineno" if program.lab.counts_lines:
            return Variable(wanted, INT, wanted, True)
        case "yylineno":  # without its option, flex leaves it alone
            return Variable(
                program.define(body.unit, "line_number", "1"), INT, wanted, True
            )
        case "YY_START" | "YYSTATE":
            names = ", ".join(map(quote, program.lab.conditions))
            text = f"[{names}].index(YY_START)"
            return Value(
                text, INT, "int", high=len(program.lab.conditions), operator="start"
            )
        case "YY_CURRENT_BUFFER":
            return Value(wanted, BUFFER, "object")
    return None


def yytext(body: Body) -> Value:
    facts, is_action = body.facts, isinstance(body.owner, Match)
    kind = Pointer(CHAR, ("yytext", id(body.piece) if is_action else None))
    facts.add(("from", kind.cell), "yytext")
    if body.has_input:
        facts.add("yytext", "read after input")
    if body.has_unput:
        raise Refusal("unput has spoilt yytext by now")
    if not facts.has(("into", kind.cell), "written"):
        return Value("yytext", kind, "text")
    if not is_action or facts.has("yyleng", "read outside"):
        raise Refusal("this change of yytext would be seen outside the actions")
    if not body.own_text:
        body.own_text = body.local_name("text")
        body.opening.append(f"{body.own_text} = buffer_of(yytext)")
    return Value(body.own_text, kind, "list")


def borrowed(facts: Facts, text: str) -> Value:
    """The value of a token that is still yytext."""
    kind = Pointer(CHAR, ("yytext", "as a value"))
    facts.add(("from", kind.cell), "yytext")
    if facts.has(("into", kind.cell), "written"):
        raise Refusal(
            "this changes flex's buffer", "in the scanner, store strdup(yytext)"
        )
    return Value(text, kind, "text")


def is_borrowed(body: Body, value: Value) -> bool:
    cell = pointers.cell_of(value)
    is_direct = isinstance(cell, tuple) and cell[0] == "yytext"
    return is_direct or pointers.may_come_from(body.facts, value, "yytext")


def before_store(body: Body, variable: Variable) -> None:
    match, name = body.owner, variable.name
    if isinstance(match, Match) and name == "yyin" and not match.is_end:
        raise Refusal("changing yyin in an action is not converted")


def reads_by_hand(body: Body) -> bool:
    return body.facts.has("files", "read by hand")


def stdin(body: Body) -> Value:
    return Value("stdin()" if reads_by_hand(body) else "sys.stdin", A_FILE, "object")


def file(body: Body, value: Value) -> Value:
    """In Python, yyin and yyout are None until the lab sets them."""
    if value.type != A_FILE:
        raise Refusal("this is not a file")
    standard = {"yyin": stdin(body).text, "yyout": "sys.stdout"}.get(value.text)
    return (
        Value(f"{value.text} or {standard}", A_FILE, "object", OR)
        if standard
        else value
    )


def bare(name: str) -> str:
    """A token or a condition, as it is written in Python."""
    return (
        name
        if name.isupper() and name.isidentifier() and not is_reserved(name)
        else quote(name)
    )


def condition(body: Body, value: Value) -> str:
    names = body.program.lab.conditions
    if value.constant is not None and 0 <= value.constant < len(names):
        return "INITIAL" if value.constant == 0 else bare(names[value.constant])
    return number(value).text


def compare_conditions(
    body: Body, left: Value, operator: str, right: Value
) -> Value | None:
    if (
        left.operator == "start"
        and right.constant is not None
        and operator in ("==", "!=")
    ):
        other = Value(condition(body, right), INT, "int")
        return values.comparison(Value("YY_START", INT, "int"), operator, other)
    return None


def return_token(body: Body, value: Value) -> None:
    lab = body.program.lab
    if body.own_text and body.facts.has("yytext", "read outside"):
        if value.constant is None:
            value = replace(
                value, text=body.temporary("token", value.text), binding=ATOM
            )
        body.emit(f"yytext = text_of({body.own_text})")
    if not lab.has_grammar:
        body.emit(f"return {values.to_int(value, INT).text}")
        return
    if value.form != "char":
        value = values.to_int(value, INT)
    code = value.constant
    named = [name for name, token in lab.tokens.items() if token.number == code]
    if code is not None and code <= 0:
        # After `return 0` pylex has no text, where flex has that of the match.
        is_read = any(body.facts.has(n, "read outside") for n in ("yytext", "yyleng"))
        text, tokens = '"YYEOF"' if is_read else "0", []
    elif named:
        text, tokens = bare(lab.tokens[named[0]].type), named
    elif code is not None and code < 128:
        text, tokens = quote(chr(code)), [repr(chr(code))]
        body.facts.add("returned", ("character", chr(code)))
    else:
        match = body.owner
        is_first = value.text == "yytext[0]" and isinstance(match, Match)
        for each in getattr(match, "first", "") if is_first else map(chr, range(128)):
            body.facts.add("returned", ("character", each))
        tokens = [semantics.ANY_CHARACTER]
        is_low = any(0 < token.number < 256 for token in lab.tokens.values())
        if value.form == "char" and not is_low:
            text = value.text if value.low > 0 else f"as_token({value.text})"
        else:
            text = f"token_type({number(value).text})"
            tokens += lab.tokens
        if body.effects.calls and body.facts.has(semantics.TOKEN_VALUE, "kept"):
            text = body.temporary("token", text)  # the call may set yylval
    semantics.give_token(body, tokens)
    body.emit(f"return {text}")
