"""Declaring names and finding them again."""

import difflib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from pascalc.front import records, syntax, typed, units
from pascalc.front.left_out import NAMES as LEFT_OUT
from pascalc.front.operators import convert
from pascalc.front.typed import INVALID
from pascalc.model import datatypes as types
from pascalc.model import reals
from pascalc.model.source import Log
from pascalc.model.symbols import (
    Constant,
    Routine,
    Standard,
    Symbol,
    TypeName,
    Variable,
)

PROCEDURES = {"read", "readln", "write", "writeln", "inc", "dec"}
PROCEDURES |= {"break", "continue", "exit", "halt", "flush"}
STRING_PROCEDURES = {"delete", "insert", "str", "val", "setlength"}
PROCEDURES |= STRING_PROCEDURES
FUNCTIONS = {"abs", "sqr", "sqrt", "odd", "ord", "chr", "trunc", "round"}
FUNCTIONS |= {"succ", "pred", "upcase", "low", "high", "length", "eof", "eoln"}
FUNCTIONS |= set(reals.FUNCTIONS)
FUNCTIONS |= {"concat", "copy", "pos", "lowercase", "random"}

_TYPES: dict[str, types.Type] = {
    **{type.name: type for type in (*types.INTEGERS, types.CHAR, types.BOOLEAN)},
    **{type.name: type for type in (types.SINGLE, types.REAL, types.EXTENDED)},
    "int": types.INTEGER,
    "bool": types.BOOLEAN,
    "longint": types.INTEGER,
    "longword": types.CARDINAL,
    "double": types.REAL,
    "shortstring": types.SHORTSTRING,
    "ansistring": types.ANSISTRING,
}
_PREDECLARED: dict[str, Symbol] = {
    **{name: Standard(name) for name in sorted(PROCEDURES | FUNCTIONS)},
    **{name: TypeName(type) for name, type in _TYPES.items()},
    "input": Standard("input"),
    "output": Standard("output"),
    "true": Constant(1, types.BOOLEAN),
    "false": Constant(0, types.BOOLEAN),
    "maxint": Constant(types.INTEGER.high, types.INTEGER),
    "maxlongint": Constant(types.INTEGER.high, types.INTEGER),
    "pi": Constant(reals.PI, types.EXTENDED, "pi"),
    "lineending": Constant(b"\n", types.LITERAL),
}

MAX_SUGGESTIONS = 50  # each one compares the name with all others


@dataclass
class Statics:
    """What belongs to the program as a whole, wherever it is first needed.

    Typed constants, and literals that are used as arrays, are variables of its own.
    """

    owner: Routine
    uses: list[str]
    # Gives what a unit declares, by the unit's name and its own.
    from_unit: Callable[[str, str], Symbol]
    values: list[typed.Statement] = field(default_factory=list)  # run before all else
    strings: dict[tuple[bytes, types.Array], Variable] = field(default_factory=dict)


@dataclass
class Scope:
    """Where the checker is: in which routine, and inside which loops."""

    routine: Routine
    log: Log
    statics: Statics
    string: types.String = types.SHORTSTRING  # what `string` means
    # The records of the with statements around this point, outermost first.
    opened: list[typed.Expression] = field(default_factory=list)
    # The control variable of each loop around this point; None for while and repeat.
    loops: list[Variable | None] = field(default_factory=list)
    # Names that are reported already, or that a broken declaration may have declared.
    excused: set[str] = field(default_factory=set)

    def enter(self, routine: Routine) -> "Scope":
        return Scope(routine, self.log, self.statics, self.string, excused=self.excused)

    def outwards(self) -> Iterator[Routine]:
        routine: Routine | None = self.routine
        while routine:
            yield routine
            routine = routine.parent

    def declare(self, name: syntax.Name, symbol: Symbol) -> None:
        routine = self.routine
        if name.key in routine.names:
            self.log.error(name.at, f"'{name.text}' is already declared in this block")
            return
        routine.names[name.key] = name.text, symbol
        hides_result = routine.result and name.key == routine.name.lower()
        if hides_result and not isinstance(symbol, Routine):
            self.log.error(name.at, f"'{name.text}' is already the function's name")

    def find(self, name: syntax.Name) -> Symbol | typed.Element:
        """The symbol or the field that `name` stands for, or INVALID after a message."""
        for record in reversed(self.opened):
            if found := records.field(record, name.key):
                return found
        for routine in self.outwards():
            if name.key in routine.names:
                return routine.names[name.key][1]
        if name.key in _PREDECLARED:
            return _PREDECLARED[name.key]
        if name.key == "string":
            return TypeName(self.string)
        if not name.key:  # the parser has made it up, and has said so
            return INVALID
        if symbol := self._in_units(name.key):
            return symbol
        if name.key not in self.excused:
            self.excused.add(name.key)
            self._report_unknown(name)
        return INVALID

    def _in_units(self, key: str) -> Symbol | None:
        if self.routine.is_standard and key in units.PRIMITIVES:
            return Standard(key)
        for unit in units.NAMES if self.routine.is_standard else self.statics.uses:
            if key in units.OVERLOADED.get(unit, ()):
                return Standard(key)
            is_visible = self.routine.is_standard or units.offers(unit, key)
            if is_visible and key in units.declarations(unit):
                return self.statics.from_unit(unit, key)
        return None

    def _report_unknown(self, name: syntax.Name) -> None:
        message = f"'{name.text}' is not declared"
        for feature, names in LEFT_OUT.items():
            if name.key in names.split():
                self.log.error(
                    name.at, f"{message}: this subset of Pascal has no {feature}"
                )
                return
        for unit in units.NAMES:
            if units.offers(unit, name.key):
                self.log.error(name.at, f"{message}; it needs 'uses {unit}'")
                return
        if len(self.excused) <= MAX_SUGGESTIONS:
            known = [key for routine in self.outwards() for key in routine.names]
            for record in self.opened:
                known += records.names(record.type)
            for near in difflib.get_close_matches(
                name.key, [*known, "string", *_PREDECLARED], 1, 0.75
            ):
                message += f"; did you mean '{near}'?"
        lacking = [unit for unit in self.statics.uses if unit not in units.NAMES]
        if lacking and not message.endswith("?"):
            message += f": this subset of Pascal has no unit {' or '.join(lacking)}"
        self.log.error(name.at, message)

    def use(self, variable: Variable) -> Variable:
        variable.captured |= variable.level != self.routine.level
        return variable

    def hidden(self, purpose: str, type: types.Type) -> Variable:
        """A new variable of this routine's, which no name in the program can mean."""
        name = f"{purpose}.{len(self.routine.names) + 1}"
        variable = Variable(name, type, self.routine.level)
        self.routine.names[name] = name, variable
        return variable

    def call(self, name: str, *arguments: typed.Expression) -> typed.Call:
        """A call of a function in units/, whatever the program has declared."""
        unit = next(unit for unit in units.NAMES if name in units.declarations(unit))
        routine = self.statics.from_unit(unit, name)
        assert isinstance(routine, Routine) and routine.result
        self.routine.callees.add(routine)
        pairs = zip(arguments, routine.parameters, strict=True)
        passed = tuple(convert(argument, formal.type) for argument, formal in pairs)
        return typed.Call(routine, passed, routine.result.type)
