"""The operation tree of a parse: operators are inner nodes, and operands leaves.

Chain rules, brackets and separators leave no node. A tail such as E' in `E -> T E'` is
folded to the left, so a grammar gives the same tree without its left recursion.
"""

from dataclasses import dataclass, field, replace

from lexyacc._views.model import Edge, Graph, Text, Vertex, View
from lexyacc._views.text import one_line
from pyacc._grammar.model import Grammar
from pyacc._views.trace.model import Tree
from pyacc._views.trace.trees import outline

_BRACKETS = {"(", ")", "[", "]", "{", "}"}
_SEPARATORS = {",", ";"}


@dataclass(eq=False)
class Operation:
    label: str
    operands: list["Operation"] = field(default_factory=list, repr=False)
    is_operator: bool = False  # a sign or a keyword that has not met its operands yet


class _Builder:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.alone = {rule.rhs[0] for rule in grammar.rules if len(rule.rhs) == 1}
        self.tails = set(filter(self._is_tail, grammar.nonterminals))
        self.made: dict[Tree, Operation | None] = {}

    def _is_tail(self, symbol: int) -> bool:
        """It may be empty, and otherwise begins with an operator."""
        grammar = self.grammar
        sides = [grammar.rules[number].rhs for number in grammar.rules_of[symbol]]
        return () in sides and all(
            len(side) > 1 and grammar.is_terminal(side[0]) and self._is_sign(side[0])
            for side in sides
            if side
        )

    def _is_sign(self, terminal: int) -> bool:
        name = self.grammar.name(terminal).strip("'\"")
        return terminal not in self.alone or not any(map(str.isalnum, name))

    def build(self, tree: Tree) -> Operation:
        for node in tree.walk_up():
            self.made[node] = (
                self._leaf(node) if node.rule is None else self._inner(node)
            )
        return self.made[tree] or Operation("ε")

    def _leaf(self, node: Tree) -> Operation:
        symbol = self.grammar.symbols[node.symbol]
        text = node.token.text if node.token and node.token.text else symbol.name
        has_value = text not in symbol.types and text.upper() != symbol.name.upper()
        is_value = has_value and (text[0] in "'\"" or any(map(str.isalnum, text)))
        return Operation(
            one_line(text), [], not is_value and self._is_sign(node.symbol)
        )

    def _inner(self, node: Tree) -> Operation | None:
        *before, last = node.children or [node]
        left = self.made.get(before[-1]) if before else None
        folds = last.symbol in self.tails and last.symbol != node.symbol
        if not (folds and left and not left.is_operator):
            return self._combined(node, [self.made[child] for child in node.children])
        result = self._combined(node, [self.made[child] for child in before])
        rest = [last]
        while rest and rest[0].children:
            tail = rest.pop()
            parts = list(tail.children)
            if parts[-1].symbol in self.tails and parts[-1].symbol == tail.symbol:
                rest.append(parts.pop())
            result = self._combined(
                tail, [result, *(self.made[part] for part in parts)]
            )
        return result

    def _combined(self, node: Tree, parts: list[Operation | None]) -> Operation | None:
        found = [part for part in parts if part]
        if len(found) < 2:
            return found[0] if found else None
        operands = [part for part in found if not part.is_operator]
        signs = [part.label for part in found if part.is_operator]
        blanks = [sign for sign in signs if sign.startswith("\\")]
        words = [s for s in signs if s not in {*_BRACKETS, *_SEPARATORS, *blanks}]
        if not words and len(operands) == 1:
            return operands[0]
        label = " ".join(words or dict.fromkeys(signs)) or self.grammar.name(
            node.symbol
        )
        return Operation(label, operands)


def operation_tree(grammar: Grammar, tree: Tree) -> Operation:
    return _Builder(grammar).build(tree)


def with_operation_tree(view: View, grammar: Grammar, tree: Tree) -> View:
    """It is also the picture, in place of the parse tree."""
    root = operation_tree(grammar, tree)
    nodes = [root]
    for node in nodes:
        nodes += node.operands
    numbers = {node: number for number, node in enumerate(nodes)}
    data = [
        {"label": n.label, "children": [numbers[o] for o in n.operands]} for n in nodes
    ]
    graph = Graph(
        tuple(
            Vertex(f"n{numbers[n]}", n.label, "ellipse" if n.operands else "plain")
            for n in nodes
        ),
        tuple(
            Edge(f"n{numbers[n]}", f"n{numbers[o]}") for n in nodes for o in n.operands
        ),
        is_tree=True,
    )
    text = Text(
        outline(root, lambda n: n.operands, lambda n: n.label), "Operation tree"
    )
    assert isinstance(view.data, dict)
    return replace(
        view,
        blocks=(*view.blocks, text),
        data={**view.data, "operation_tree": data},
        graph=graph,
    )
