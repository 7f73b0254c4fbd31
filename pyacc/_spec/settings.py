"""The directives and %define variables that set an option, or that only concern C."""

from lexyacc._text.diagnostics import Log, fail
from lexyacc._text.source import Span
from pyacc._grammar.model import Setting
from pyacc._spec.suggestions import did_you_mean

FLAGS = ("debug", "verbose", "glr-parser")
PATHS = ("lexer", "output", "file-prefix")

# What these ask for is always done.
ALWAYS_ON = ("locations", "pure-parser", "error-verbose", "token-table", "yacc")

# Harmless in a Python grammar: a warning.
WITHOUT_EFFECT = (
    "fixed-output-files",
    "ident",
    "name-prefix",
    "no-lines",
    "nondeterministic-parser",
    "require",
    "skeleton",
    # Lrama's
    "after-pop-stack",
    "after-reduce",
    "after-shift",
    "after-shift-error-token",
    "before-reduce",
    "error-token",
    "no-stdlib",
)

# A grammar that has one of these counts on it: an error, with why Python needs none.
NEEDS_C = {
    "union": "values can have any Python type",
    "printer": "traces show values by repr()",
    "language": "the language is Python",
}

CHOICES = {
    "lr.type": ("lalr", "ielr", "canonical-lr", "lr1", "slr", "lr0"),
    "lr.default-reduction": ("most", "consistent", "accepting"),
    "lr.keep-unreachable-state": ("true", "false"),
    "parse.trace": ("true", "false"),
    "parse.error": ("simple", "verbose", "detailed", "custom"),
    "parse.lac": ("none", "full"),
    "parse.repair": ("true", "false"),
    "parse.repair.read-ahead": ("true", "false"),
}
_OLD_SPELLINGS = {
    "lr.default-reductions": "lr.default-reduction",
    "lr.keep-unreachable-states": "lr.keep-unreachable-state",
    "lr.keep_unreachable_states": "lr.keep-unreachable-state",
}
_OF_OTHER_LANGUAGES = ("api.", "parse.assert", "parse.lac.", "cex.", "tool.")


def record(settings: dict[str, Setting], name: str, setting: Setting) -> None:
    earlier = settings.setdefault(name, setting)
    if earlier.value != setting.value:
        fail(
            setting.span,
            f"{name} is already set to {earlier.value!r} on line {earlier.span.line}",
        )


def define(
    settings: dict[str, Setting],
    variable: Span,
    setting: Setting,
    log: Log,
    ignore_actions: bool,
) -> None:
    """Check and record `%define variable value`."""
    name = _OLD_SPELLINGS.get(variable.text, variable.text)
    if name in CHOICES:
        value = setting.value.lower() or "true"
        if value not in CHOICES[name]:
            fail(
                setting.span,
                f"{name} cannot be {setting.value!r}",
                "its values are " + ", ".join(CHOICES[name]),
            )
        record(settings, name, Setting(value, setting.span))
        if name == "parse.trace" and value == "true":
            settings.setdefault("debug", Setting("", setting.span))
    elif ignore_actions and not name.startswith("lr."):
        settings[name] = setting
    elif name.startswith(_OF_OTHER_LANGUAGES):
        message = f"%define {name} has no effect on a Python parser"
        log.warning(variable, message, category="no-effect")
    else:
        message = f"unknown %define variable {name}"
        fail(variable, message, *did_you_mean(name, CHOICES))
