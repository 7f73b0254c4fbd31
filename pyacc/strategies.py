"""A Hypothesis strategy for the sentences of a grammar; see docs/sampling.md."""

import os as _os
from typing import Any as _Any

from lexyacc._api.calls import OnWarning as _OnWarning
from lexyacc._api.calls import raising as _raising
from lexyacc._text import files as _files
from lexyacc._text.source import Source as _Source
from pyacc import _pipeline
from pyacc._sample import sampler as _sampler

try:
    import hypothesis as _hypothesis
    from hypothesis import strategies as _strategies
except ImportError as _error:
    raise ImportError("pyacc.strategies needs: pip install hypothesis") from _error

__all__ = ["sentences"]

_TRIES = 5


def sentences(
    grammar: str | _os.PathLike[str],
    filename: str = "<grammar>",
    *,
    lexer: str | _os.PathLike[str] | None = None,
    lexer_filename: str = "<scanner>",
    start: str | None = None,
    size: int = _sampler.DEFAULT_SIZE,
    run_actions: bool = False,
    method: str | None = None,
    rewrite: bool = False,
    ignore_actions: bool = False,
    max_states: int | None = None,
    on_warning: _OnWarning | None = None,
) -> _strategies.SearchStrategy[_Any]:
    """Texts that scan and parse, as `pyacc sample` gives; they shrink to short ones.

    A spec is given as its text, as to `pyacc.load`, or as a `Path`. With %option bytes
    the texts are bytes. Raises SpecError with all of a grammar's errors.
    """
    if method not in (None, *_pipeline.METHODS):
        methods = ", ".join(_pipeline.METHODS)
        raise ValueError(f"method must be one of {methods}, not {method!r}")
    if not 0 < size <= _sampler.MAX_SIZE:
        raise ValueError(f"size must be from 1 to {_sampler.MAX_SIZE}, not {size}")
    with _raising(on_warning) as log:
        options = _pipeline.Options(
            method,
            None if lexer is None else _source(lexer, lexer_filename),
            rewrite,
            ignore_actions=ignore_actions,
            max_states=max_states,
        )
        source = _source(grammar, filename)
        sampler = _sampler.Sampler(
            source, options, log, start=start, run_actions=run_actions
        )
        sampler.sentences(1, size)  # a grammar that has none fails here, with a reason

    @_strategies.composite
    def sentence(draw: _strategies.DrawFn) -> str | bytes:
        def pick(limit: int) -> int:
            return draw(_strategies.integers(0, limit - 1))

        for tries in range(_TRIES):
            if found := sampler.attempt(pick(size + 1) >> tries, pick):
                return sampler.trial.given(found[0])
        _hypothesis.reject()

    return sentence()


def _source(spec: str | _os.PathLike[str], name: str) -> _Source:
    if isinstance(spec, str):
        return _files.text_source(spec, _os.fspath(name))
    return _files.read_source(spec)
