"""What the compiled engine does for a scanner: see templates/pylex/engine.py.j2."""

from collections.abc import Collection, Iterable

from lexyacc._base.record import record
from lexyacc._engine.recipes import Recipes, write_recipes
from pylex._emit.functions import Function

_IN_PYTHON = {
    "debug": "-d reports every match",
    "indent": "%option indent sees every match",
}


@record
class ScannerEngine:
    obstacle: str | None  # why the whole scan runs in Python
    recipes: Recipes


def plan_engine(
    features: Collection[str], functions: Iterable[Function]
) -> ScannerEngine:
    obstacle = next((why for name, why in _IN_PYTHON.items() if name in features), None)
    text = "yymatch" if "bytes" in features else "yytext"
    definitions = [
        f"def {function.name}(yylexer, {text}):\n{function.body}"
        for function in functions
        if not (obstacle or function.is_setup)
    ]
    known = [] if "reserved" in features else ["_pair"]
    return ScannerEngine(obstacle, write_recipes(definitions, known=known))
