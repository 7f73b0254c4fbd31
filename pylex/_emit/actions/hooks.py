"""YY_USER_INIT and YY_USER_ACTION: a spec that defines one has it called, as in flex."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache

from lexyacc._code.code import Code, Edit
from lexyacc._text.source import Span
from pylex._spec.model import Spec

USER_INIT, USER_ACTION = HOOKS = "YY_USER_INIT", "YY_USER_ACTION"


def with_hooks(spec: Spec, bound: Collection[str]) -> Spec:
    if USER_INIT in bound:
        place = spec.place_of(USER_INIT)
        spec = replace(spec, setup=(Code.made_up(f"{USER_INIT}()", place), *spec.setup))
    if USER_ACTION not in bound:
        return spec

    @cache  # rules joined by | still share their action
    def hooked(action: Code) -> Code:
        return action.edit([Edit(0, 0, f"{USER_ACTION}()\n")])

    def alone(place: Span) -> Code:
        return Code.made_up(f"{USER_ACTION}()", place)

    rules = (
        replace(rule, action=hooked(rule.action) if rule.action else alone(rule.span))
        for rule in spec.rules
    )
    return replace(spec, rules=tuple(rules))
