"""Reads an automaton that is typed as transitions, in any of the usual spellings."""

import re
from collections.abc import Iterator

from lexyacc._text.diagnostics import Log, SpecError, fail
from lexyacc._text.source import Source, Span
from lexyacc._text.spelling import nearest, pasted_hint
from pylex._views.sketch import (
    ARROW,
    CLASS,
    DASH,
    QUOTED,
    STATE,
    Sketch,
    find_all,
    statements,
    trimmed,
)
from pylex._views.typed_table import TypedTable, is_ruler, table_under

_FORMS = (
    "write a transition as S -a-> A, B and a final state as B final,\n"
    "or a grammar as S -> a A | b, or give a regular expression after -r"
)

_STATES = rf"(?:{STATE}(?>\s*+[,|]\s*+{STATE})*+)"
_SET = rf"(?:{_STATES}|\{{\s*+(?>{STATE}[\s,]*+)*+\}}|∅)"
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

_START = r"(?i:start(?:ing)?|initial)"
_FINAL = r"(?i:finals?|accept(?:ing|s)?)"
_ROLE = rf"(?:{_START}|{_FINAL})(?:\s++states?)?"
_ROLES = rf"(?P<roles>{_ROLE}(?:(?:\s++and\s|\s*+,|\s)\s*+{_ROLE})?)"
_DECLARATIONS = [
    re.compile(spelling + r"\.?")
    for spelling in [
        rf"%?{_ROLES}(?:\s*+[:=]|\s++(?:is|are)\s|\s)\s*+(?P<states>{_LIST})",
        rf"(?P<states>[\w'′{{][\w\s,'′}}]{{0,5000}}?)(?:\s++is\s|\s++are\s|\s*+:|\s)\s*+{_ROLES}",
        rf"(?P<roles>[FZ]\s*+[:=](?!:)|\*|{ARROW}\s*+\*?)\s*+(?P<states>{_LIST})",
        rf"(?P<roles>(?i:states)|Q)\s*+[:=]\s*+(?P<states>{_LIST})",
    ]
]
_ALPHABET = re.compile(r"(?:(?i:alphabet|inputs?|symbols|sigma)|Σ)\s*+[:=](?!:).*")
_TUPLE = re.compile(
    rf"\w++\s*+=?\s*+[(<⟨].{{1,5000}},.{{1,50}},\s*+(?P<start>{STATE}|\{{[^{{}}]*+\}})"
    rf"\s*+,\s*+(?P<final>{STATE}|\{{[^{{}}]*+\}})\s*+[)>⟩][.,]?"
)
_ENTRY = re.compile(rf"\w*+\s*+\(\s*+{STATE}\s*+,")
_BETWEEN_ENTRIES = re.compile(rf"(?<=[\w'′}})∅])[\s,]++(?={_ENTRY.pattern})")
_RULE = re.compile(rf"(?:<.*?>|{STATE})\s*+(?:{ARROW}|::=)")
_NAME = re.compile(STATE)
_SYMBOL = re.compile(_ONE_SYMBOL)


def is_automaton(source: Source) -> bool:
    """Rather than a grammar, whose first statement is a rule and which has no finals."""
    found = list(statements(source))
    if found and not _RULE.match(found[0].text):
        return True
    if found and found[0].text.startswith("δ") and _find_table(found):
        return True
    return any(_declaration(span) for span in found if not _RULE.match(span.text))


def read_automaton(source: Source, log: Log) -> Sketch:
    """The start is the first state that is named, unless one is declared."""
    sketch = Sketch(log)
    declared: list[tuple[Span, str]] = []
    tuples = []
    spans = [span for span in statements(source) if not is_ruler(span)]
    table = _find_table(spans)
    for span in spans:
        try:
            if table and span.start > table.heading.start and not _is_in_words(span):
                table.read_row(span, sketch)
            elif found := _declaration(span):
                names = find_all(_NAME, source.span(*found.span("states")))
                declared += ((name, found["roles"].lower()) for name in names)
            elif found := _first_match([_TUPLE], span):
                tuples.append(found)
            elif not (
                _ALPHABET.fullmatch(span.text) or table and span is table.heading
            ):
                for entry in _entries(span):
                    _read_transitions(entry, sketch)
        except SpecError as error:
            log.absorb(error)
    log.stop_on_errors()
    for found in tuples:
        declared += _roles_in_tuple(found, source, sketch)
    _give_roles(declared, sketch)
    if not sketch.states:
        fail(source.name, "this automaton has no states", _FORMS)
    if not sketch.finals:
        log.warning(
            source.name,
            "no state is final, so the automaton accepts nothing",
            f"add a line such as: {list(sketch.states)[-1]} final",
            category="other",
        )
    return sketch


def _declaration(span: Span) -> re.Match[str] | None:
    return _first_match(_DECLARATIONS, span)


def _is_in_words(span: Span) -> bool:
    """Is it a declaration? Those with -> or * alone would be rows of a table."""
    found = _declaration(span)
    return bool(found and found["roles"][0].isalpha() or _ALPHABET.fullmatch(span.text))


def _find_table(spans: list[Span]) -> TypedTable | None:
    lines = [s for s in spans if not (_is_in_words(s) or _TUPLE.fullmatch(s.text))]
    return table_under(lines[0], lines[1:]) if len(lines) > 1 else None


def _roles_in_tuple(
    found: re.Match[str], source: Source, sketch: Sketch
) -> Iterator[tuple[Span, str]]:
    """In M = (Q, Σ, δ, s, F), a letter that is no state stands for another line."""
    for role in ("start", "final"):
        part = source.span(*found.span(role))
        if part.text[0] == "{" or role == "start" and part.text in sketch.states:
            yield from ((name, role) for name in find_all(_NAME, part))


def _entries(span: Span) -> Iterator[Span]:
    """δ(S, a) = A, δ(S, b) = B is two transitions."""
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
        hints = filter(None, map(pasted_hint, set(span.text) - set("→–—−′")))
        fail(
            span,
            "this is neither a transition nor a declaration",
            _FORMS,
            *sorted(hints),
        )
    _add_moves(found, source, sketch)


def _add_moves(found: re.Match[str], source: Source, sketch: Sketch) -> None:
    tails = [sketch.state(name) for name in _NAME.findall(found["tails"])]
    heads = [sketch.state(name) for name in _NAME.findall(found["heads"])]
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
        if re.search(f"{_START}|{ARROW}", roles):
            sketch.starts.append(state)
        if re.search(rf"{_FINAL}|^[fz]|\*", roles):
            sketch.finals.append(state)
