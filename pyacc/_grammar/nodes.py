"""The classes that `-> Name` asks for. The rules build them by ordinary steps."""

from lexyacc._base.record import record
from lexyacc._text.source import Span


@record(slots=True)
class Arrow:
    """One `-> Name`. Several may name the same class, if they name the same fields."""

    name: str
    fields: tuple[str, ...]
    lhs: Span | None  # None in a group
    span: Span  # of the name


@record(slots=True)
class Nodes:
    arrows: tuple[Arrow, ...]
    tags: dict[str, str]  # by symbol: the <type> that a declaration gives it
