"""Reads an automaton that is typed as transitions, in any of the usual spellings."""

import re
from collections.abc import Iterator

from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.machines import (
    FINAL,
    NO_STATES,
    OF_STATES,
    START,
    STATE,
    entries,
    plain_machine,
    refuse_shorthand,
    tuple_items,
)
from lexyacc._text.source import Source, Span
from lexyacc._text.spelling import nearest, pasted_hint
from pylex._views.sketch import (
    ARROW,
    CLASS,
    DASH,
    QUOTED,
    Sketch,
    find_all,
    statements,
    trimmed,
)
from pylex._views.typed_table import TypedTable, is_heading, is_ruler, table_under

_FORMS = (
    "write a transition as S -a-> A, B and a final state as B final,\n"
    "or a table with a heading and one cell for each state and symbol,\n"
    "or a grammar as S -> a A | b, or give a regular expression after -r"
)

_STATES = rf"(?:{STATE}(?>\s*+[,|]\s*+{STATE})*+)"
_SET = rf"(?:[{NO_STATES}](?!\w)|{_STATES}|\{{\s*+(?>{STATE}[\s,]*+)*+\}})"
_LIST = rf"(?:\{{?\s*+(?>{STATE}[\s,]*+)*+\}}?|∅)"
_ONE_SYMBOL = rf"(?:{QUOTED}|{CLASS}|\\.[^\s,|]*+|[^\s,|]++|\S)"
_SYMBOLS = r"(?P<symbols>\S.{0,500}?)"
_LABELLED = rf"{DASH}{{1,3}}\s*+{_SYMBOLS}\s*+{ARROW}"
_TAILS = rf"(?P<entered>{ARROW}\s*+)?(?P<starred>\*\s*+)?(?P<tails>{_STATES})"
_HEADS = rf"(?P<heads>{_SET})"

_SPELLINGS = [
    rf"{_TAILS}\s*+{_LABELLED}\s*+{_HEADS}",
    rf"\w*+\s*+\(\s*+(?P<tails>{STATE})\s*+,\s*+{_SYMBOLS}\s*+\)\s*+(?:{ARROW}|=)\s*+{_HEADS}",
    rf"(?P<tails>{STATE})(?:\s*+,|\s)\s*+(?![-=]*>){_SYMBOLS}\s*+(?:{ARROW}|=)\s*+{_HEADS}",
    rf"{_TAILS}\s*+{ARROW}\s*+{_HEADS}\s*+(?::|on\s)\s*+{_SYMBOLS}",
    rf"{_TAILS}\s*+{ARROW}\s*+{_HEADS}",
    rf"(?P<tails>{STATE})\s++(?P<symbols>{_ONE_SYMBOL})\s++{_HEADS}",
    rf"\(?\s*+(?P<tails>{STATE})\s*+,\s*+{_SYMBOLS}\s*+,\s*+(?P<heads>{STATE})\s*+\)?",
]
_TRANSITIONS = [re.compile(spelling + r"\.?") for spelling in _SPELLINGS]
_CHAINED = re.compile(
    rf"{_TAILS}\s*+{DASH}{{1,3}}\s*+(?P<symbols>\S{{1,500}}?)\s*+{ARROW}\s*+"
    rf"(?P<heads>{STATE})(?=,?\s*+{DASH}|,\s*+(?P<next>{STATE})\s*+{DASH})"
)

_ROLE = rf"(?:{START}|{FINAL}){OF_STATES}"
_ROLES = rf"(?P<roles>{_ROLE}(?:(?:\s++and\s|\s*+,|\s)\s*+{_ROLE})?)"
_DECLARATIONS = [
    re.compile(spelling + r"\.?")
    for spelling in [
        rf"%?{_ROLES}(?:\s*+[-:=]|\s++(?:is|are)\s|\s)\s*+(?P<states>{_LIST})",
        rf"(?P<states>[\w'{{][\w\s,'}}]{{0,5000}}?)(?:\s++(?:is|are|-)\s|\s*+:|\s)\s*+{_ROLES}",
        rf"(?P<roles>[FZ]\s*+[:=](?!:)|\*|{ARROW}\s*+\*?)\s*+(?P<states>{_LIST})",
        rf"(?P<roles>(?i:states|состояния)|[QK])\s*+[:=]\s*+(?P<states>{_LIST})",
    ]
]
_ALPHABET = re.compile(
    r"(?:(?i:alphabet|inputs?|symbols|sigma|алфавит)|[Σ∑]|[VT](?=\s*+=\s*+\{))\s*+[:=](?!:).*"
)
# Beside δ(q, a) = p, this is no move on the symbol =.
_NAMED_START = re.compile(
    rf"(?P<roles>q_?[0₀]|[sSH]0?)\s*+=\s*+(?P<states>\{{?{STATE}\}}?)\.?"
)
_ENTRY = re.compile(rf"\w*+\s*+\(\s*+{STATE}\s*+,")
_BETWEEN_ENTRIES = re.compile(rf"(?<=[\w'}})∅])[\s,]++(?={_ENTRY.pattern})")
_RULE = re.compile(rf"(?:<.*?>|{STATE})\s*+(?:{ARROW}|::=)")
_TITLE = re.compile(r"[^\W\d]{4}[\w\s.:]*")
_HAS_MORE = re.compile(r"\w/\w|\)\s*+=[\s{]*+\(")
_RELATION = re.compile(r"\w++\s*+=\s*+\{\s*+(\(.*\))\s*+\}")
_NAME = re.compile(STATE)
_SYMBOL = re.compile(_ONE_SYMBOL)
_GARBLED = re.compile(r"\w.*[=/:(){}]|[=({].*\w")


def declares_states(source: Source) -> bool:
    """Then it is an automaton, though `S -> A` could be a rule."""
    found = list(statements(plain_machine(source, Log(), "other")))
    if found and found[0].text.startswith("δ") and _find_table(found):
        return True
    others = (span for span in found if not _RULE.match(span.text))
    return any(_first_match(_DECLARATIONS, s) or tuple_items(s) for s in others)


def read_automaton(source: Source, log: Log) -> Sketch:
    """The start is the first state that is named, unless one is declared."""
    source = plain_machine(source, log, "other")
    sketch = Sketch(log)
    declared: list[tuple[Span, str]] = []
    tuples = []
    spans = [span for span in statements(source) if not is_ruler(span)]
    table = _find_table(spans)
    named_starts = [_NAMED_START] * bool(table or re.search(_ENTRY, source.text))
    for span in spans:
        try:
            if table and span.start > table.heading.start and not _is_in_words(span):
                table.read_row(span, sketch)
                continue
            is_above = table and not _is_in_words(span)  # its heading, or a title
            for entry in () if is_above else entries(span):
                if found := _first_match(_DECLARATIONS + named_starts, entry):
                    names = find_all(_NAME, source.span(*found.span("states")))
                    role = "start" if found.re is _NAMED_START else found["roles"]
                    declared += ((name, role.lower()) for name in names)
                elif items := tuple_items(entry):
                    tuples.append(items)
                elif not _ALPHABET.fullmatch(entry.text):
                    for transitions in _calls(entry):
                        _read_transitions(transitions, sketch)
        except SpecError as error:
            log.absorb(error)
    log.stop_on_errors()
    if table:
        table.check_targets(sketch)
    for items in tuples:
        declared += _roles_in_tuple(items, sketch, bool(declared))
    _give_roles(declared, sketch)
    if not sketch.states:
        fail(source.name, "this automaton has no states", _FORMS)
    if sketch.moves[1:] and all(symbol is None for _, symbol, _ in sketch.moves):
        log.warning(
            source.name, "no transition reads a symbol", _FORMS, category="other"
        )
    if not sketch.finals:
        log.warning(
            source.name,
            "no state is final, so the automaton accepts nothing",
            f"add a line such as: {list(sketch.states)[-1]} final",
            category="other",
        )
    return sketch


def _is_in_words(span: Span) -> bool:
    """Is it a declaration? Those with -> or * alone would be rows of a table."""
    first = next(entries(span), span)
    found = _first_match([*_DECLARATIONS, _NAMED_START], first)
    if found and found["roles"][0].isalpha():
        return not is_heading(span)
    return bool(_ALPHABET.fullmatch(first.text) or tuple_items(first))


def _find_table(spans: list[Span]) -> TypedTable | None:
    lines = [span for span in spans if not _is_in_words(span)]
    table = table_under(lines[0], lines[1:]) if lines[1:] else None
    has_title = lines[2:] and _TITLE.fullmatch(lines[0].text)
    if has_title and not (table and all(map(table.fits, lines[1:]))):
        below = table_under(lines[1], lines[2:])
        return below if below and all(map(below.fits, lines[2:])) else table
    return table


def _roles_in_tuple(
    items: list[Span], sketch: Sketch, has_others: bool
) -> Iterator[tuple[Span, str]]:
    """In M = (Q, Σ, δ, s, F), a letter may stand for what another line says."""
    for role, part in zip(("start", "final"), items[-2:], strict=True):
        is_state = part.text in sketch.states and (role == "start" or not has_others)
        if part.text[0] == "{" or is_state:
            yield from ((name, role) for name in find_all(_NAME, part))


def _calls(span: Span) -> Iterator[Span]:
    """δ(S, a) = A, δ(S, b) = B is two transitions."""
    refuse_shorthand(span)
    if whole := _first_match([_RELATION], span):
        span = span.source.span(*whole.span(1))
    start = span.start
    if _ENTRY.match(span.text):
        for gap in find_all(_BETWEEN_ENTRIES, span):
            if ")" in span.source.text[start : gap.start]:
                yield span.source.span(start, gap.start)
                start = gap.end
    yield span.source.span(start, span.end)


def _first_match(patterns: list[re.Pattern[str]], span: Span) -> re.Match[str] | None:
    matches = (p.fullmatch(span.source.text, span.start, span.end) for p in patterns)
    return next(filter(None, matches), None)


def _read_transitions(span: Span, sketch: Sketch) -> None:
    source = span.source
    while link := _CHAINED.match(source.text, span.start, span.end):
        _add_moves(link, source, sketch)
        span = source.span(link.start("next" if link["next"] else "heads"), span.end)
    found = _first_match(_TRANSITIONS, span)
    if found is None:
        hints = filter(None, map(pasted_hint, set(span.text) - {"→"}))
        if _HAS_MORE.search(span.text):
            hint = "pyacc trace runs one from a .pda file: δ(q, a) = (p, output)"
            fail(span, "a finite automaton has no stack and no output", hint)
        fail(
            span,
            "this is neither a transition nor a declaration",
            _FORMS,
            *sorted(hints),
        )
    _add_moves(found, source, sketch)


def _add_moves(found: re.Match[str], source: Source, sketch: Sketch) -> None:
    tails = [sketch.state(name) for name in _NAME.findall(found["tails"])]
    targets = [name for name in _NAME.findall(found["heads"]) if name not in NO_STATES]
    heads = [sketch.state(name) for name in targets]
    parts = found.groupdict()
    sketch.starts += tails if parts.get("entered") else ()
    sketch.finals += tails if parts.get("starred") else ()
    labels = _labels(source.span(*found.span("symbols"))) if "symbols" in parts else []
    symbols = [sketch.symbol(label) for label in labels] or [None]
    sketch.add_moves(tails, symbols, heads, source.span(*found.span()))


def _labels(span: Span) -> list[Span]:
    if len(span.text) > 2 and span.text[0] + span.text[-1] in ("()", "{}"):
        inner = trimmed(span.source.span(span.start + 1, span.end - 1))
        span = inner if inner.text not in ("", ",", "|") else span
    labels = find_all(_SYMBOL, span)
    for label in labels:
        if re.search(ARROW, label.text) and not re.fullmatch(QUOTED, label.text):
            fail(label, "expected one transition here", "put ; between transitions")
        if _GARBLED.match(label.text) and label.text[0] not in "\"'[\\":
            hints = "a transition has no output", "quotes would make this one symbol"
            fail(label, f"{label.text} is no symbol", *hints["/" not in label.text :])
    return [label for label in labels if label.text not in ",|"] or labels[:1]


def _give_roles(declared: list[tuple[Span, str]], sketch: Sketch) -> None:
    moving = list(sketch.states)
    for name, roles in declared:
        if moving and name.text not in sketch.states:
            guess = nearest(name.text, moving)
            sketch.log.warning(
                name,
                f"no transition mentions the state {name.text}",
                *([f"did you mean {guess}?"] if guess else []),
                category="other",
            )
        state = sketch.state(name.text)
        if re.search(f"{START}|{ARROW}", roles):
            sketch.starts.append(state)
        if re.search(rf"{FINAL}|^[fz]|\*", roles):
            sketch.finals.append(state)
