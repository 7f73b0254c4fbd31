"""Checks calls of the standard procedures."""

from pascalc.front import syntax, typed
from pascalc.front.expressions import (
    Arguments,
    count_arguments,
    expect,
    place,
    without_file,
)
from pascalc.front.operators import Mismatch, describe, integer_constant
from pascalc.front.scope import STRING_PROCEDURES, Scope
from pascalc.front.string_procedures import formatted, string_procedure
from pascalc.front.typed import Command, Statements
from pascalc.model.datatypes import (
    INT64,
    INTEGER,
    String,
    Structured,
    is_boolean,
    is_text,
)


def procedure(scope: Scope, name: str, arguments: Arguments, line: int) -> Statements:
    if name in ("inc", "dec"):
        return [_increase(scope, name, arguments, line)]
    if name in ("break", "continue"):
        count_arguments(name, arguments, 0, 0)
        if not scope.loops:
            raise Mismatch(f"'{name}' is not inside a loop")
        return [typed.Leave(line, name)]
    if name == "exit":
        return _exit(scope, arguments, line)
    if name in STRING_PROCEDURES:
        return string_procedure(scope, name, arguments, line)
    if name == "flush":  # output is shown before any wait, so there is nothing to do
        count_arguments(name, without_file(scope, arguments, "output"), 0, 0)
        return []
    scope.routine.has_effects = True
    if name.startswith("_"):  # a primitive
        operands = tuple(expect(scope, argument, INT64) for argument in arguments)
        return [Command(line, name[1:], operands)]
    if name == "halt":
        count_arguments(name, arguments, 0, 1)
        status = [expect(scope, a, INTEGER) for a in arguments] or [integer_constant(0)]
        return [Command(line, "halt", tuple(status))]
    if name.startswith("read"):
        steps = [_read(scope, a, line) for a in without_file(scope, arguments, "input")]
        return steps + [Command(line, "RL")] * (name == "readln")
    steps = [_write(scope, a, line) for a in without_file(scope, arguments, "output")]
    return steps + [Command(line, "WL")] * (name == "writeln")


def _increase(
    scope: Scope, name: str, arguments: Arguments, line: int
) -> typed.Increase:
    count_arguments(name, arguments, 1, 2)
    target = place(scope, arguments[0])
    if describe(target.type) not in ("integer", "char", "unknown"):
        raise Mismatch(f"'{name}' cannot be applied to {describe(target.type)}")
    amount = (
        expect(scope, arguments[1], INT64) if arguments[1:] else integer_constant(1)
    )
    return typed.Increase(line, target, "+" if name == "inc" else "-", amount)


def _exit(scope: Scope, arguments: Arguments, line: int) -> Statements:
    result = scope.routine.result
    count_arguments("exit", arguments, 0, 1 if result else 0)
    leave = typed.Leave(line, "exit")
    if result and arguments:
        return [
            typed.Assign(line, result, expect(scope, arguments[0], result.type)),
            leave,
        ]
    return [leave]


def _read(scope: Scope, node: syntax.Expression, line: int) -> typed.Statement:
    target = place(scope, node)
    if isinstance(target.type, String):
        text = scope.call("_read_string", integer_constant(target.type.limit))
        return typed.Assign(line, target, text)
    if isinstance(target.type, Structured) or is_boolean(target.type):
        scope.log.error(node.at, f"cannot read {describe(target.type)}")
    return Command(line, "R", (target,))


def _write(scope: Scope, node: syntax.Expression, line: int) -> Command:
    value, *format = formatted(scope, node)
    if isinstance(value.type, Structured) and not is_text(value.type):
        scope.log.error(node.at, f"cannot write {value.type}")
    return Command(line, "W" + ":" * len(format), (value, *format))
