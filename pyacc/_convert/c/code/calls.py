"""Calls: of the lab's own functions, of flex's and Bison's, and of the library's."""

from dataclasses import replace

from pycparser import c_ast

from pyacc._convert.c.code import access, classic, places, pointers
from pyacc._convert.c.code.body import Body, Match, Rule
from pyacc._convert.c.code.library import memory, numbers, stdio, strings
from pyacc._convert.c.code.library.call import Call, Entry
from pyacc._convert.c.code.semantics import TOKEN_VALUE
from pyacc._convert.c.model import values
from pyacc._convert.c.model.program import Function
from pyacc._convert.c.model.types import (
    BUFFER,
    CHAR,
    DOUBLE,
    INT,
    VOID,
    Int,
    Real,
    Refusal,
)
from pyacc._convert.c.model.values import ATOM, NOTHING, OR, Value, any_of
from pyacc._convert.c.reading.syntax import Node

_LIBRARY = strings.FUNCTIONS | numbers.FUNCTIONS | memory.FUNCTIONS
_PARSER_WORDS = ("yyerrok", "yyclearin", "YYERROR", "YYABORT", "YYACCEPT")
_SCANNER_WORDS = ("ECHO", "REJECT", "YY_FLUSH_BUFFER")
STATEMENT_WORDS = _PARSER_WORDS + _SCANNER_WORDS


def translate_call(body: Body, node: Node, is_wanted: bool) -> Value:
    if not isinstance(node.name, c_ast.ID):
        raise Refusal("a pointer to a function is not converted")
    name, lab = node.name.name, body.program.lab
    call = Call(body, node, name, list(node.args.exprs) if node.args else [], is_wanted)
    meaning = body.meaning(name)
    if isinstance(meaning, Function):
        return _own(call, meaning)
    if meaning is not False:
        raise Refusal("" if meaning is None else f"{name} is not a function")
    entry = _LIBRARY.get(name)
    if name in stdio.FUNCTIONS:
        entry = stdio.FUNCTIONS[name]
        call.body.effects.writes.add("files")
    elif (lab.has_scanner and name in _SCANNER) or (
        lab.has_grammar and name in _PARSER
    ):
        entry = _SCANNER.get(name) or _PARSER[name]
        body.effects.writes |= (
            {"files", "the scanner"} if name != "YYRECOVERING" else set()
        )
    if entry is None:
        raise Refusal(f"{name} is not defined in the lab, or is not converted")
    translate, least, most = entry
    if not least <= len(call.nodes) <= most:
        raise Refusal(f"{name} has the wrong number of arguments")
    value = translate(call)
    body.effects.calls |= value.acts
    return value


def note_effects(body: Body, key: object) -> None:
    """Of a call of the function, or of the actions, that has this key."""
    body.effects.calls = True
    body.effects.callees.add(key)
    body.has_input |= body.facts.has(("does", key), ("writes", "the scanner"))
    if body.facts.has(("does", key), ("writes", TOKEN_VALUE)):
        body.known.pop(TOKEN_VALUE, None)
    body.facts.add(("does", owner_key(body)), ("does", key))


def owner_key(body: Body) -> object:
    return body.owner.key if isinstance(body.owner, Function) else "actions"


def _own(call: Call, function: Function) -> Value:
    body, facts, given = call.body, call.body.facts, call.values
    if call.name not in body.unit.prototypes:
        _check_without_prototype(call, function)
    if any(value.acts for value in given[len(function.parameters) :]):
        raise Refusal(f"{call.name} has too many arguments")
    texts = []
    for index, parameter in enumerate(function.parameters):
        if index < len(given):
            key = places.variable_place(facts, parameter).key
            texts.append(access.prepared(body, given[index], parameter.type, key))
        elif facts.has(parameter.key, "read outside its loops"):
            raise Refusal(f"{call.name} has too few arguments")
        else:
            texts.append(pointers.zero(body, parameter.type))
    if body.own_text and facts.has(("does", function.key), ("reads", "the scanner")):
        raise Refusal(f"{call.name} would not see the change of yytext")
    note_effects(body, function.key)
    if function.name == "yyerror" and not texts:
        texts = ['""']
    text = f"{function.name}({', '.join(texts)})"
    if call.is_wanted:
        facts.add(function.key, "is used")
    if function.result == VOID or not call.is_wanted:
        return replace(NOTHING, text=text, acts=True)
    if call.name == "yylex" and body.program.lab.has_grammar:
        return replace(any_of(INT, f"token_number({text})"), acts=True)
    value = pointers.held(facts, function.result, text)
    return replace(access.narrowed(facts, value, function.key), acts=True)


def _check_without_prototype(call: Call, function: Function) -> None:
    """C then passes each argument as it is, and takes the result for an int."""
    is_real = [isinstance(value.type, Real) for value in call.values]
    takes_real = [parameter.type == DOUBLE for parameter in function.parameters]
    is_lost = call.is_wanted and not isinstance(function.result, Int)
    if is_lost or any(a != b for a, b in zip(is_real, takes_real, strict=False)):
        raise Refusal(
            f"{call.name} is not declared before this call, so C mistakes its types",
            "declare it between %{ and %}",
        )


def statement_word(body: Body, name: str) -> None:
    """A macro such as ECHO, which stands alone."""
    if name in _PARSER_WORDS and not isinstance(body.owner, Rule):
        raise Refusal(f"{name} belongs in an action of the grammar")
    if name == "REJECT" and not isinstance(body.owner, Match):
        raise Refusal("REJECT belongs in an action of the scanner")
    body.effects.writes.add("files")
    if name == "ECHO" and (text := classic.yytext(body)).form == "list":
        body.emit(f'output("".join({text.text}[:yyleng]))')
    else:
        body.emit(name)


def _run(call: Call) -> Value:
    body = call.body
    if not isinstance(body.owner, Function) or body.facts.has(
        ("does", "actions"), ("does", body.owner.key)
    ):
        raise Refusal(f"a call of {call.name} from within an action is not converted")
    note_effects(body, "actions")
    if call.name == "yyparse":
        classic.before_parse(body, call.node)
        if call.is_wanted:
            body.facts.add("yyparse", "is used")
        return Value("yyparse()", INT, "int", ATOM, 0, 1, acts=True)
    if not call.is_wanted:
        return replace(NOTHING, text="yylex()", acts=True)
    if body.program.lab.has_grammar:
        return replace(any_of(INT, "token_number(yylex())"), acts=True)
    return replace(any_of(INT, "yylex() or 0"), binding=OR, acts=True)


def _same(call: Call, *arguments: str) -> Value:
    body = call.body
    if call.name in ("yyless", "yymore", "unput", "yyterminate") and body.own_text:
        raise Refusal(f"{call.name} is not converted after yytext is changed in place")
    if call.name == "yyterminate" and not isinstance(body.owner, Match):
        raise Refusal("yyterminate belongs in an action of the scanner")
    body.facts.add(call.name, "called")
    body.has_unput |= call.name == "unput"
    body.emit(f"{call.name}({', '.join(arguments)})")
    return NOTHING


def _input(call: Call) -> Value:
    body, text = call.body, "yyinput()"
    body.has_input = True
    if any(body.facts.has("yytext", f"read {w}") for w in ("after input", "outside")):
        text = body.temporary("byte", text)
        emptied = r'yytext = "\0" + yytext[1:]  # as flex does at the end of the input'
        body.emit_block(f"if not {text}:", [emptied])
        body.facts.add("yytext", "may be emptied")
        body.assigned_globals.add("yytext")
    elif not call.is_wanted:
        return replace(NOTHING, text=text, acts=True)
    text = rf'ord({text} or "\0") % 256'
    return Value(text, INT, "int", values.PRODUCT, 0, 255, acts=call.is_wanted)


def _buffer(call: Call) -> Value:
    is_text = call.name == "yy_scan_string"
    source = call.text(0) if is_text else classic.file(call.body, call.values[0])
    return Value(f"{call.name}({source.text})", BUFFER, "object", acts=True)


def _default_yyerror(call: Call) -> Value:
    call.body.emit(f"print({call.text(0).text}, file=sys.stderr)")
    return call.no_value()


_SCANNER: dict[str, Entry] = {
    "yylex": (_run, 0, 0),
    **dict.fromkeys(
        ("BEGIN", "yy_push_state"),
        (lambda call: _same(call, classic.condition(call.body, call.values[0])), 1, 1),
    ),
    **dict.fromkeys(
        (
            "yy_pop_state",
            "yymore",
            "yyterminate",
            "yylex_destroy",
            "yypop_buffer_state",
        ),
        (_same, 0, 0),
    ),
    "yyless": (lambda call: _same(call, call.number(0).text), 1, 1),
    "unput": (lambda call: _same(call, call.number(0, CHAR).text), 1, 1),
    "input": (_input, 0, 0),
    "yyrestart": (
        lambda call: _same(call, classic.file(call.body, call.values[0]).text),
        1,
        1,
    ),
    "yy_scan_string": (_buffer, 1, 1),
    "yy_create_buffer": (_buffer, 2, 2),
    **dict.fromkeys(
        ("yy_switch_to_buffer", "yy_delete_buffer", "yypush_buffer_state"),
        (
            lambda call: _same(
                call, pointers.convert(call.body, call.values[0], BUFFER).text
            ),
            1,
            1,
        ),
    ),
}
_PARSER: dict[str, Entry] = {
    "yyparse": (_run, 0, 0),
    "yyerror": (_default_yyerror, 1, 1),
    "YYRECOVERING": (lambda call: values.boolean("YYRECOVERING()"), 0, 0),
}
