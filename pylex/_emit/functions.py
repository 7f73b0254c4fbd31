"""Names a function for each action that needs one, and says what each rule does."""

from collections.abc import Collection, Mapping

from lexyacc._base.record import record
from lexyacc._code.code import Code
from lexyacc._module.frame import origin
from lexyacc._module.literals import comment, literal
from lexyacc._module.origins import Origin
from pylex._emit.actions.bodies import Action, compile_action
from pylex._emit.actions.hooks import USER_ACTION
from pylex._emit.actions.survey import Survey, actions_of
from pylex._emit.fast.plans import SKIP
from pylex._emit.fast.sorting import Outcome
from pylex._spec.model import EndRule, Rule, Spec
from pylex._spec.usage import returns_tokens

_COMMENT_WIDTH = 50


@record
class Function:
    name: str
    origin: Origin
    comments: tuple[str, ...]
    body: str
    yields: bool = False
    is_setup: bool = False
    # Under %option indent: it surely gives a token that counts, or it may, or None.
    begins_line: bool | None = None


@record
class Functions:
    functions: tuple[Function, ...]
    actions: Mapping[Code, Action]
    outcomes: tuple[tuple[Outcome, str], ...]
    end_rules: Mapping[str, tuple[Outcome, bool]]


def write_functions(
    spec: Spec, survey: Survey, screened: Collection[Code] = ()
) -> Functions:
    """The `screened` actions may meet a text that is spelt like a reserved type."""
    actions = {
        code: compile_action(
            code, survey, is_setup=code in spec.setup, is_screened=code in screened
        )
        for code in actions_of(spec)
    }
    functions = [
        Function(
            f"_yy_setup_{n}",
            actions[c].origin,
            (origin(c.span),),
            actions[c].body,
            is_setup=True,
        )
        for n, c in enumerate(spec.setup, 1)
    ]
    outcomes: dict[Code | None, Outcome] = {None: SKIP}
    for code, (number, rules) in _rules_by_action(spec).items():
        action = actions[code]
        constant = action.constant
        if constant and constant.type and not constant.value:
            outcomes[code] = Outcome(literal(constant.type), constant)
            continue
        name = f"_yy_action_{number}"
        yields = action.results.yields
        comments = tuple(map(_describe, rules))
        begins = _begins_line(action, spec) if spec.options.indent else None
        functions.append(
            Function(name, action.origin, comments, action.body, yields, False, begins)
        )
        entry = f"{name}_queued" if yields else name
        entry = entry if begins is None else f"{name}_laid_out"
        outcomes[code] = Outcome(entry, constant, action.is_error)
    by_rule = [(outcomes[rule.action], _describe(rule)) for rule in spec.rules]
    end_rules = {
        spec.conditions[number].name: (
            outcomes[rule.action],
            rule.action is not None and _may_run_again(actions[rule.action]),
        )
        for rule in spec.end_rules
        for number in sorted(rule.conditions)
    }
    is_filter = spec.options.default and not returns_tokens(spec)
    unmatched = Outcome("_yy_unmatched", is_error=not is_filter)
    if has_own_echo(spec, survey):
        unmatched = Outcome("_yy_unmatched", is_error=True)
    if USER_ACTION in survey.bound:
        unmatched = Outcome("_yy_unmatched_hooked", is_error=True)
    by_rule.append((unmatched, "text that no rule matches"))
    return Functions(tuple(functions), actions, tuple(by_rule), end_rules)


def has_own_echo(spec: Spec, survey: Survey) -> bool:
    return spec.options.default and "ECHO" in survey.functions


def _begins_line(action: Action, spec: Spec) -> bool | None:
    results = action.results
    types = {name for name, _ in results.types}
    if action.constant or types & {"NEWLINE", "\n", *spec.options.comment_tokens}:
        return None
    return results.always_returns if types or results.computes_types else None


def _rules_by_action(spec: Spec) -> dict[Code, tuple[int, list[Rule | EndRule]]]:
    groups: dict[Code, tuple[int, list[Rule | EndRule]]] = {}
    rules: list[Rule | EndRule] = [*spec.rules, *spec.end_rules]
    for number, rule in enumerate(rules, 1):
        if rule.action:
            groups.setdefault(rule.action, (number, []))[1].append(rule)
    return groups


def _may_run_again(action: Action) -> bool:
    """An <<EOF>> action that cannot but give a token would give it for ever."""
    return not (action.results.always_returns or action.results.yields)


def _describe(rule: Rule | EndRule) -> str:
    pattern = comment(rule.span.text)
    if len(pattern) > _COMMENT_WIDTH:
        pattern = pattern[: _COMMENT_WIDTH - 3] + "..."
    return f"{comment(origin(rule.span))}  {pattern}"
