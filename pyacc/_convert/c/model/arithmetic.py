"""C's operators on numbers."""

from dataclasses import replace

from pyacc._convert.c.model import values
from pyacc._convert.c.model.types import FLOAT, INT, Int, Real, Refusal, common
from pyacc._convert.c.model.values import (
    ATOM,
    FAR,
    PRODUCT,
    SIGN,
    Value,
    comparison,
    number,
    to_real,
    widened,
)

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
_BINDINGS = {
    **dict.fromkeys("+-", values.SUM),
    **dict.fromkeys(("*", "/", "//", "%"), PRODUCT),
    **dict.fromkeys(("<<", ">>"), values.SHIFT),
    **{"&": values.BIT_AND, "^": values.BIT_XOR, "|": values.BIT_OR},
}


def calculate(left: Value, operator: str, right: Value) -> Value:
    kind = common(left.type, INT if operator in ("<<", ">>") else right.type)
    if operator in COMPARISONS:
        return _compare(left, operator, right, kind)
    if isinstance(kind, Real):
        return _real(left, operator, right, kind)
    if operator in ("<<", ">>"):
        return _shift(widened(left, kind), operator, number(right), kind)
    left, right = widened(left, kind), widened(right, kind)
    if operator in ("/", "%"):
        return _divide(number(left), operator, number(right), kind)
    is_tally = operator == "+" and right.is_length and left.high <= FAR
    result = _join(left, operator, right, *_bounds(left, operator, right))
    return replace(result, is_tally=is_tally)


def signed(operator: str, value: Value) -> Value:
    """Unary +, - and ~."""
    kind = common(value.type, INT)
    if isinstance(kind, Real):
        return Value(f"{operator}{value.at(ATOM)}", kind, "real", SIGN)
    value = widened(value, kind)
    if operator == "+":
        return value
    low, high = (-bound - (operator == "~") for bound in (value.high, value.low))
    return Value(f"{operator}{value.at(ATOM)}", kind, "int", SIGN, low, high)


def _join(left: Value, operator: str, right: Value, low: int, high: int) -> Value:
    binding = _BINDINGS[operator]
    text = f"{left.at(binding)} {operator} {right.at(binding + 1)}"
    operands = left, right
    result = Value(text, left.type, left.form, binding, low, high)
    return replace(result, operator=operator, operands=operands)


def _bounds(left: Value, operator: str, right: Value) -> tuple[int, int]:
    if operator == "+":
        return left.low + right.low, left.high + right.high
    if operator == "-":
        return left.low - right.high, left.high - right.low
    if operator == "*":
        ends = [a * b for a in (left.low, left.high) for b in (right.low, right.high)]
        return min(ends), max(ends)
    if left.constant is not None and right.constant is not None:
        a, b = left.low, right.low
        exact = {"&": a & b, "|": a | b, "^": a ^ b}[operator]
        return exact, exact
    if operator == "&" and max(left.low, right.low) >= 0:
        return 0, min(side.high for side in (left, right) if side.low >= 0)
    reach = 1 << max(left.high, right.high, ~left.low, ~right.low).bit_length()
    return -reach * (min(left.low, right.low) < 0), reach - 1


def _shift(left: Value, operator: str, count: Value, kind: Int) -> Value:
    if count.low < 0 or count.high >= kind.bits:  # the processor takes its last bits
        count = _join(count, "%", values.integer(kind.bits), 0, kind.bits - 1)
    left = number(left) if operator == ">>" else left
    ends = [
        end << by if operator == "<<" else end >> by
        for end in (left.low, left.high)
        for by in (count.low, count.high)
    ]
    return _join(left, operator, count, min(ends), max(ends))


def _divide(left: Value, operator: str, right: Value, kind: Int) -> Value:
    """C rounds toward zero, and Python down: the same, unless a side is negative."""
    is_plain = min(left.low, right.low) >= 0
    most = min(kind.most, max(-left.low, left.high))
    if operator == "%":
        most = max(0, min(most, max(-right.low, right.high) - 1))
    low = 0 if is_plain else max(kind.least, -most - 1)
    if is_plain and left.constant is not None and right.constant:
        low = most = divmod(left.low, right.low)[operator == "%"]
    if is_plain:
        return _join(left, "//" if operator == "/" else "%", right, low, most)
    call = "divide" if operator == "/" else "modulo"
    return Value(f"{call}({left.text}, {right.text})", kind, "int", ATOM, low, most)


def _real_operands(left: Value, right: Value, kind: Real) -> list[Value]:
    """Python turns an int into a float by itself."""
    sides = [side if side.form == "real" else number(side) for side in (left, right)]
    return [
        side if to_real(side, kind).text == f"float({side.text})" and side.high < 1 << 53
        else to_real(side, kind)
        for side in sides
    ]  # fmt: skip


def _real(left: Value, operator: str, right: Value, kind: Real) -> Value:
    if operator not in "+-*/":
        raise Refusal(f"{operator} does not take a real number")
    left, right = _real_operands(left, right, kind)
    result = replace(_join(left, operator, right, 0, 0), type=kind, form="real")
    if operator == "/" and not float(right.literal or right.constant or 0):
        result = Value(f"divide_reals({left.text}, {right.text})", kind, "real")
    return Value(f"float32({result.text})", kind, "real") if kind == FLOAT else result


def _compare(left: Value, operator: str, right: Value, kind: Int | Real) -> Value:
    if isinstance(kind, Real):
        left, right = _real_operands(left, right, kind)
        return comparison(left, operator, right)
    if left.operator == "strcmp" and right.constant == 0:
        return comparison(left.operands[0], operator, left.operands[1])
    if "char" in (left.form, right.form) and kind.signed:
        sides = [_as_char(left), _as_char(right)]
        # Bytes above 127 are negative in C, and are the last characters in Python.
        is_alike = (left.operator == "case") == (right.operator == "case")
        is_safe = min(left.low, right.low) >= 0 or (
            operator in ("==", "!=") and (is_alike or max(left.low, right.low) >= 0)
        )
        if is_safe and all(side.form == "char" for side in sides):
            return comparison(sides[0], operator, sides[1])
    left, right = number(widened(left, kind)), number(widened(right, kind))
    return comparison(left, operator, right)


def _as_char(value: Value) -> Value:
    if value.form == "int" and value.text.isdigit() and value.high < 128:
        return values.char_constant(chr(value.low))
    return value


def between(first: Value, second: Value) -> Value | None:
    """`c >= 'a' && c <= 'z'` holds for no byte above 127, however those are ordered."""
    if (first.operator, second.operator) != (">=", "<="):
        return None
    (subject, least), (again, most) = first.operands, second.operands
    if subject.text != again.text or None in (least.constant, most.constant):
        return None
    texts = [least.at(values.BIT_OR), subject.at(values.BIT_OR), most.at(values.BIT_OR)]
    if subject.text.startswith("char_code(") and subject.binding == ATOM:
        if not all(
            text.startswith("ord(") and text[-2] in "\"'" for text in texts[::2]
        ):
            return None
        texts = [text[text.index("(") + 1 : -1] for text in texts]
    return values.boolean(" <= ".join(texts), values.COMPARISON)
