"""What the compiled engine does for a parser: see templates/pyacc/engine.py.j2."""

from typing import Any

from lexyacc._base.record import record
from lexyacc._engine.recipes import Recipes, write_recipes
from pyacc._emit.reducers import Reducers


@record
class ParserEngine:
    obstacle: str | None  # why the whole parse runs in Python
    recipes: Recipes
    # The classes that it fills with no call: Location, and those of `-> Name`.
    makes_locations: bool
    nodes: tuple[str, ...]


def plan_engine(parser: Any, is_lr: bool) -> ParserEngine:
    """`parser` is a pyacc._emit.module.Parser, which imports this."""
    reducers: Reducers = parser.reducers
    obstacle = _obstacle(parser, is_lr)
    is_plain = reducers.located and not reducers.sets_locations
    classes = parser.nodes.classes if parser.nodes and not parser.tree else ()
    nodes = tuple(each.name for each in classes if each.place)
    known: dict[str, tuple[str, ...]] = dict.fromkeys(nodes, ("location",))
    known |= {"_yy_location": ()} if is_plain else {}
    called = set() if obstacle else set(reducers.names.values())
    recipes = write_recipes(
        (function.text for function in reducers.functions if function.name in called),
        located=reducers.located,
        known=known,
    )
    return ParserEngine(obstacle, recipes, is_plain, nodes)


def describe_engine(parser: Any, is_lr: bool) -> str:
    """For -v."""
    engine = plan_engine(parser, is_lr)
    lines = [f"compiled engine: the parse runs in Python, since {engine.obstacle}"]
    if not engine.obstacle:
        origins = {each.name: each.origin for each in parser.reducers.functions}
        lines = ["compiled engine: runs the parse", *engine.recipes.describe(origins)]
        if parser.lac:
            lines.append("  Python judges each token first, for parse.lac")
        elif parser.fallbacks:
            lines.append("  Python judges each keyword of %fallback")
    if scanner := parser.scanner:
        lines += scanner.engine.describe(scanner.spec, scanner.origins)
    return "".join(f"{line}\n" for line in lines)


def _obstacle(parser: Any, is_lr: bool) -> str | None:
    if not is_lr:
        return "the engine runs only LR tables"
    if parser.debug:
        return "it can trace every step"
    return f"it has {parser.needs_plain_lr}" if parser.needs_plain_lr else None
