"""The attributes of a traced tree, worked out by the code that a generated parser runs."""

from types import ModuleType, SimpleNamespace
from typing import Any

from lexyacc._module.load import load_module, place_of_failure
from lexyacc._text.diagnostics import Log, fail
from pyacc._emit.lr import driver
from pyacc._emit.module import build_parser, render_parser
from pyacc._grammar.model import Grammar
from pyacc._tables.lr.build import build_lr
from pyacc._views.trace.model import InputToken, Tree


def attribute_values(
    grammar: Grammar, tree: Tree, module: ModuleType | None = None
) -> dict[Tree, dict[str, object]]:
    """Runs the spec's code. `module` is the grammar's parser, if one is loaded already."""
    text = "" if module else _module_text(grammar)
    try:
        module = module or load_module(text, "yy_parser")
        nodes = _nodes(grammar, tree, module)
        module._yy_finish(nodes[tree])
    except Exception as error:
        if module:
            module._yy_note(error)
        fail(
            place_of_failure(error, grammar.source),
            f"the grammar's code raised {type(error).__name__}: {error}",
            *getattr(error, "__notes__", ()),
        )
    return {branch: dict(vars(node)) for branch, node in nodes.items()}


def _module_text(grammar: Grammar) -> str:
    """Only its actions are called, so any table will do."""
    log = Log()
    parser = build_parser(grammar, None, log)
    log.stop_on_errors()
    table = build_lr(grammar, "slr", Log())
    return render_parser(parser, driver(table, parser.reducers), format=False)


def _nodes(grammar: Grammar, tree: Tree, module: ModuleType) -> dict[Tree, Any]:
    """Call the reducers as a bottom-up parser would."""
    parse = module._YYParse(None, None, None, None)
    located = "Location" in module.__all__
    stack, nodes = [parse.bottom], {}
    for branch in _children_first(tree):
        if branch.rule is None:
            value = branch.token and branch.token.value
            place = branch.token and _place(branch.token)
            stack.append((value, place, place) if located else value)
        else:
            first = len(stack) - len(grammar.rules[branch.rule].rhs)
            items = stack[first - module._YY_REACH.get(branch.rule, 0) :]
            stack[first:] = [module._YY_REDUCERS[branch.rule](parse, *items)]
            nodes[branch] = stack[-1][0] if located else stack[-1]
    return nodes


def _children_first(tree: Tree) -> list[Tree]:
    order, pending = [], [tree]
    while pending:
        order.append(pending.pop())
        pending += order[-1].children
    return order[::-1]


def _place(token: InputToken) -> SimpleNamespace:
    end = token.column + len(token.text)
    return SimpleNamespace(
        line=token.line, column=token.column, end_line=token.line, end_column=end
    )
