"""python -m benchmarks.editing SMALL.y LARGE.y: how long `pyacc lsp` keeps an editor waiting.

A wait is from a message's sending to its answer. Beside the time on the clock is the
processor time of all our other processes, which a busy machine changes less (on Linux).
"""

import argparse
import asyncio
import os
import re
import sys
import time
from collections.abc import Awaitable
from contextlib import suppress
from pathlib import Path
from statistics import median

from lsprotocol import types
from pygls.lsp.client import LanguageClient


class Editor:
    def __init__(self) -> None:
        self.client = LanguageClient("benchmark", "1")
        self.version = 0
        self._published: asyncio.Queue[types.PublishDiagnosticsParams] = asyncio.Queue()
        self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(
            lambda params: self._published.put_nowait(params)
        )

    async def start(self) -> None:
        await self.client.start_io(sys.executable, "-m", "pyacc", "lsp")
        await self.client.initialize_async(
            types.InitializeParams(types.ClientCapabilities())
        )
        self.client.initialized(types.InitializedParams())

    def open(self, uri: str, text: str) -> None:
        self.version += 1
        item = types.TextDocumentItem(uri, "yacc", self.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def change(self, uri: str, text: str) -> None:
        self.version += 1
        self.client.text_document_did_change(
            types.DidChangeTextDocumentParams(
                types.VersionedTextDocumentIdentifier(self.version, uri),
                [types.TextDocumentContentChangeWholeDocument(text)],
            )
        )

    async def diagnostics(self) -> int:
        """How many the latest version has."""
        while (published := await self._published.get()).version != self.version:
            pass
        return len(published.diagnostics)


def descendants_time(pid: str = "self") -> float:
    total = 0.0
    with suppress(OSError):
        for listing in Path("/proc", pid, "task").glob("*/children"):
            for child in listing.read_text().split():
                threads = Path("/proc", child, "task").glob("*/schedstat")
                total += sum(int(t.read_text().split()[0]) for t in threads) / 1e9
                total += descendants_time(child)
    return total


def clocks() -> tuple[float, float]:
    ended = os.times()
    used = descendants_time() + ended.children_user + ended.children_system
    return time.perf_counter(), used


async def timed(work: Awaitable[object]) -> tuple[float, ...]:
    start = clocks()
    await work
    return tuple(end - begin for begin, end in zip(start, clocks(), strict=True))


def row(title: str, waits: list[tuple[float, ...]]) -> None:
    cells = (
        f"{pick(seconds) * 1000:10.0f}"
        for seconds in zip(*waits, strict=True)
        for pick in (median, max)
    )
    print(f"  {title:<44}{len(waits):5}{''.join(cells)}")


async def run(*command: str) -> None:
    quiet = asyncio.subprocess.DEVNULL
    process = await asyncio.create_subprocess_exec(*command, stdout=quiet, stderr=quiet)
    await process.wait()


def last_rule(text: str) -> re.Match[str]:
    return list(re.finditer(r"^(\w+)\s*:", text, re.MULTILINE))[-1]


async def typing(editor: Editor, path: Path) -> None:
    """An ambiguous alternative is typed into the last rule, a key at a time."""
    uri, text = path.resolve().as_uri(), path.read_text(encoding="utf-8")
    rule = last_rule(text)
    editor.open(uri, text)
    await editor.diagnostics()
    keys, waits = f" {rule[1]} '#' {rule[1]} {{ $$ = ($1, $3) }} |", []
    for count in range(1, len(keys) + 1):
        editor.change(uri, text[: rule.end()] + keys[:count] + text[rule.end() :])
        waits.append(await timed(editor.diagnostics()))
    row(f"{path.name}: from a key to its diagnostics", waits)
    check = sys.executable, "-m", "pyacc", "check", str(path)
    row(
        f"{path.name}: pyacc check, for comparison",
        [await timed(run(*check)) for _ in range(5)],
    )


async def asking(editor: Editor, path: Path) -> None:
    """Only answers that come before the diagnostics count."""
    client = editor.client
    uri, text = path.resolve().as_uri(), path.read_text(encoding="utf-8")
    document = types.TextDocumentIdentifier(uri)
    at = types.Position(text.count("\n", 0, last_rule(text).start()), 0)
    requests = {
        "definition": lambda: client.text_document_definition_async(
            types.DefinitionParams(document, at)
        ),
        "hover": lambda: client.text_document_hover_async(
            types.HoverParams(document, at)
        ),
        "completion": lambda: client.text_document_completion_async(
            types.CompletionParams(document, at)
        ),
    }
    editor.open(uri, text)
    await editor.diagnostics()
    analyses, waits = [], {name: [] for name in requests}
    for count, name in enumerate([*requests] * 5, 1):
        editor.change(uri, text + "\n" * count)
        analysis = asyncio.create_task(timed(editor.diagnostics()))
        wait = await timed(requests[name]())
        waits[name] += [] if analysis.done() else [wait]
        analyses.append(await analysis)
    row(f"{path.name}: from a key to its diagnostics", analyses)
    for name, seconds in waits.items():
        if seconds:
            row(f"{path.name}: {name} meanwhile", seconds)
        else:
            print(f"  {path.name}: {name} was never answered before the diagnostics")


async def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.editing", description=__doc__
    )
    parser.add_argument("small", type=Path, help="a grammar to type in, such as jq's")
    parser.add_argument(
        "large", type=Path, help="one to ask about, such as PostgreSQL's"
    )
    arguments = parser.parse_args()
    editor = Editor()
    await editor.start()
    print(f"  {'in ms':<49}{'on the clock':>20}{'of processors':>20}")
    print(f"  {'':<44}{'runs':>5}" + f"{'median':>10}{'worst':>10}" * 2)
    await typing(editor, arguments.small)
    await asking(editor, arguments.large)
    await editor.client.shutdown_async(None)
    editor.client.exit(None)
    await editor.client.stop()


if __name__ == "__main__":
    asyncio.run(main())
