"""Answers the page. A request holds the whole state, so a new worker can take over.

A spec's code runs only for a request that says `trusted`.
"""

import json
import os
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import Any

from lexyacc._text.diagnostics import Diagnostic, Log, SpecError, diagnostic_data
from lexyacc._views import svg
from lexyacc._views.formats import render_view
from lexyacc._views.model import ViewError
from pyacc._play.browser import parses
from pyacc._play.browser.running import output_of
from pyacc._play.browser.specs import Specs, lay_out, read_specs
from pyacc._views.report.material import gather_material
from pyacc._views.report.page import report_page
from pylex._door import automaton_trace, scanner_report

MAX_MESSAGES = 100

Data = dict[str, Any]


def use_layout(layout: Callable[[str], str | None]) -> None:
    """`layout` is Graphviz: from DOT to SVG, or to None if it fails."""

    @lru_cache(maxsize=16)  # typing in the input leaves the automata as they are
    def cached(dot: str) -> str:
        drawing = layout(dot)
        if not drawing:
            raise ViewError("Graphviz failed")
        return drawing[drawing.index("<svg") :]

    svg.built_in_layout = cached


class Session:
    """`folder` is its own, to fill and to empty."""

    def __init__(self, folder: str) -> None:
        # Pyodide imports from the current folder, where a link could hide a module.
        sys.path[:] = filter(os.path.isabs, sys.path)
        self._folder = Path(folder)
        self._known: tuple[object, Specs] | None = None
        self._parsed: tuple[object, parses.Parse] | None = None

    def answer(self, request: str) -> str:
        asked = json.loads(request)
        work = {
            "check": self._check,
            "run": self._run,
            "report": self._report,
            "scanner": self._scanner_report,
            "module": self._module,
        }[asked["what"]]
        try:
            data = work(self._specs(asked["state"]), asked["state"], asked["trusted"])
        except SpecError as error:
            data = {"failure": str(error)}
        except (RecursionError, MemoryError) as error:
            data = {"failure": f"This is too much for a browser: {error!r}"}
        return json.dumps(data)

    def _specs(self, state: Data) -> Specs:
        choice = [state[key] for key in ("grammar", "scanner", "method", "rewrite")]
        choice.append(state.get("ignore_actions", False))
        key = state["files"], choice
        if self._known is None or self._known[0] != key:
            self._known = None
            lay_out(state["files"], self._folder)
            self._known = key, read_specs(*choice)
        return self._known[1]

    def _check(self, specs: Specs, state: Data, trusted: bool) -> Data:
        if specs.has_module:
            _ = specs.code  # now, so that the time limit is for the spec's code alone
        return {
            "messages": [*map(_message, specs.log.diagnostics[:MAX_MESSAGES])],
            "left_out": max(0, len(specs.log.diagnostics) - MAX_MESSAGES),
            "summary": specs.summary,
            "starts": specs.starts,
            "has_module": specs.has_module,
            "ignores_actions": specs.options.ignore_actions,
        }

    def _run(self, specs: Specs, state: Data, trusted: bool) -> Data:
        text, output = state["input"], []
        if specs.is_automaton and specs.scanner:
            view = automaton_trace(specs.scanner, text.removesuffix("\n"))
            output = [("stdout", render_view(view, "text"))] if view else []
        elif trusted and specs.has_module:
            start = state["start"] if state["start"] in specs.starts else None
            output = output_of(specs, text, start)
        parse = self._parse(specs, state, trusted)
        return {"output": output, **parses.parse_data(parse)}

    def _parse(self, specs: Specs, state: Data, trusted: bool) -> parses.Parse:
        key = specs, state["input"], _start(specs, state), trusted
        if self._parsed is None or self._parsed[0] != key:
            runs = trusted and specs.has_module
            parse = parses.parse_by_running if runs else parses.parse_by_reading
            self._parsed = key, parse(*key[:3])
        return self._parsed[1]

    def _report(self, specs: Specs, state: Data, trusted: bool) -> Data:
        if specs.grammar is None:
            return self._scanner_report(specs, state, trusted)
        if specs.written is None:
            return {"failure": "The grammar has errors."}
        written, start = specs.written, _start(specs, state)
        if not (trusted and specs.has_module):
            material = gather_material(
                written, state["input"], start, specs.options, Log()
            )
        else:
            parse = self._parse(specs, state, trusted)
            material = replace(
                gather_material(written, None, start, specs.options, Log()),
                run=parse.trace,
                trace_remarks=[parse.remark] if parse.remark else [],
            )
        return {"html": report_page(material)}

    def _scanner_report(self, specs: Specs, state: Data, trusted: bool) -> Data:
        if specs.scanner is None:
            return {"failure": "There is no scanner."}
        text = state["input"].removesuffix("\n" if specs.is_automaton else "")
        ignore = specs.options.ignore_actions
        return {"html": scanner_report(specs.scanner, text, Log(), ignore)}

    def _module(self, specs: Specs, state: Data, trusted: bool) -> Data:
        if not specs.has_module:
            return {"failure": "There is no module."}
        stem = PurePosixPath(specs.sources[0].name).stem
        return {
            "name": f"{stem}_{'parser' if specs.grammar else 'lexer'}.py",
            "text": specs.module_text(format=True),
        }


def _start(specs: Specs, state: Data) -> int:
    return specs.starts.index(state["start"]) if state["start"] in specs.starts else 0


def _message(diagnostic: Diagnostic) -> Data:
    return {**diagnostic_data(diagnostic), "text": str(diagnostic)}
