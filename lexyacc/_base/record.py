"""Dataclasses that are quick to define.

A frozen dataclass compiles six methods as it is imported, which for our hundred or so
took a quarter of a small run. A record compiles only `__init__`; mypy keeps it frozen.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform, overload

_Class = TypeVar("_Class", bound=type)


@overload
def record(cls: _Class, /) -> _Class: ...


@overload
def record(*, eq: bool = True, slots: bool = False) -> Callable[[_Class], _Class]: ...


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: Any = None, /, *, eq: bool = True, slots: bool = False) -> Any:
    def define(cls: Any) -> Any:
        cls.__doc__ = cls.__doc__ or cls.__name__  # or one is made from its signature
        cls = dataclass(cls, repr=False, eq=False, slots=slots)
        methods = {"__repr__": _show, **(_comparisons(cls) if eq else {})}
        for name, method in methods.items():
            if vars(cls).get(name) is None:
                setattr(cls, name, method)
        return cls

    return define if cls is None else define(cls)


def _comparisons(cls: Any) -> dict[str, Callable[..., object]]:
    names = [each.name for each in fields(cls) if each.compare]
    key = attrgetter(*names) if names else type

    def equals(self: object, other: object) -> object:
        return key(self) == key(other) if type(other) is type(self) else NotImplemented

    return {"__eq__": equals, "__hash__": lambda self: hash(key(self))}


def _show(self: Any) -> str:
    shown = (f"{f.name}={getattr(self, f.name)!r}" for f in fields(self) if f.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"
