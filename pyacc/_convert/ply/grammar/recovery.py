"""PLY and yacc recover from syntax errors differently. Both are tried on broken inputs."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from random import Random
from types import SimpleNamespace

from lexyacc._text.diagnostics import Log
from lexyacc._text.source import Span
from pyacc._convert.ply.grammar.tables import Tables, Word
from pyacc._grammar.model import END, ERROR
from pyacc._tables.lr.model import LRTable
from pyacc._tables.recovery import QUIET_TOKENS, has_error_rules
from pyacc.ply._build.resolve import SHIFT
from pyacc.ply.yacc import LRParser

_SENTENCES = 150
_MOST_STEPS = 2_000  # either parser can be made to loop

# What a run did: the rules it reduced by, None for each error reported, 0 if it accepted.
_Events = list[int | None]


class Recovery:
    """Chooses the default reductions under which pyacc most often does as PLY does."""

    def __init__(
        self, tables: Tables, parser: LRParser, modes: tuple[str, ...]
    ) -> None:
        self._tables, self._parser = tables, parser
        inputs = sorted(set(self._broken_inputs()), key=lambda word: (len(word), word))
        expected = [(word, self._their_run(word)) for word in inputs]
        differing = {
            mode: [
                (word, theirs, ours)
                for table in [tables.build(mode)]
                for word, theirs in expected
                if (ours := self._our_run(table, word)) != theirs
            ]
            for mode in modes
        }
        self.mode = min(modes, key=lambda mode: len(differing[mode]))
        self._differing = differing[self.mode]

    def _broken_inputs(self) -> Iterator[Word]:
        grammar, random = self._tables.grammar, Random(0)
        used = {symbol for rule in grammar.rules for symbol in rule.rhs} - {END, ERROR}
        tokens = sorted(filter(grammar.is_terminal, used))
        for _ in range(_SENTENCES * bool(tokens)):
            form = [grammar.starts[0].symbol]
            for _ in range(random.randint(0, 12)):
                if places := [n for n, s in enumerate(form) if grammar.rules_of[s]]:
                    at = random.choice(places)
                    rule = grammar.rules[random.choice(grammar.rules_of[form[at]])]
                    form[at : at + 1] = rule.rhs
            word = [s for s in self._tables.shortest.spell(form) if s in tokens]
            at = random.randint(0, len(word))
            word[at : at + random.randint(0, 1)] = random.choices(
                tokens, k=random.randint(0, 1)
            )
            yield tuple(word)

    def _their_run(self, word: Word) -> _Events:
        events: _Events = []

        def note(event: int | None, _: object) -> None:
            events.append(event)
            if len(events) > _MOST_STEPS:
                raise OverflowError

        parser, symbols = self._parser, self._tables.grammar.symbols
        for number, production in enumerate(parser.productions):
            production.callable = partial(note, number)
        parser.errorfunc = partial(note, None)
        tokens = (SimpleNamespace(type=symbols[t].types[0], value=None) for t in word)
        with suppress(OverflowError):
            parser.parse(tokenfunc=partial(next, tokens, None), lexer=self)
            start = symbols[self._tables.grammar.starts[0].symbol].name
            if [symbol.type for symbol in parser.symstack[1:]] == [start]:
                events.append(0)
        return events

    def _our_run(self, table: LRTable, word: Word) -> _Events:
        """As docs/conflicts.md says that a generated parser recovers."""
        events: _Events = []
        stack, left, quiet = [0], [END, *reversed(word)], 0
        for _ in range(_MOST_STEPS):
            move = self._tables.our_move(table, stack[-1], left[-1])
            if move == 0:
                return [*events, 0]
            if move == SHIFT:
                stack.append(table.states[stack[-1]].transitions[left.pop()])
                quiet = max(0, quiet - 1)
            elif move:
                rule = self._tables.grammar.rules[-move]
                del stack[len(stack) - len(rule.rhs) :]
                stack.append(table.states[stack[-1]].transitions[rule.lhs])
                events.append(-move)
            else:
                events += [None] * (not quiet)
                if quiet == QUIET_TOKENS and left.pop() == END:
                    break
                while stack and not table.rows[stack[-1]].shifts >> ERROR & 1:
                    stack.pop()
                if not stack:
                    break
                stack.append(table.states[stack[-1]].transitions[ERROR])
                quiet = QUIET_TOKENS
        return events

    def warn(self, log: Log, handler: Span | None) -> None:
        """`handler` is p_error, if there is one."""
        after_errors = [each for each in self._differing if None in each[1]]
        if not after_errors:
            return
        grammar = self._tables.grammar
        word, theirs, ours = min(after_errors, key=lambda d: (0 in d[1]) == (0 in d[2]))
        rules = (rule.span for rule in grammar.rules if ERROR in rule.rhs)
        notes = [
            f"on the input {self._tables.words(word) or 'that is empty'}\n"
            f"PLY {self._story(theirs)}\npyacc {self._story(ours)}"
        ]
        if not has_error_rules(grammar):
            notes.append(
                "PLY starts again after an error; an `error` rule does so here"
            )
        log.warning(
            next(rules, handler or grammar.rules[1].span),
            "after a syntax error, pyacc goes on otherwise than PLY did",
            *notes,
            category="meaning",
        )

    def _story(self, events: _Events) -> str:
        grammar = self._tables.grammar
        steps = [
            (
                "reports the error"
                if rule is None
                else f"reduces to {grammar.name(grammar.rules[rule].lhs)}"
            )
            for rule in events
            if rule != 0
        ]
        steps[8:] = ["..."] * (len(steps) > 8)
        return ", ".join([*steps, "and accepts" if 0 in events else "and gives up"])
