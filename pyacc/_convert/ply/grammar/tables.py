"""Declarations that make pyacc settle conflicts as PLY did, and what still differs."""

from collections.abc import Iterator
from dataclasses import replace

from lexyacc._base.bitset import members
from lexyacc._text.diagnostics import Log
from pyacc._explain.shortest import Shortest
from pyacc._grammar.model import END, Grammar, Precedence
from pyacc._tables.lr.build import build_lr
from pyacc._tables.lr.model import LRTable
from pyacc._tables.lr.resolve import rule_precedence
from pyacc.ply._build.resolve import SHIFT, Actions, Move

MAX_DIFFERENCES = 10

Word = tuple[int, ...]


class Tables:
    """`order` has the rules, by PLY's numbers, as the .y file will have them."""

    def __init__(self, theirs: Actions, grammar: Grammar) -> None:
        self.theirs, self.grammar = theirs, grammar
        self.weakest = self._beaten_tokens()
        self.order = self._order()
        self.shortest = Shortest(grammar)
        self.ours = self.build("accepting")

    def _beaten_tokens(self) -> list[int]:
        """In PLY, a token with no precedence loses to any rule that has one."""
        grammar, beaten = self.grammar, 0
        for moves, shifts in zip(self.theirs.moves, self.theirs.shifts, strict=True):
            for move, terminals in moves.items():
                if move and rule_precedence(grammar, -move):
                    beaten |= terminals & shifts
        return [t for t in members(beaten) if not grammar.symbols[t].precedence]

    def _order(self) -> list[int]:
        """Alternatives are gathered by name, but none passes a rule that beats it."""
        rules = self.grammar.rules
        firsts = {rule.lhs: n for n, rule in reversed(list(enumerate(rules)))}
        beaters: dict[int, set[int]] = {}
        for _, _, winner, loser in self.theirs.clashes:
            if winner and winner < loser:
                beaters.setdefault(loser, set()).add(winner)
        keys: list[int] = []
        for number, rule in enumerate(rules):
            is_held = any(keys[b] > firsts[rule.lhs] for b in beaters.get(number, ()))
            if is_held:
                firsts[rule.lhs] = number
            keys.append(firsts[rule.lhs])
        return sorted(range(len(rules)), key=keys.__getitem__)

    def _written(self) -> Grammar:
        grammar = self.grammar
        weakest = Precedence(0, "precedence", grammar.rules[0].span)
        symbols = [
            replace(symbol, precedence=weakest) if number in self.weakest else symbol
            for number, symbol in enumerate(grammar.symbols)
        ]
        rules = tuple(grammar.rules[number] for number in self.order)
        return replace(grammar, symbols=tuple(symbols), rules=rules)

    def build(self, defaults: str) -> LRTable:
        return build_lr(self._written(), "lalr", Log(), default_reductions=defaults)

    def their_move(self, state: int, terminal: int) -> Move:
        for move, terminals in self.theirs.moves[state].items():
            if terminals >> terminal & 1:
                return move
        return SHIFT if self.theirs.shifts[state] >> terminal & 1 else None

    def our_move(self, table: LRTable, state: int, terminal: int) -> Move:
        row = table.rows[state]
        if row.shifts >> terminal & 1:
            return 0 if terminal == END else SHIFT
        if row.errors >> terminal & 1:
            return None
        rule = next((r for r, on in row.reductions if on >> terminal & 1), row.default)
        return None if rule is None else -self.order[rule]

    def _paired_states(self) -> Iterator[tuple[int, int, Word]]:
        """The states that the two parsers are in after the same symbols."""
        queue: list[tuple[int, int, Word]] = [(0, 0, ())]
        seen = {(0, 0)}
        for their, our, word in queue:
            yield their, our, word
            onward = self.theirs.automaton.states[their].transitions
            for symbol, target in self.ours.states[our].transitions.items():
                pair = onward[symbol], target
                is_taken = not self.grammar.is_terminal(symbol) or (
                    self.their_move(their, symbol)
                    == self.our_move(self.ours, our, symbol)
                    == SHIFT
                )
                if is_taken and pair not in seen:
                    seen.add(pair)
                    queue.append((*pair, (*word, symbol)))

    def warn(self, log: Log) -> None:
        shown: set[tuple[Move, Move]] = set()
        contested: dict[int, set[int]] = {}
        places = [(c.state, c.terminal) for c in self.ours.conflicts]
        for state, terminal in places + [
            (r.state, r.terminal) for r in self.ours.resolutions
        ]:
            contested.setdefault(state, set()).add(terminal)
        for their, our, word in self._paired_states():
            wanted = self.theirs.shifts[their] | sum(self.theirs.moves[their].values())
            for terminal in (
                t for t in sorted(contested.get(our, ())) if wanted >> t & 1
            ):
                moves = self.their_move(their, terminal), self.our_move(
                    self.ours, our, terminal
                )
                if (
                    moves[0] != moves[1]
                    and moves not in shown
                    and len(shown) < MAX_DIFFERENCES
                ):
                    shown.add(moves)
                    self._warn_of(log, word, terminal, our, moves)

    def _warn_of(
        self, log: Log, word: Word, terminal: int, state: int, moves: tuple[Move, Move]
    ) -> None:
        grammar = self.grammar
        rules = [-move for move in moves if move and move < 0]
        rule = rules[0] if rules else self.order[self.ours.states[state].reductions[0]]
        theirs, ours = map(self._doing, moves)
        text = f"{self.words(self.shortest.spell(word))} • {grammar.name(terminal)}"
        log.warning(
            grammar.rules[rule].span,
            "pyacc settles a conflict of this rule otherwise than PLY did",
            f"at the input {text.strip()}\nPLY {theirs}, and pyacc {ours}",
            category="meaning",
        )

    def _doing(self, move: Move) -> str:
        if move is None:
            return "reports an error"
        if move < 0:
            return f"reduces by {self.grammar.rule_text(-move)}"
        return "shifts" if move else "accepts"

    def words(self, word: Word) -> str:
        return " ".join(map(self.grammar.name, word))
