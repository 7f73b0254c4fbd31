"""What a spec's code, taken as a whole, binds and asks of the run time."""

import ast
import builtins
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._code.mentions import Function, Mention, mentions
from lexyacc._code.names import (
    assigned_names,
    bound_names,
    declared_global,
    module_variables,
    top_level_functions,
)
from pylex._emit.actions.hooks import HOOKS
from pylex._emit.actions.vocabulary import (
    NAMES,
    PARSER_NAMES,
    SETTABLE,
    SHARED,
    WORDS,
    with_needs,
)
from pylex._spec.model import Spec

# The run time has these too, so a spec that binds one does not take it over.
_ALWAYS_LEX = SHARED | {"yytext", "yyerror", "yylexer"}
# Only the code that actions call has these; elsewhere they are Python's, or yylex()'s.
_ONLY_UNDER_ACTIONS = frozenset({"input", "yylval", "yyerror"})
_WHEN_ASSIGNED = {
    "yyleng": "length",
    "yycolumn": "own_column",
    "yyfilename": "renumber",
    "yyout": "sets_out",
}
RUN_TIME = frozenset(
    {"LexError", "Lexer", "Token", "TYPE_CHECKING", "re", "sys", "yylex", "parse"}
    | {"yyengine", "YYABORT", "YYACCEPT", "YYERROR", "YYRECOVERING"}
)


@record
class Survey:
    conditions: tuple[str, ...]
    bound: frozenset[str]  # by module-level code
    variables: frozenset[str]  # those of them that a top-level assignment binds
    declared: frozenset[str]  # those of them that a `global` statement names
    own: frozenset[str]  # what the code before the first rule binds: one a scanner
    helpers: frozenset[str]  # the functions and classes that actions may reach
    host_tokens: frozenset[str]
    counts_own_lines: bool  # in a variable yylineno that the spec itself declares
    functions: frozenset[str]  # defined at the top level
    is_bytes: bool
    # The names of lex that the spec's code uses anywhere, and in helpers.
    used: frozenset[str] = frozenset()
    used_by_helpers: frozenset[str] = frozenset()
    features: frozenset[str] = frozenset()
    helpers_set_text: bool = False

    def is_lex_name(self, name: str) -> bool:
        if name == "yylineno" and self.counts_own_lines:
            return False
        if name == "yylloc":  # a grammar's own yylex keeps it as a global
            return name not in self.variables | self.own and "yylex" not in self.bound
        is_taken = name in self.bound or name in self.own
        return name in NAMES and (name in _ALWAYS_LEX or not is_taken)

    def stands_for_itself(self, name: str) -> bool:
        """Is this the name of a token or of a condition, and of nothing else?"""
        if name in self.bound or name in self.own or name in NAMES:
            return False
        if name in vars(builtins) or name in RUN_TIME or name.startswith(("__", "_YY")):
            return False
        return name.isupper() or name in self.conditions or name in self.host_tokens

    def needs_a_lexer(self, mention: Mention, in_host: bool) -> bool:
        """Does this name, in code outside the actions, belong to the scanner at work?"""
        name = mention.name
        if name in self.own and not in_host:
            return name not in self.bound and name not in vars(builtins)
        if not self.is_lex_name(name) or name == "yyin":
            return False
        if name == "yytext" and mention.function:
            return True  # it is assigned only after `global yytext`
        is_declaration = mention.parent is mention.statement
        if mention.is_store and (is_declaration or name not in SETTABLE):
            return False
        if in_host:
            return name not in PARSER_NAMES and name != "yyout"
        if name == "yyout":
            return not mention.is_store
        if name == "yylloc" and self.host_tokens:  # in yyerror it is the parser's
            in_yyerror = getattr(mention.statement, "name", None) == "yyerror"
            return self.is_helper(mention) and not in_yyerror
        if name in _ONLY_UNDER_ACTIONS:
            return self.is_helper(mention) and is_call_of_lex(mention, self.bound, True)
        return True

    def is_helper(self, mention: Mention) -> bool:
        return getattr(mention.statement, "name", None) in self.helpers


def is_call_of_lex(mention: Mention, bound: Collection[str], in_helper: bool) -> bool:
    """False for `input("prompt")`, and for a yyerror that is the spec's own."""
    call = mention.call
    if mention.name == "input":
        return call is not None and not call.args
    if mention.name == "yyerror" and "yyerror" in bound:
        return not in_helper and call is not None and len(call.args) == 1
    return True


def actions_of(spec: Spec) -> list[Code]:
    """Each action once, with the code before the first rule."""
    actions = [*(r.action for r in spec.rules), *(r.action for r in spec.end_rules)]
    return [*spec.setup, *dict.fromkeys(filter(None, actions))]


def survey_code(
    spec: Spec,
    host_code: Sequence[Code],
    host_actions: Sequence[Code],
    host_tokens: Iterable[str],
) -> Survey:
    module_code = spec.module_code
    in_actions = [m for code in actions_of(spec) for m in mentions(code, SETTABLE)]
    in_module = [m for code in module_code for m in mentions(code, SETTABLE)]
    in_host = [m for c in (*host_code, *host_actions) for m in mentions(c, SETTABLE)]
    variables = module_variables([*module_code, *host_code])
    everything = [*actions_of(spec), *module_code, *host_code, *host_actions]
    declared = frozenset().union(*map(declared_global, everything))
    own = frozenset().union(*map(assigned_names, spec.setup))
    by_hand = not spec.options.yylineno and any(
        map(_counts_a_line, in_actions + in_module + in_host)
    )
    first = Survey(
        tuple(condition.name for condition in spec.conditions),
        bound_names([*module_code, *host_code]) | declared,
        variables,
        declared,
        own - variables - declared - _ALWAYS_LEX - {"yyfilename"},
        _reached(in_actions, _uses_by_definition(in_module)),
        frozenset(host_tokens),
        counts_own_lines=by_hand and "yylineno" in variables,
        functions=top_level_functions([*module_code, *host_code]),
        is_bytes=spec.options.bytes,
    )
    outside = [m for m in in_module if first.needs_a_lexer(m, False)]
    outside += [m for m in in_host if first.needs_a_lexer(m, True)]
    inside = [m for m in in_actions if first.is_lex_name(m.name)]
    used = frozenset(m.name for m in inside + outside)
    by_helpers = frozenset(m.name for m in outside if first.is_helper(m))
    features = _features(used - {"yytext", "yylval", "ECHO"}, outside)
    features |= _assigned_features(inside + outside, by_hand)
    host_sets_out = any(m.name == "yyout" and m.is_store for m in in_host)
    if host_sets_out or any(map(_redirects, in_module)):
        features.add("shares_out")
    if by_hand:
        features.add("own_lines" if first.counts_own_lines else "manual_lines")
    return replace(
        first,
        used=used,
        used_by_helpers=by_helpers,
        features=with_needs(features),
        helpers_set_text=any(m.name == "yytext" and m.is_store for m in outside),
    )


def _features(used: Iterable[str], outside: Sequence[Mention]) -> set[str]:
    names = {*used, *(mention.name for mention in outside)}
    features = {WORDS[name].feature for name in names & WORDS.keys()}
    return {*filter(None, features), *(("current", "text") if outside else ())}


def _assigned_features(found: Sequence[Mention], counts_lines: bool) -> set[str]:
    """The parts of the run time that only an assignment needs."""
    features = set()
    for mention in found:
        name, parent = mention.name, mention.parent
        if isinstance(parent, ast.Attribute) and isinstance(parent.ctx, ast.Store):
            if name in ("yylexer", "yyscanner") and parent.attr == "filename":
                features.add("renumber")
            elif name == "yylloc" and _steps_location(mention.statement):
                features.add("kept_yylloc")
        elif name == "yylineno":
            if chooses_a_line(mention) if counts_lines else mention.is_store:
                features.add("renumber")
        elif mention.is_store and name in _WHEN_ASSIGNED:
            features.add(_WHEN_ASSIGNED[name])
    return features


def _redirects(mention: Mention) -> bool:
    """Does it assign the module's yyout, other than to declare it?"""
    is_declaration = mention.parent is mention.statement and not mention.function
    return mention.name == "yyout" and mention.is_store and not is_declaration


def _steps_location(statement: ast.stmt) -> bool:
    """`yylloc.first_line = yylloc.last_line` counts on C's struct, which is never reset."""
    return any(
        "yylloc.first_" in "".join(map(ast.unparse, node.targets))
        and "yylloc.last_" in ast.unparse(node.value)
        for node in ast.walk(statement)
        if isinstance(node, ast.Assign)
    )


def chooses_a_line(mention: Mention) -> bool:
    """`yylineno = 50`, as against counting up or down."""
    parent = mention.parent
    is_counted = isinstance(parent, ast.AugAssign) or (
        isinstance(parent, ast.Assign) and "yylineno" in ast.unparse(parent.value)
    )
    return mention.is_store and not is_counted


def _counts_a_line(mention: Mention) -> bool:
    return mention.name == "yylineno" and (
        mention.is_store
        and ast.unparse(mention.parent).startswith(
            ("yylineno += ", "yylineno = yylineno + ")
        )
    )


def _uses_by_definition(found: Iterable[Mention]) -> dict[str, set[str]]:
    uses: dict[str, set[str]] = {}
    for mention in found:
        statement = mention.statement
        if isinstance(statement, Function | ast.ClassDef):
            names = [statement.name]
        elif isinstance(statement, ast.Assign):  # a table of functions, or an object
            names = [ast.unparse(target) for target in statement.targets]
        elif isinstance(statement, ast.AnnAssign):
            names = [ast.unparse(statement.target)]
        else:
            continue
        for name in names:
            uses.setdefault(name, set()).add(mention.name)
    return uses


def _reached(roots: Iterable[Mention], uses: Mapping[str, set[str]]) -> frozenset[str]:
    reached: set[str] = set()
    pending = [
        "yywrap",
        "yyerror",
        "ECHO",
        *HOOKS,
        *(mention.name for mention in roots),
    ]
    while pending:
        name = pending.pop()
        if name in uses and name not in reached:
            reached.add(name)
            pending += uses[name]
    return frozenset(reached)
