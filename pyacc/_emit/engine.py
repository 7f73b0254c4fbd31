"""What the compiled engine does for a parser: see templates/pyacc/engine.py.j2."""

from collections.abc import Mapping

from lexyacc._base.record import record
from lexyacc._engine.recipes import Recipes, write_recipes
from pyacc._emit.driver import Driver
from pyacc._emit.reducers import Reducers


@record
class ParserEngine:
    obstacle: str | None  # why the whole parse runs in Python
    recipes: Recipes
    # The classes that only store their arguments, and where: by name in the module.
    records: Mapping[str, tuple[str, ...]]


def plan_engine(reducers: Reducers, driver: Driver, *, debug: bool) -> ParserEngine:
    obstacle = None
    if "shapes" not in driver.options:
        obstacle = "the engine runs only LR tables"
    elif debug:
        obstacle = "--debug reports every step"
    records = {"_yy_location": ("_first", "_last")} if reducers.located else {}
    called = set() if obstacle else set(reducers.names.values())
    recipes = write_recipes(
        (function.text for function in reducers.functions if function.name in called),
        located=reducers.located,
        known=records,
    )
    return ParserEngine(obstacle, recipes, records)
