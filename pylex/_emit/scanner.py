"""Gathers all that templates/pylex/scanner.py.j2 needs to write a scanner."""

import ast
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import field, replace
from itertools import filterfalse

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._code.names import free_names, module_variables
from lexyacc._module.origins import Origin
from lexyacc._text.diagnostics import Log, Note
from lexyacc._text.source import Span
from pylex._automata.model import Machine
from pylex._emit.actions.checks import check_code
from pylex._emit.actions.hooks import USER_ACTION, with_hooks
from pylex._emit.actions.idioms import Idioms, idioms_for
from pylex._emit.actions.meanings import other_meaning
from pylex._emit.actions.rewrite import adapt, declare_text
from pylex._emit.actions.survey import Survey, survey_code
from pylex._emit.actions.vocabulary import RESERVED_TYPES
from pylex._emit.engine import ScannerEngine, plan_engine
from pylex._emit.fast.graph import Spelling, edges_of
from pylex._emit.fast.plans import Plan, make_plans
from pylex._emit.fast.sorting import Outcome
from pylex._emit.functions import Function, Functions, has_own_echo, write_functions
from pylex._emit.packing import Packed, pack
from pylex._emit.token_types import (
    actions_to_screen,
    can_return,
    find_token_types,
    rules_matching,
    text_types,
)
from pylex._spec.model import Spec


@record
class Scanner:
    spec: Spec
    features: frozenset[str]  # the parts of the run time that it needs
    constants: tuple[str, ...]  # names that stand for themselves
    prologue: tuple[Code, ...]
    epilogue: tuple[Code, ...]
    functions: tuple[Function, ...]
    # One a rule, and one for unmatched text, each with a comment.
    outcomes: tuple[tuple[Outcome, str], ...]
    end_rules: Mapping[str, tuple[Outcome, bool]]  # and whether it may run again
    plans: tuple[Plan, ...]
    packed: Packed
    walked: Mapping[int, str]  # the rules that leave the fast path, and why
    token_types: Mapping[str, Span]  # those that it can surely return
    types_are_complete: bool
    text_types: tuple[str, ...]  # under %option indent, those that are no brackets
    engine: ScannerEngine
    _machine: Machine = field(repr=False)
    _functions: Functions = field(repr=False)
    _host_actions: frozenset[Span] = field(repr=False)
    _module_code: tuple[Code, ...] = field(repr=False)
    _survey: Survey = field(repr=False)
    _idioms: Idioms = field(repr=False)

    @property
    def reserved_types(self) -> tuple[str, ...]:
        return RESERVED_TYPES

    @property
    def rule_lines(self) -> list[str]:
        return [self.spec.line_of(rule.span) for rule in self.spec.rules]

    @property
    def code(self) -> tuple[Code, ...]:
        return *self.prologue, *self.epilogue

    @property
    def origins(self) -> dict[str, Origin]:
        return {function.name: function.origin for function in self.functions}

    @property
    def public(self) -> tuple[str, ...]:
        return "LexError", "Lexer", "Token", *filter(self.lacks, ["yyengine", "yylex"])

    def may_return(self, kind: str) -> bool:
        """False only if no input gives a token of this type."""
        if kind in self.token_types:
            return True
        return not self.types_are_complete and can_return(
            self._machine, self._functions, kind
        )

    def why_not(self, kinds: Iterable[str]) -> Iterator[Note]:
        """For types that it never returns: the rules that take their text."""
        for kind in kinds:
            number = min(rules_matching(self._machine, kind), default=None)
            if number is not None and not kind.isupper():
                yield Note(f"{kind!r} goes to this rule", self.spec.rules[number].span)

    def misread_names(self) -> Iterator[tuple[str, Span, str]]:
        """Each name that an action returns, and that is no token's; what it is instead."""
        results = (action.results for action in self._functions.actions.values())
        for name, span in (found for result in results for found in result.names):
            if meaning := other_meaning(name, self._module_code, self._survey):
                yield name, span, meaning

    def lacks(self, name: str) -> bool:
        """Is the name left to the run time by all code in the module?"""
        return name not in self._survey.bound

    def lacks_variable(self, name: str) -> bool:
        return name not in self._survey.variables

    def adapt(self, code: Code) -> Code:
        """A grammar's code, with yytext, yylineno and the like made to work."""
        is_action = code.span in self._host_actions
        code = self._idioms.translate(code)
        return adapt(code, self._survey, in_host=True, is_action=is_action)


def build_scanner(
    machine: Machine,
    log: Log,
    *,
    host_code: Sequence[Code] = (),
    host_actions: Sequence[Code] = (),
    host_tokens: Iterable[str] = (),
    ends_lines: Callable[[str], bool] = lambda token: False,
    fast: bool = True,
) -> Scanner:
    """The host is a grammar in the same module; its tokens' names need no capitals.

    `ends_lines` says whether the host takes a token only before NEWLINE: such a comment
    must make a line. Without `fast`, the scanner walks the table for every token.
    """
    idioms = idioms_for(machine.spec, [*machine.spec.module_code, *host_code])
    spec = machine.spec.with_code(idioms.translate)
    outside = set(spec.module_code)
    spec = spec.with_code(lambda code: declare_text(code) if code in outside else code)
    spec = with_hooks(spec, idioms.bound)
    if spec.options.indent:
        comments = tuple(filterfalse(ends_lines, spec.options.comment_tokens))
        spec = replace(spec, options=replace(spec.options, comment_tokens=comments))
    machine = replace(machine, spec=spec)
    host_code = [*map(idioms.translate, host_code)]
    host_actions = [*map(idioms.translate, host_actions)]
    survey = survey_code(spec, host_code, host_actions, host_tokens)
    check_code(spec, survey, log)
    screened = actions_to_screen(machine, survey) if survey.host_tokens else set()
    functions = write_functions(spec, survey, screened)
    features = _features(machine, survey, functions)
    features |= {"reserved"} if screened else set()
    if any(map(_yyerror_takes_a_location, [*spec.module_code, *host_code])):
        features |= {"located_yyerror"}
    walked = _walked_rules(spec)
    spelling = Spelling(machine.dfa.classes, edges_of(machine.dfa))
    plans = make_plans(
        _without_runs(machine) if {"user_action", "own_echo"} & features else machine,
        spelling,
        [outcome for outcome, _ in functions.outcomes],
        walked,
        fast=fast,
    )
    features |= {"forks"} if any(plan.by_alphabet for plan in plans) else set()
    types, are_complete = find_token_types(machine, functions, spelling)
    return Scanner(
        spec,
        features,
        _constants(spec, survey, functions, [*host_code, *host_actions]),
        tuple(adapt(code, survey, in_host=False) for code in spec.prologue),
        tuple(adapt(code, survey, in_host=False) for code in spec.epilogues),
        functions.functions,
        functions.outcomes,
        functions.end_rules,
        tuple(plans),
        pack(machine),
        walked,
        types,
        are_complete,
        text_types(machine, functions) if spec.options.indent else (),
        plan_engine(features, functions.functions, fast=fast),
        machine,
        functions,
        frozenset(action.span for action in host_actions),
        (*spec.module_code, *host_code),
        survey,
        idioms,
    )


def _features(machine: Machine, survey: Survey, functions: Functions) -> frozenset[str]:
    spec = machine.spec
    splits = [split for split in machine.splits if split]
    has_anchors = any(rule.at_line_start for rule in spec.rules)
    wanted = {
        "anchors": has_anchors or bool({"YY_AT_BOL", "yy_set_bol"} & survey.used),
        "trailing": bool(splits),
        "variable_trailing": any(split.head for split in splits),
        "end_rules": bool(spec.end_rules),
        "setup": bool(spec.setup),
        "own": bool(survey.own),
        "wrap": spec.options.yywrap and "yywrap" in survey.bound,
        "yyerror": "yyerror" in survey.bound,
        "user_action": USER_ACTION in survey.bound,
        "pop": "yypop_buffer_state" in survey.used,
        "own_echo": has_own_echo(spec, survey),
        "bytes": spec.options.bytes,
        "trivia": spec.options.trivia,
        # A spec with a rule for the byte-order mark gets to see it.
        "mark": not spec.options.bytes
        and not any((0xFEFF, 0xFEFF) in chars for chars in machine.dfa.classes),
        "default_extra": "yyextra" in module_variables(spec.prologue),
        "indent": spec.options.indent,
        "debug": spec.options.debug,
    }
    chosen = (name for name, is_wanted in wanted.items() if is_wanted)
    return survey.features.union(
        chosen, *(a.features for a in functions.actions.values())
    )


def _without_runs(machine: Machine) -> Machine:
    """Plan as for -s, so that a hook sees each unmatched character on its own."""
    options = replace(machine.spec.options, default=False)
    return replace(machine, spec=replace(machine.spec, options=options))


def _yyerror_takes_a_location(code: Code) -> bool:
    return any(
        isinstance(statement, ast.FunctionDef)
        and statement.name == "yyerror"
        and len(statement.args.args) - len(statement.args.defaults) == 2
        for statement in code.tree.body
    )


def _walked_rules(spec: Spec) -> dict[int, str]:
    walked = {}
    for number, rule in enumerate(spec.rules):
        if rule.rejects:
            walked[number] = "REJECT"
        elif rule.trailing is not None:
            walked[number] = "trailing context"
    return walked


def _constants(
    spec: Spec, survey: Survey, functions: Functions, host: Sequence[Code]
) -> tuple[str, ...]:
    """The names of tokens and conditions that the code still reads once rewritten."""
    names = {n for a in functions.actions.values() for n in a.names}
    names.update(n for code in spec.module_code for n in free_names(code))
    names.update(n for c in host for n in free_names(c) if n in survey.conditions)
    return tuple(sorted(filter(survey.stands_for_itself, names)))
