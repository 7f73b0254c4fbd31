"""`parse(debug=...)`: each step of the parser, at the log levels of PLY's manual."""

from typing import Any

from pyacc.ply._recovery import Run

_LONGEST_RESULT = 40
_LONGEST_OPERAND = 15


class Trace:
    def __init__(self, run: Run, log: Any) -> None:
        self._run = run
        self._log = log
        log.info("PLY: PARSE DEBUG START")

    def step(self, state: int, ahead: Any, move: int | None) -> None:
        run, log = self._run, self._log
        log.debug("")
        log.debug("State  : %s", state)
        if move and state in run.parser.defaulted_states:
            log.debug("Defaulted state %s: Reduce using %d", state, -move)
        types = " ".join(symbol.type for symbol in run.symbols[1:])
        stack = f"{types} . {ahead}".lstrip()
        log.debug("Stack  : %s", stack)
        if move is None:
            log.error("Error  : %s", stack)
        elif move > 0:
            log.debug("Action : Shift and goto state %s", move)
        elif move < 0:
            self._reducing(run.parser.productions[-move])
        else:
            value = getattr(run.symbols[-1], "value", None)
            log.info("Done   : Returning %s", _result(value))
            log.info("PLY: PARSE DEBUG END")

    def _reducing(self, rule: Any) -> None:
        run = self._run
        taken = run.symbols[len(run.symbols) - rule.len :]
        self._log.info(
            "Action : Reduce rule [%s] with %s and goto state %d",
            rule.str,
            f"[{','.join(_operand(symbol.value) for symbol in taken)}]",
            run.parser.goto[run.states[-1 - rule.len]][rule.name],
        )

    def reduced(self, result: Any) -> None:
        self._log.info("Result : %s", _result(result.value))


def _one_line(value: object) -> str:
    text = repr(value)
    return repr(text) if "\n" in text else text


def _identity(value: object) -> str:
    return f"<{type(value).__name__} @ {id(value):#x}>"


def _operand(value: object) -> str:
    text = _one_line(value)
    return text if len(text) <= _LONGEST_OPERAND else _identity(value)


def _result(value: object) -> str:
    text = _one_line(value)
    if len(text) > _LONGEST_RESULT:
        text = f"{text[:_LONGEST_RESULT]} ..."
    return f"{_identity(value)} ({text})"
