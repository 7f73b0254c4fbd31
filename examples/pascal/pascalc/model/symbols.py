"""What names stand for: constants, types, variables and routines."""

from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum

from pascalc.model.datatypes import NOTHING, Ordinal, Real, Type, spell_text
from pascalc.model.operations import Value


@dataclass(frozen=True)
class Constant:
    value: Value
    type: Type
    spelling: str = field(default="", compare=False)  # as the program wrote it

    def __hash__(self) -> int:
        return hash(self.value)

    def __str__(self) -> str:
        if self.spelling:
            return self.spelling
        if isinstance(self.type, Ordinal):
            return self.type.spell(self.value)
        if not isinstance(self.type, Real):
            return spell_text(self.value)
        if self.value and not 1e-300 < abs(self.value) < 1e300:
            top, bottom = self.value.as_integer_ratio()
            return f"{Decimal(top) / bottom:.17g}"
        return repr(float(self.value)).removesuffix(".0")


class Role(Enum):
    VARIABLE = "variable"
    PARAMETER = "parameter"
    RESULT = "result"
    TEMPORARY = "temporary"  # made by the compiler


@dataclass(eq=False)
class Variable:
    name: str
    type: Type
    level: int  # how deeply its routine is nested; the program itself is at 0
    role: Role = Role.VARIABLE
    by_reference: bool = False  # it holds the address of another variable
    read_only: bool = False
    captured: bool = False  # a routine nested in its own uses it

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class TypeName:
    type: Type


@dataclass(frozen=True)
class Standard:
    """A routine such as `write` or `abs`, which the checker knows by its name."""

    name: str


@dataclass(eq=False)
class Routine:
    """A procedure, a function or the program. The checker fills it in."""

    name: str
    parent: "Routine | None" = None
    parameters: list[Variable] = field(default_factory=list)
    result: Variable | None = None
    names: dict[str, tuple[str, "Symbol"]] = field(default_factory=dict)
    # It does input or output, or changes a variable that is not its own.
    has_effects: bool = False
    callees: set["Routine"] = field(default_factory=set)
    is_standard: bool = False  # it comes from one of the units

    def __str__(self) -> str:
        return self.name

    @property
    def level(self) -> int:
        return self.parent.level + 1 if self.parent else 0

    @property
    def path(self) -> str:
        """`outer.inner`, which no other routine is called."""
        if self.parent and self.parent.parent:
            return f"{self.parent.path}.{self.name}"
        return self.name

    @property
    def arguments(self) -> list[Variable]:
        """What a call passes. A structured result goes through an extra address."""
        hidden = [self.result] if self.result and self.result.by_reference else []
        return self.parameters + hidden

    @property
    def type(self) -> Type:
        """That of the value which a call leaves behind."""
        result = self.result
        return result.type if result and not result.by_reference else NOTHING

    @property
    def variables(self) -> list[Variable]:
        found = [s for _, s in self.names.values() if isinstance(s, Variable)]
        return [variable for variable in found if variable.level == self.level]


Symbol = Constant | Variable | TypeName | Standard | Routine
