"""Declaring names and finding them again."""

import difflib
from collections.abc import Iterator
from dataclasses import dataclass, field

from pascalc.front import syntax, typed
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
PROCEDURES |= {"break", "continue", "exit", "halt"}
FUNCTIONS = {"abs", "sqr", "sqrt", "odd", "ord", "chr", "trunc", "round"}
FUNCTIONS |= {"succ", "pred", "upcase", "low", "high", "length", "eof", "eoln"}
FUNCTIONS |= set(reals.FUNCTIONS)

_TYPES: dict[str, types.Type] = {
    **{type.name: type for type in (*types.INTEGERS, types.CHAR, types.BOOLEAN)},
    **{type.name: type for type in (types.SINGLE, types.REAL, types.EXTENDED)},
    "int": types.INTEGER,
    "bool": types.BOOLEAN,
    "longint": types.INTEGER,
    "longword": types.CARDINAL,
    "double": types.REAL,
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
    "lineending": Constant(b"\n", types.STRING),
}

# Names that Free Pascal knows, so that "not declared" would be a puzzle.
_LEFT_OUT = {
    "string variables": "string ansistring shortstring pchar",
    "string routines": "copy concat pos delete insert str val inttostr strtoint",
    "files": "text textfile assign assignfile reset rewrite close closefile stderr",
    "pointers": "pointer new dispose nil",
    "dynamic arrays": "setlength",
    "random numbers": "random randomize randseed",
    "unsigned 64-bit integers": "qword uint64",
    "units, such as Math and Crt": "min max power floor ceil clrscr readkey format",
    "access to raw memory": "sizeof fillchar move",
}
MAX_SUGGESTIONS = 50  # each one compares the name with all others


@dataclass
class Statics:
    """Typed constants and strings are variables of the program, wherever they stand."""

    owner: Routine
    values: list[typed.Statement] = field(default_factory=list)  # run before all else
    strings: dict[tuple[bytes, types.Array], Variable] = field(default_factory=dict)


@dataclass
class Scope:
    """Where the checker is: in which routine, and inside which loops."""

    routine: Routine
    log: Log
    statics: Statics
    # The control variable of each loop around this point; None for while and repeat.
    loops: list[Variable | None] = field(default_factory=list)
    # Names that are reported already, or that a broken declaration may have declared.
    excused: set[str] = field(default_factory=set)

    def enter(self, routine: Routine) -> "Scope":
        return Scope(routine, self.log, self.statics, excused=self.excused)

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

    def find(self, name: syntax.Name) -> Symbol:
        """The symbol of `name`, or INVALID after a message."""
        for routine in self.outwards():
            if name.key in routine.names:
                return routine.names[name.key][1]
        if name.key in _PREDECLARED:
            return _PREDECLARED[name.key]
        if name.key not in self.excused:
            self.excused.add(name.key)
            self._report_unknown(name)
        return INVALID

    def _report_unknown(self, name: syntax.Name) -> None:
        message = f"'{name.text}' is not declared"
        for feature, names in _LEFT_OUT.items():
            if name.key in names.split():
                self.log.error(
                    name.at, f"{message}: this subset of Pascal has no {feature}"
                )
                return
        if len(self.excused) <= MAX_SUGGESTIONS:
            known = [key for routine in self.outwards() for key in routine.names]
            for near in difflib.get_close_matches(
                name.key, [*known, *_PREDECLARED], 1, 0.75
            ):
                message += f"; did you mean '{near}'?"
        self.log.error(name.at, message)

    def use(self, variable: Variable) -> Variable:
        variable.captured |= variable.level != self.routine.level
        return variable
