"""Keeps the diagnostics in step with the text. Only the latest text is analysed."""

import asyncio
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace

from pyacc._lsp.checking.messages import Facts, Job, Problem, Where
from pyacc._lsp.checking.pool import Lost, Pool
from pyacc._lsp.workspace import File, Users, Workspace

MAX_SECONDS = 120
# A process that takes longer to give up an outdated analysis is ended.
_PATIENCE_SECONDS = 2.0
# A draft is shown only if the whole does not soon follow: after a key, and on opening.
_HOLD_SECONDS, _FIRST_HOLD_SECONDS = 0.08, 1.0


@dataclass
class Root:
    """A spec that is analysed, with all that it takes in."""

    job: Job | None = None
    files: list[File] = field(default_factory=list)
    problems: tuple[Problem, ...] = ()
    shown: Job | None = None  # that they are of
    facts: Facts | None = None  # of the last version that could be read
    facts_are_current: bool = False
    has_facts: asyncio.Event = field(default_factory=asyncio.Event)
    is_done: asyncio.Event = field(default_factory=asyncio.Event)
    task: asyncio.Task[None] | None = None
    give_up: Callable[[], None] | None = None

    @property
    def is_current(self) -> bool:
        return self.shown is self.job


class Checker:
    def __init__(
        self,
        workspace: Workspace,
        defaults: dict[str, object],
        warning_flags: list[str],
        publish: Callable[[str, list[Problem]], None],
    ) -> None:
        """`defaults` are for the settings that pyproject.toml does not give."""
        self.roots: dict[str, Root] = {}
        self._workspace, self._publish = workspace, publish
        self._defaults, self._warning_flags = defaults, warning_flags
        self._pool = Pool()

    def update(self) -> None:
        """Call this after any change; it starts only what has become outdated."""
        workspace = self._workspace
        users = Users(workspace)
        wanted = {r for path in workspace.open for r in users.roots(path)}
        for path in self.roots.keys() - wanted:
            root = self.roots.pop(path)
            if root.task:
                root.task.cancel()
            self._show(_paths(root.problems))
        for path in sorted(wanted):
            root = self.roots.setdefault(path, Root())
            files = list(
                filter(None, map(workspace.file, workspace.reached_from(path)))
            )
            job = self._job(path, files)
            if (job, files) != (root.job, root.files):
                root.job, root.files, root.facts_are_current = job, files, False
                root.has_facts.clear()
                root.is_done.clear()
                if root.give_up:
                    root.give_up()
                root.task = root.task or asyncio.create_task(self._work(path, root))

    def _job(self, path: str, files: list[File]) -> Job:
        target = self._workspace.target(path)
        unset = {k: v for k, v in self._defaults.items() if getattr(target, k) is None}
        target = replace(target, **unset, lexer=self._workspace.scanner_of(path))  # type: ignore[arg-type]
        flags = self._warning_flags + ["error"] * target.warnings_as_errors
        buffers = {f.path: f.text for f in files if f.path in self._workspace.open}
        return Job(target, bool(files and files[0].is_scanner), buffers, flags)

    async def _work(self, path: str, root: Root) -> None:
        while root.job:
            job = root.job
            try:
                problems = await self._analyse(root, job)
            except TimeoutError:
                message = f"the analysis was stopped after {MAX_SECONDS} seconds"
                problems = self._cut_short(root, Problem(Where(path), message))
            except (Lost, OSError):
                message = "the analysis was cut short, perhaps for lack of memory"
                problems = self._cut_short(root, Problem(Where(path), message))
            if root.job is job:
                root.task = None
                root.has_facts.set()
                root.is_done.set()
                self._take(root, job, problems)
                return

    @staticmethod
    def _cut_short(root: Root, reason: Problem) -> tuple[Problem, ...]:
        return (reason, *root.problems) if root.is_current else (reason,)

    async def _analyse(self, root: Root, job: Job) -> tuple[Problem, ...]:
        async with self._pool.worker() as worker, asyncio.timeout(MAX_SECONDS) as limit:
            loop = asyncio.get_running_loop()

            def give_up() -> None:
                root.give_up = None
                worker.give_up()
                if not limit.expired():
                    limit.reschedule(loop.time() + _PATIENCE_SECONDS)

            await worker.send(job)
            root.give_up = give_up
            if root.job is not job:
                give_up()
            draft = None
            try:
                while (answer := await worker.receive()).stage != "end":
                    if answer.stage == "draft":
                        hold = _HOLD_SECONDS if root.shown else _FIRST_HOLD_SECONDS
                        draft = loop.call_later(
                            hold, self._take, root, job, answer.problems
                        )
                    elif root.job is job:
                        root.facts_are_current = answer.facts is not None
                        root.facts = (
                            root.facts if answer.facts is None else answer.facts
                        )
                        root.has_facts.set()
                return answer.problems
            finally:
                root.give_up = None
                if draft:
                    draft.cancel()

    def _take(self, root: Root, job: Job, problems: tuple[Problem, ...]) -> None:
        if root.job is job:
            earlier, root.problems, root.shown = root.problems, problems, job
            opened = [f.path for f in root.files if f.path in self._workspace.open]
            self._show([*opened, *_paths(earlier + problems)])

    def problems_of(self, path: str) -> list[Problem]:
        found = (p for root in self.roots.values() for p in root.problems)
        return list(dict.fromkeys(p for p in found if p.where.path == path))

    def _show(self, paths: Iterable[str]) -> None:
        for path in dict.fromkeys(paths):
            self._publish(path, self.problems_of(path))

    def holding(self, file: File) -> list[Root]:
        return [root for root in self.roots.values() if file in root.files]

    def close(self) -> None:
        self._pool.close()


def _paths(problems: Iterable[Problem]) -> list[str]:
    return [problem.where.path for problem in problems]


async def within(seconds: float, event: asyncio.Event) -> None:
    with suppress(TimeoutError):
        await asyncio.wait_for(event.wait(), seconds)
