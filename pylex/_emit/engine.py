"""What the compiled engine does for a scanner: see templates/pylex/engine.py.j2."""

from collections.abc import Collection, Iterable, Mapping

from lexyacc._base.record import record
from lexyacc._engine.recipes import Recipes, write_recipes
from lexyacc._module.frame import origin
from lexyacc._module.origins import Origin
from pylex._emit.functions import Function
from pylex._spec.model import Spec

_IN_PYTHON = {
    "debug": "-d reports every match",
    "indent": "%option indent sees every match",
}


@record
class ScannerEngine:
    obstacle: str | None  # why the whole scan runs in Python
    recipes: Recipes

    def describe(self, spec: Spec, origins: Mapping[str, Origin]) -> list[str]:
        """For -v."""
        if self.obstacle:
            return [f"compiled engine: the scan runs in Python, since {self.obstacle}"]
        rejecting = [origin(rule.span) for rule in spec.rules if rule.rejects]
        return [
            "compiled engine: runs the scan",
            *(f"  Python walks the table for {place}: REJECT" for place in rejecting),
            *self.recipes.describe(origins),
        ]


def plan_engine(
    features: Collection[str], functions: Iterable[Function], *, fast: bool
) -> ScannerEngine:
    obstacle = next((why for name, why in _IN_PYTHON.items() if name in features), None)
    obstacle = obstacle if fast else "the plain walk was asked for"
    text = "yymatch" if "bytes" in features else "yytext"
    definitions = [
        f"def {function.name}(yylexer, {text}):\n{function.body}"
        for function in functions
        if not (obstacle or function.is_setup)
    ]
    known = {} if "reserved" in features else {"_pair": ()}
    return ScannerEngine(obstacle, write_recipes(definitions, known=known))
