"""In which order operands are evaluated.

Pascal leaves that open, and it shows only where a function has side effects. There we
do as Free Pascal 3.2 does on x86-64; everywhere else the order is left to right.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from pascalc.front.typed import (
    Call,
    Element,
    Expression,
    Join,
    Member,
    Operation,
    constant_of,
    operands_of,
)
from pascalc.model.datatypes import EXTENDED, Ordinal, Real, Type, is_boolean
from pascalc.model.operations import COMPARISONS, may_fail
from pascalc.model.symbols import Variable

_WRAPPING = ("+", "-", "*", "and", "or", "xor")
_ALWAYS_LEFT_FIRST = ("div", "mod", "shl", "shr")
_ARGUMENT_REGISTERS = 6


@dataclass(frozen=True)
class Facts:
    effects: bool = False  # evaluating it changes something
    calls: bool = False
    may_fail: bool = False
    costly: bool = False  # Free Pascal starts with such operands
    x87_registers: int = 0  # as many as Free Pascal reckons that it needs
    narrow: bool = True  # its low 32 bits can be computed in 32 bits


class Order:
    def __init__(self) -> None:
        self._facts: dict[Expression, Facts] = {}

    def facts(self, node: Expression) -> Facts:
        if node not in self._facts:
            parts = [] if constant_of(node) else operands_of(node)
            self._facts[node] = _facts(node, [self.facts(part) for part in parts])
        return self._facts[node]

    def any_effects(self, nodes: Sequence[Expression]) -> bool:
        return any(self.facts(node).effects for node in nodes)

    def right_first(self, node: Operation) -> bool:
        """Is the right operand evaluated before the left one is even begun?"""
        if node.op in _ALWAYS_LEFT_FIRST or not self.any_effects(node.operands):
            return False
        left, right = map(self.facts, node.operands)
        return right.x87_registers > left.x87_registers > 0

    def reads_left_last(self, node: Operation, narrowed: bool) -> bool:
        """A variable that needs no widening stays in memory until the operation."""
        left, right = node.operands
        if not isinstance(left, Variable | Element) or not self.facts(right).effects:
            return False
        if isinstance(left.type, Real) or node.op in ("shl", "shr"):
            return True
        if node.op in COMPARISONS:
            return left.type.size >= right.type.size
        return left.type.size == (4 if narrowed else node.type.size)

    def is_narrowed(self, node: Expression, stored_as: Type | None) -> bool:
        small = isinstance(stored_as, Ordinal) and stored_as.size <= 4
        return small and self.facts(node).narrow

    def value_first(self, target: Expression, value: Expression) -> bool:
        """In `a[i] := f(x)`, is the call made before `i` is read?"""
        if not isinstance(target, Element) or not self.any_effects([target, value]):
            return False
        in_flags = isinstance(value, Operation | Member) and is_boolean(value.type)
        return (
            self.facts(value).costly and not self.facts(target).costly and not in_flags
        )

    def parts(self, nodes: Sequence[Expression]) -> list[int]:
        """The parts of a string that are evaluated before any is copied, in their order."""
        if len(nodes) == 2:
            return self.arguments(nodes, [node.type for node in nodes])
        return list(range(len(nodes))) if self.any_effects(nodes) else []

    def arguments(
        self, nodes: Sequence[Expression], types: Sequence[Type]
    ) -> list[int]:
        """The arguments that are evaluated ahead of the call, in their order."""
        changing = [n for n, node in enumerate(nodes) if not constant_of(node)]
        if len(changing) < 2 or not self.any_effects(nodes):
            return []
        in_registers = [n for n, type in enumerate(types) if not isinstance(type, Real)]
        on_stack = {n for n in changing if types[n] is EXTENDED}
        on_stack.update(in_registers[_ARGUMENT_REGISTERS:])

        def rank(n: int) -> tuple[bool, bool, int]:
            costly = self.facts(nodes[n]).costly
            return n not in on_stack, costly == (n in on_stack), -n

        return sorted(changing, key=rank)


def _facts(node: Expression, parts: list[Facts]) -> Facts:
    effects = any(part.effects for part in parts)
    calls = any(part.calls for part in parts)
    fails = any(part.may_fail for part in parts)
    costly = any(part.costly for part in parts)
    registers = max((part.x87_registers for part in parts), default=0)
    narrow = node.type.size <= 4
    if known := constant_of(node):
        narrow = isinstance(known.value, int) and -(2**31) <= known.value < 2**32
    elif isinstance(node, Call):
        effects |= node.routine.has_effects
        calls = fails = costly = True
        registers = 8
    elif isinstance(node, Join):
        calls = fails = costly = True
    elif isinstance(node, Element):
        fails = True
    elif isinstance(node, Operation) and not parts:
        effects = calls = fails = costly = True  # eof and eoln wait for input
    elif isinstance(node, Operation):
        second = constant_of(node.operands[-1])
        fails |= may_fail(
            node.op, node.type, node.operands[0].type, second and second.value
        )
        costly |= node.op in ("/", "neg")
        narrow |= node.op in _WRAPPING and all(part.narrow for part in parts)
        if _is_real_arithmetic(node):
            nested = any(map(_is_real_arithmetic, node.operands))
            registers = max(registers, 2 * nested) + 1
        elif node.type is EXTENDED:
            registers = max(registers, 1)
    return Facts(effects, calls, fails, costly, registers, narrow)


def _is_real_arithmetic(node: Expression) -> bool:
    is_arithmetic = isinstance(node, Operation) and node.op in ("+", "-", "*", "/")
    return is_arithmetic and isinstance(node.type, Real) and not constant_of(node)
