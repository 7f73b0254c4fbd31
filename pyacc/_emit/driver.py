"""What a parsing method hands to the emitter: `driver(table, reducers) -> Driver`."""

from collections.abc import Mapping
from dataclasses import field

from lexyacc._base.record import record


@record
class Driver:
    # Defines `class _YYDriver(_YYParse)`: see templates/pyacc/parse_state.py.j2.
    template: str
    # Module-level constants, by the left side of their assignment: "_YY_ROWS: str".
    tables: Mapping[str, object]
    options: Mapping[str, object] = field(default_factory=dict)  # for the template
