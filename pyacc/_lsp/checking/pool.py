"""The server's side of the processes that analyse."""

import asyncio
import pickle
import subprocess
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Any

from pyacc._lsp.checking.messages import Answer, Job

MAX_WORKERS = 2

# With the server's own path, and not the current folder, whose Python is the user's.
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from pyacc._lsp.checking.worker import main; main()"
)


class Lost(Exception):
    """The process has died."""


class Worker:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    async def send(self, job: Job) -> None:
        await self._talk(self._write, job)

    async def receive(self) -> Answer:
        answer: Answer = await self._talk(pickle.load, self._process.stdout)
        return answer

    def give_up(self) -> None:
        """The job still gets its end."""
        with suppress(OSError, ValueError):
            self._write(None)

    def _write(self, job: Job | None) -> None:
        assert self._process.stdin
        pickle.dump(job, self._process.stdin)
        self._process.stdin.flush()

    async def _talk(self, work: Any, argument: object) -> Any:
        try:
            return await asyncio.to_thread(work, argument)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            raise Lost from None

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()


class Pool:
    def __init__(self) -> None:
        self._turns = asyncio.Semaphore(MAX_WORKERS)
        self._idle = [Worker()]  # it starts while the client is greeted

    @asynccontextmanager
    async def worker(self) -> AsyncIterator[Worker]:
        """If the block is cancelled, or fails, the process is ended."""
        async with self._turns:
            self._idle = [worker for worker in self._idle if worker.is_alive]
            worker = self._idle.pop() if self._idle else Worker()
            try:
                yield worker
            except BaseException:
                worker.kill()
                raise
            self._idle.append(worker)

    def close(self) -> None:
        while self._idle:
            self._idle.pop().kill()
