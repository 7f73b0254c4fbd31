"""Reading, compiling and walking scanners without generating a module."""

from bisect import bisect_right

from lexyacc._text.diagnostics import Log, SpecError
from lexyacc._text.source import Source
from pylex._automata.compile import compile_spec
from pylex._automata.model import DEAD
from pylex._spec.reader import read_spec


def spec_of(text, **options):
    return read_spec(Source.from_text(text, "x.l"), Log(), **options)


def machine_of(text, **options):
    return compile_spec(spec_of(text, **options), Log())


def diagnostics_of(text, max_states=None, **options):
    log = Log()
    try:
        spec = read_spec(Source.from_text(text, "x.l"), log, **options)
        compile_spec(spec, log, max_states=max_states)
    except SpecError as error:
        assert log.has_errors and list(error.diagnostics) == log.diagnostics
    return log.diagnostics


def classifier(dfa):
    """A function from a code point to its class."""
    ranges = sorted(
        (low, number) for number, chars in enumerate(dfa.classes) for low, _ in chars
    )
    return lambda point: ranges[bisect_right(ranges, (point + 1,)) - 1][1]


def rules_matching(dfa, text, start=-1):
    state, class_of = dfa.starts[start], classifier(dfa)
    for character in text:
        state = dfa.moves[state][class_of(ord(character))]
        if state == DEAD:
            return ()
    return dfa.accepts[state]
