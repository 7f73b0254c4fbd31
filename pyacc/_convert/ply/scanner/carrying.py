"""What PLY's lexer carries along, as its line number, where a scanner's would differ."""

import ast
from collections.abc import Collection, Iterator
from types import SimpleNamespace

from lexyacc._text.diagnostics import Log
from pyacc._convert.ply.python.glue import Glue
from pyacc._convert.ply.python.scopes import Origin, Scope, origin_of
from pyacc._convert.ply.scanner.rules import Rule, State
from pyacc._convert.ply.scanner.uses import mentions

_SAMPLES = 40  # of each rule's texts
_REPEATING = (
    *(ast.For, ast.While, ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda),
    *(ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp),
)


def _lines_added(rule: Rule, text: str) -> int | None:
    """By PLY's function. None if that cannot be told."""
    if not rule.line_steps:
        return 0
    origin, total = origin_of(rule.function), 0
    token = {origin.node.args.args[-1].arg: SimpleNamespace(value=text)}
    scope = Scope(origin.module, origin.node, values=token)
    try:
        for step in rule.line_steps:
            if step is None:
                return None
            total += scope.evaluate(step)
    except (LookupError, TypeError):
        return None
    return total


def _miscounts(state: State) -> Iterator[tuple[Rule, str, int]]:
    for number, texts in state.comparison.tokens().items():
        rule = state.rules[number]
        longer = [text + text[-1] for text in texts[:_SAMPLES]]
        longer = [text for text in longer if rule.regex.fullmatch(text)]
        for text in texts + longer if rule.name != "t_error" else ():
            if (added := _lines_added(rule, text)) not in (None, text.count("\n")):
                yield rule, text, added or 0
                break


def warn_of_lines(states: list[State], glue: Glue, log: Log) -> None:
    if not mentions(glue, "lineno", "linespan"):
        return
    for rule, text, added in (each for state in states for each in _miscounts(state)):
        how = "count its newlines exactly" if rule.line_steps else "count its newlines"
        side = "higher" if added < text.count("\n") else "lower"
        log.warning(
            rule.place,
            f"{rule.name} does not {how}, but pylex counts them all",
            f"after the input {text!r}, line numbers are {side} than PLY's",
            category="meaning",
        )
        return


def _later_feeds(glue: Glue) -> Iterator[Origin]:
    """The calls that may give a text to a lexer that has had one before."""
    count = 0
    for module in glue.modules:
        text = module.text
        for node in ast.walk(text.tree):
            match node:
                case ast.Call(ast.Attribute(holder, "input")) if glue.is_lexer(holder):
                    pass
                case ast.Call(
                    ast.Attribute(holder, "parse"), [_, *_]
                ) if glue.is_parser(holder, text):
                    pass
                case _:
                    continue
            count += 1
            inner = [n for n in text.ancestors(node) if isinstance(n, _REPEATING)][:1]
            is_new = any(glue.program.calls.within(each, "lex") for each in inner)
            if not is_new and (inner or count > 1):
                yield Origin(module, node)


def warn_of_restarts(
    states: list[State], attributes: Collection[str], glue: Glue, log: Log
) -> None:
    resets = {
        target.attr
        for module in glue.modules
        for node in ast.walk(module.text.tree)
        if isinstance(node, ast.Assign) and node not in module.text.tree.body
        for target in node.targets
        if isinstance(target, ast.Attribute) and glue.is_lexer(target.value)
    }
    counts = any(rule.line_steps for state in states for rule in state.rules)
    kept = {*attributes, *["lineno"] * (counts and mentions(glue, "lineno"))} - resets
    if kept and (feed := next(_later_feeds(glue), None)):
        log.warning(
            feed.span,
            "each text now gets a new scanner",
            f"PLY's lexer kept its {', '.join(sorted(kept))} from the text before",
            category="meaning",
        )
