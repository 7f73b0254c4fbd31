"""The parser's loop in Python, which is the reference for the compiled one."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pyacc.ply._recovery import Run, end_symbol
from pyacc.ply._symbols import YaccSymbol

if TYPE_CHECKING:
    from pyacc.ply._trace import Trace


def drive(run: Run, trace: Trace | None = None) -> Any:
    parser, p, read, tracking = run.parser, run.production, run.read, run.tracking
    states, symbols, put_back = run.states, run.symbols, run.put_back
    rules, defaults = parser.productions, parser.defaulted_states
    actions, gotos = parser.action, parser.goto
    action_rows = getattr(actions, "ready", actions)
    goto_rows = getattr(gotos, "ready", gotos)
    state = quiet = 0
    ahead: Any = None
    while True:
        if state in defaults:
            move = defaults[state]
        else:
            if ahead is None:
                ahead = (put_back.pop() if put_back else read()) or end_symbol()
            move = (action_rows[state] or actions[state]).get(ahead.type)
        if trace is not None:
            trace.step(state, ahead, move)
        if not move:
            if move == 0:
                return getattr(symbols[-1], "value", None)
            if not run.recover(state, ahead, quiet):
                return None
            state, ahead, quiet = run.state, run.ahead or None, run.quiet
        elif move > 0:
            states.append(move)
            symbols.append(ahead)
            state, ahead = move, None
            if quiet:
                quiet -= 1
        else:
            rule = rules[-move]
            result = YaccSymbol()
            result.type = name = rule.name
            result.value = None
            length = rule.len
            if length == 1:
                taken = [result, symbols.pop()]
            elif length:
                taken = symbols[-length - 1 :]
                taken[0] = result
                del symbols[-length:]
            else:
                taken = [result]
            if tracking:
                _locate(taken, run.lexer)
            p.slice = taken
            parser.state = state
            try:
                rule.callable(p)
            except SyntaxError:
                run.reject(result, taken, ahead)
                state, ahead, quiet = run.state, run.ahead, run.quiet
                continue
            if length == 1:
                states.pop()
            elif length:
                del states[-length:]
            state = (goto_rows[states[-1]] or gotos[states[-1]])[name]
            states.append(state)
            symbols.append(result)
            if trace is not None:
                trace.reduced(result)


def _locate(taken: list[Any], lexer: Any) -> None:
    result, last = taken[0], taken[-1]
    first = lexer if last is result else taken[1]
    result.lineno = first.lineno
    result.lexpos = first.lexpos
    if last is not result:
        result.endlineno = getattr(last, "endlineno", last.lineno)
        result.endlexpos = getattr(last, "endlexpos", last.lexpos)
