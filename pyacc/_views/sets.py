"""Nullable symbols, FIRST and FOLLOW."""

from lexyacc._views.model import Table, Text, View
from pyacc._grammar.model import END, Grammar
from pyacc._grammar.sets import compute_sets, nullable_symbols
from pyacc._grammar.sets_k import Clash, Strings, compute_long_sets
from pyacc._views.notation import EMPTY, Notation


def sets_view(grammar: Grammar, k: int | None = None) -> View:
    """Given a `k`, even 1, it also says whether the grammar is LL(k)."""
    notation = Notation(grammar)
    shown = [s for s in notation.nonterminals if grammar.symbols[s].helper != "midrule"]
    names = [notation.names[symbol] for symbol in shown]
    vanishing = nullable_symbols(grammar)
    nullable = [notation.names[symbol] for symbol in shown if symbol in vanishing]
    long_sets = compute_long_sets(grammar, k) if k else None
    if long_sets and k != 1:
        first = [_strings(notation, long_sets.first[symbol]) for symbol in shown]
        follow = [_strings(notation, long_sets.follow[symbol]) for symbol in shown]
        header, gap = (f"FIRST{k}", f"FOLLOW{k}"), ", "
    else:
        sets = compute_sets(grammar)
        first = [notation.set_names(sets.first[symbol]) for symbol in shown]
        follow = [notation.set_names(sets.follow[symbol]) for symbol in shown]
        header, gap = ("FIRST", "FOLLOW"), " "
    rows = tuple(
        (
            (name, "yes", gap.join([*begins, EMPTY]), gap.join(follows))
            if symbol in vanishing
            else (name, "no", gap.join(begins), gap.join(follows))
        )
        for symbol, name, begins, follows in zip(
            shown, names, first, follow, strict=True
        )
    )
    table = Table(("nonterminal", "nullable", *header), rows)
    data: dict[str, object] = {
        "nullable": nullable,
        "first": dict(zip(names, first, strict=True)),
        "follow": dict(zip(names, follow, strict=True)),
    }
    if not long_sets:
        return View((table,), data)
    verdicts = [f"LL({k}): {_verdict(notation, long_sets.clash)}"]
    if k != 1:
        verdicts.append(f"strong LL({k}): {_verdict(notation, long_sets.strong_clash)}")
    data |= {"k": k, "ll": not long_sets.clash, "strong_ll": not long_sets.strong_clash}
    return View((table, Text("\n".join(verdicts))), data)


def with_rounds(view: View, grammar: Grammar, k: int | None) -> View:
    from pyacc._views.rounds import Rounds

    notation, rounds = Notation(grammar), Rounds(grammar, k or 1)
    shown = [s for s in notation.nonterminals if grammar.symbols[s].helper != "midrule"]
    gap = " " if k in (None, 1) else ", "
    tables, steps = [], {}
    for title, first, grown in ("FIRST", 1, rounds.first), ("FOLLOW", 0, rounds.follow):
        steps[title.lower()] = listed = [
            {
                notation.names[s]: _strings(notation, sets[s])
                + [EMPTY] * (() in sets[s])
                for s in shown
            }
            for sets in grown
        ]
        header = (f"round {number}" for number, _ in enumerate(listed, first))
        rows = (
            (name, *(gap.join(each[name]) for each in listed)) for name in listed[0]
        )
        caption = f"{title}, until a round adds nothing"
        tables.append(Table(("nonterminal", *header), tuple(rows), caption))
    assert isinstance(view.data, dict)
    return View((*tables, *view.blocks), {**view.data, "steps": steps})


def _strings(notation: Notation, strings: Strings) -> list[str]:
    ordered = sorted(strings, key=lambda string: [(t == END, t) for t in string])
    return [notation.string(string) for string in ordered if string]


def _verdict(notation: Notation, clash: Clash | None) -> str:
    if clash is None:
        return "yes"
    first, second = map(notation.rule, clash.rules)
    lookahead = notation.string(clash.lookahead)
    return f"no, the lookahead {lookahead} fits both {first} and {second}"
