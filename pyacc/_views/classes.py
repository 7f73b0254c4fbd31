"""The classes that a grammar belongs to, each judged by the builder of its tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lexyacc._base.record import record
from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._views.model import Table, View
from pyacc._grammar.chomsky import ChomskyType, Production, chomsky_type, productions_of
from pyacc._grammar.model import END, Grammar
from pyacc._grammar.scheme import is_postfix, is_scheme, is_simple
from pyacc._grammar.sets import deriving
from pyacc._grammar.useless import drop_useless
from pyacc._tables.ll.build import build_ll
from pyacc._tables.ll.messages import ll_reasons
from pyacc._tables.lr.build import build_lr
from pyacc._tables.precedence.build import build_precedence
from pyacc._tables.precedence.model import PRECEDENCE_METHODS
from pyacc._tables.reasons import Reason
from pyacc._views.lr_book import describe_conflict, shortest_prefix
from pyacc._views.notation import Notation
from pyacc._views.rules import full_rule

_REASONS_SHOWN = 3
_TITLES = {
    "ll1": "LL(1)",
    "lr0": "LR(0)",
    "slr": "SLR(1)",
    "lalr": "LALR(1)",
    "lr1": "LR(1)",
    **{method: method.replace("-", " ") for method in PRECEDENCE_METHODS},
}


@record
class _Verdict:
    holds: bool | None  # None: not known
    reason: str = ""

    @property
    def cells(self) -> tuple[str, str]:
        return {True: "yes", False: "no", None: "unknown"}[self.holds], self.reason


def class_view(
    grammar: Grammar,
    log: Log | None = None,
    max_states: int | None = None,
    k: int | None = None,
) -> View:
    """`grammar` is as written: the methods are judged without its useless rules."""
    log = log or Log()
    start = grammar.starts[0].symbol
    kind = chomsky_type(productions_of(grammar), grammar.name(start))
    generating = deriving(grammar, grammar.terminals)
    if barren := [s.symbol for s in grammar.starts if s.symbol not in generating]:
        empty = _Verdict(
            True, f"{grammar.name(barren[0])} derives no string of terminals"
        )
        methods = dict.fromkeys(
            _titles(k), _Verdict(False, "there is nothing to parse")
        )
    else:
        empty = _Verdict(False)
        methods = dict(_judge(drop_useless(grammar, log), log, max_states, k))
    rows, data = _summary(kind, empty, methods, k)
    if is_scheme(grammar):
        scheme = _scheme_verdicts(grammar)
        rows += [(f"{name} scheme", *verdict.cells) for name, verdict in scheme.items()]
        data["scheme"] = {name: verdict.holds for name, verdict in scheme.items()}
    if attributes := grammar.declarations.attributes:
        rows.append(("attributes", attributes.kind, attributes.verdict))
        data["attributes"] = attributes.kind
    return _view(rows, data)


def general_class_view(
    productions: Sequence[Production], start: str, k: int | None = None
) -> View:
    empty = _Verdict(None, "no algorithm decides that for grammars of this type")
    methods = dict.fromkeys(
        _titles(k), _Verdict(False, "the grammar is not context-free")
    )
    return _view(*_summary(chomsky_type(productions, start), empty, methods, k))


def _titles(k: int | None) -> dict[str, str]:
    """LL(k) and LR(k) each follow the class that they widen."""
    titles = {}
    for method, title in _TITLES.items():
        titles[method] = title
        if k and method in ("ll1", "lr1"):
            titles[f"{method[:2]}{k}"] = f"{title[:2]}({k})"
    return titles


def _summary(
    kind: ChomskyType, empty: _Verdict, methods: dict[str, _Verdict], k: int | None
) -> tuple[list[tuple[str, ...]], dict[str, object]]:
    rows: list[tuple[str, ...]] = [
        ("Chomsky type", str(kind.number), f"{kind.name}: {kind.reason}"),
        ("empty language", *empty.cells),
        *((_titles(k)[method], *verdict.cells) for method, verdict in methods.items()),
    ]
    return rows, {
        "chomsky": kind.number,
        "empty": empty.holds,
        "methods": {method: verdict.holds for method, verdict in methods.items()},
        "reasons": {method: v.reason for method, v in methods.items() if v.reason},
    }


def _view(rows: list[tuple[str, ...]], data: dict[str, object]) -> View:
    return View((Table(("class", "answer", "why"), tuple(rows)),), data)


def _judge(
    grammar: Grammar, log: Log, max_states: int | None, k: int | None
) -> Iterator[tuple[str, _Verdict]]:
    """A class is a matter of the rules, but operator precedence takes declarations too."""
    symbols = tuple(replace(symbol, precedence=None) for symbol in grammar.symbols)
    bare = grammar if symbols == grammar.symbols else replace(grammar, symbols=symbols)
    verdict = _Verdict(None)
    for method in _titles(k):
        own = Log(progress=log.progress)
        try:
            if method == "ll1":
                verdict = _from_reasons(ll_reasons(build_ll(bare, own)))
            elif method not in _TITLES:
                judge = _ll_k_verdict if method.startswith("ll") else _lr_k_verdict
                verdict = (
                    verdict if verdict.holds else judge(bare, k or 1, own, max_states)
                )
            elif method in PRECEDENCE_METHODS:
                table = build_precedence(grammar, method, own, max_states=max_states)
                verdict = _from_reasons(table.reasons)
            elif method == "lr0" or not verdict.holds:  # each holds the one before
                verdict = _lr_verdict(bare, grammar, method, own, max_states)
        except SpecError as error:
            verdict = _Verdict(None, error.diagnostics[-1].message)
        yield method, verdict


def _from_reasons(reasons: Sequence[Reason]) -> _Verdict:
    if not reasons:
        return _Verdict(True)
    lines = [
        r.message.partition(": ")[2] if r.message.startswith("not ") else r.message
        for r in reasons[:_REASONS_SHOWN]
    ]
    return _Verdict(False, "\n".join(lines) + _more(len(reasons) - len(lines)))


def _more(hidden: int) -> str:
    return f" (and {hidden:,} more)" if hidden else ""


def _lr_verdict(
    bare: Grammar, declared: Grammar, method: str, log: Log, max_states: int | None
) -> _Verdict:
    # IELR has a conflict just where canonical LR(1) has one, in far fewer states.
    builder = "ielr" if method == "lr1" else method
    table = build_lr(bare, builder, log, max_states=max_states)
    if not table.conflicts:
        return _Verdict(True)
    notation, conflict = Notation(bare), table.conflicts[0]
    prefix = shortest_prefix(table, conflict.state)
    where = f"after {notation.string(prefix)}" if prefix else "at the start"
    reason = f"{where}, {describe_conflict(notation, conflict)}{_more(len(table.conflicts) - 1)}"
    if declared is not bare:
        settled = not build_lr(declared, builder, log, max_states=max_states).conflicts
        reason += "; the declared precedence settles every conflict" * settled
    return _Verdict(False, reason)


def _ll_k_verdict(
    grammar: Grammar, k: int, log: Log, max_states: int | None
) -> _Verdict:
    from pyacc._grammar.sets_k import compute_long_sets

    clash, notation = compute_long_sets(grammar, k).clash, Notation(grammar)
    if clash is None:
        return _Verdict(True)
    first, second = map(notation.rule, clash.rules)
    lookahead = notation.string(clash.lookahead)
    return _Verdict(False, f"the lookahead {lookahead} fits both {first} and {second}")


def _lr_k_verdict(
    grammar: Grammar, k: int, log: Log, max_states: int | None
) -> _Verdict:
    from pyacc._tables.lr.lrk import lr_k_clash

    clash = lr_k_clash(build_lr(grammar, "lalr", log, max_states=max_states), k)
    if clash is None:
        return _Verdict(True)
    notation = Notation(grammar)
    where = f"after {notation.string(clash.prefix)}" if clash.prefix else "at the start"
    lines = []
    for lookahead, actions in [*clash.actions.items()][:_REASONS_SHOWN]:
        choices = (
            (
                "accept"
                if rule is None and lookahead == (END,)
                else "shift" if rule is None else f"reduce {notation.rule(rule)}"
            )
            for rule in actions
        )
        lines.append(
            f"{where}, on {notation.string(lookahead)}: {', or '.join(choices)}"
        )
    return _Verdict(False, "\n".join(lines) + _more(len(clash.actions) - len(lines)))


def _scheme_verdicts(grammar: Grammar) -> dict[str, _Verdict]:
    notation = Notation(grammar)
    tests = (
        ("simple", is_simple, "changes the order of its nonterminals"),
        ("postfix", is_postfix, "writes a terminal before a nonterminal"),
    )
    verdicts: dict[str, _Verdict] = {}
    for name, test, fault in tests:
        failing = [n for n in notation.rules if not test(grammar, grammar.rules[n])]
        if verdicts and not verdicts["simple"].holds:
            verdicts[name] = _Verdict(False, "it is not simple")
        elif failing:
            verdicts[name] = _Verdict(
                False, f"{full_rule(notation, failing[0])} {fault}"
            )
        else:
            verdicts[name] = _Verdict(True)
    return verdicts
