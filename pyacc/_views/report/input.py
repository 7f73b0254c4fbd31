"""The tokens of a report's trace, found by the scanner's DFA without running its code."""

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Source
from pyacc._grammar.model import Grammar
from pyacc._views.trace.tokens import Collector, Input
from pylex._door import plain_tokens


def read_off_scanner(
    grammar: Grammar,
    scanner: Source,
    text: str,
    start: int,
    log: Log,
    max_states: int | None,
    ignore_actions: bool,
) -> tuple[Input, bool]:
    """Also whether the tokens are sure to be those that running the actions gives."""
    tokens, is_sure = plain_tokens(scanner, text, log, max_states, ignore_actions)
    collector = Collector(grammar, text, start)
    for token in tokens:
        types, word = token.types, token.text
        if types:
            kind = next((t for t in types if t in collector.numbers), types[0])
            collector.add(collector.token(kind, word, token.start, word))
        else:
            place = collector.token(word, word, token.start, word)
            collector.complain(f"the scanner rejects {word!r}", place)
    return collector.finish(len(text)), is_sure
