"""The -W flags, as Bison reads them: of two that disagree, the later one wins."""

import argparse
from collections.abc import Iterable, Sequence
from dataclasses import replace

from lexyacc._text.diagnostics import Diagnostic

# All warnings are on at first, so these, which Makefiles pass to Bison, seldom matter.
_BISON_NAMES = frozenset(
    {"all", "none", "error", "cex", "counterexamples", "conflicts-rr", "conflicts-sr"}
    | {"dangling-alias", "deprecated", "empty-rule", "midrule-values", "other"}
    | {"precedence", "yacc"}
)


def warning_flag(flags: str) -> str:
    for flag in flags.split(","):
        if flag not in _BISON_NAMES and not flag.startswith(("no-", "error=")):
            raise argparse.ArgumentTypeError(
                f"expected error, error=NAME, none, all or no-NAME, not {flag!r}"
            )
    return flags


def apply_warning_flags(
    diagnostics: Iterable[Diagnostic], flags: Sequence[str]
) -> list[Diagnostic]:
    words = ",".join(flags).split(",")
    judged = (_judged(d, words) if d.severity == "warning" else d for d in diagnostics)
    return [diagnostic for diagnostic in judged if diagnostic is not None]


def _judged(warning: Diagnostic, flags: Sequence[str]) -> Diagnostic | None:
    name = warning.category
    is_shown, all_fail, this_fails = True, False, None
    for flag in flags:
        if flag in ("none", "no-all", f"no-{name}"):
            is_shown = False
        elif flag in ("all", name, f"error={name}"):
            is_shown = True
        if flag in ("error", "no-error"):
            all_fail = flag == "error"
        elif flag in (f"error={name}", f"no-error={name}"):
            this_fails = flag.startswith("error")
    if not is_shown:
        return None
    fails = all_fail if this_fails is None else this_fails
    return replace(warning, severity="error") if fails else warning
