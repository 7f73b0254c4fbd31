"""What a grammar says about its syntax errors. Tokens are known by their numbers."""

from dataclasses import field

from lexyacc._base.record import record
from lexyacc._text.source import Span
from pyacc._grammar.semantics import Step


@record
class Example:
    """A %message."""

    text: str
    message: str
    span: Span  # of the text
    terminals: tuple[int, ...] | None = None  # once the text has been cut up


@record
class Repair:
    missing: dict[int, Step] = field(default_factory=dict)
    avoided: frozenset[int] = frozenset()
    examples: tuple[Example, ...] = ()
    # pyacc._repair.plan works out the rest, with the scanner in sight.
    is_on: bool = False
    texts: dict[int, str] = field(default_factory=dict)  # of the literals
    reads_ahead: bool = True
    steers: bool = False  # the scanner needs the actions to be run
    # They change yyextra, which a scanner that is given to `parse` may read.
    may_steer: bool = False
    # By YYACCEPT or YYABORT, after which a scanner may serve another parse.
    stops_early: bool = False
