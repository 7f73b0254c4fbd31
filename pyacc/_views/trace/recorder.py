"""What the tracers of all methods share: the input, the steps and the tree."""

from collections.abc import Callable, Iterable, Sequence
from typing import NoReturn

from lexyacc._text.diagnostics import fail
from pyacc._grammar.model import END, Grammar
from pyacc._views.notation import Notation
from pyacc._views.trace.model import (
    UNKNOWN,
    Fault,
    InputToken,
    Order,
    Step,
    Trace,
    Tree,
)

MAX_STEPS = 50_000
SHOWN_STACK = 60  # entries; keeping them all would take quadratic memory


def refuse_long_trace(grammar: Grammar) -> NoReturn:
    fail(
        grammar.source.name,
        f"the trace has more than {MAX_STEPS:,} steps",
        "trace a shorter input; `pyacc run` takes any length",
    )


class Recorder:
    def __init__(
        self, grammar: Grammar, method: str, order: Order, tokens: Sequence[InputToken]
    ) -> None:
        self.grammar = grammar
        self.notation = Notation(grammar)
        self.position = 0
        self.inserted: tuple[int, ...] = ()
        self.faults: list[Fault] = []
        self._method = method
        self._order: Order = order
        self._tokens = tuple(tokens)
        self._steps: list[Step] = []
        self._fallen: dict[int, int] = {}  # by position

    @property
    def token(self) -> InputToken:
        return self._tokens[self.position]

    @property
    def lookahead(self) -> int:
        return self._fallen.get(self.position, self.token.symbol)

    def fall_back(
        self, takes: Callable[[int], object], stack: Callable[[], Sequence[str]]
    ) -> None:
        """A keyword of %fallback is a name where only that can come next."""
        fallback = self.grammar.declarations.fallbacks.get(self.lookahead)
        if fallback and not takes(self.lookahead) and takes(fallback):
            names = self.notation.names
            self.step(stack(), f"take {names[self.lookahead]} for {names[fallback]}")
            self._fallen[self.position] = fallback

    def advance(self) -> Tree:
        """Consume a token and give its leaf. The end marker is never passed."""
        leaf = Tree(self.lookahead, token=self.token)
        self.position += leaf.symbol != END
        return leaf

    def choose_start(self) -> int:
        """The start symbol. Where there are several, this consumes the selector."""
        starts = self.grammar.starts
        if starts[0].selector is None:
            return starts[0].symbol
        selector = self.advance().symbol
        return next(start.symbol for start in starts if start.selector == selector)

    def step(self, stack: Sequence[str], action: str, rule: int | None = None) -> None:
        """Call this before acting. `rule` is one that the action applies."""
        if len(self._steps) == MAX_STEPS:
            refuse_long_trace(self.grammar)
        cut = ("…",) if len(stack) > SHOWN_STACK else ()
        shown = (*cut, *stack[-SHOWN_STACK:])
        self._steps.append(Step(shown, self.position, action, rule, self.inserted))

    def error(self, stack: Sequence[str], message: str) -> None:
        """A step that reports an error at the lookahead."""
        self.faults.append(Fault(self.position, message))
        self.step(stack, f"error: {message}")

    def unexpected(self, expected: Iterable[int]) -> str:
        """The usual message about the lookahead, given the terminals that would do."""
        token = self.token
        known = token.symbol != UNKNOWN
        found = self.notation.in_message(token.symbol) if known else repr(token.text)
        return self.notation.unexpected(found, expected)

    def finish(self, finished: bool, tree: Tree | None = None) -> Trace:
        """Without a `tree`, a parse that had no error gets the one that its rules make."""
        rules = tuple(step.rule for step in self._steps if step.rule is not None)
        if tree is None and finished and not self.faults:
            read = self._tokens[self.grammar.starts[0].selector is not None : -1]
            tree = build_tree(self.grammar, self._order, rules, read)
        return Trace(
            self.grammar,
            self._method,
            self._order,
            self._tokens,
            tuple(self._steps),
            rules,
            tuple(self.faults),
            finished,
            tree,
        )


def build_tree(
    grammar: Grammar, order: Order, rules: Sequence[int], tokens: Sequence[InputToken]
) -> Tree:
    """The tree of a left parse or of a right parse."""
    # A left parse read backwards is the right parse of the mirrored tree.
    mirrored = order == "leftmost"
    built: list[Tree] = []
    for number in reversed(rules) if mirrored else rules:
        rule = grammar.rules[number]
        children = [
            Tree(symbol) if grammar.is_terminal(symbol) else built.pop()
            for symbol in (rule.rhs if mirrored else reversed(rule.rhs))
        ]
        built.append(Tree(rule.lhs, number, tuple(children[:: 1 if mirrored else -1])))
    (root,) = built
    leaves = (node for node in root.walk() if node.rule is None)
    for leaf, token in zip(leaves, tokens, strict=True):
        object.__setattr__(leaf, "token", token)  # no one else has seen it yet
    return root
