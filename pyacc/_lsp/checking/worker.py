"""The process that analyses. It is sent jobs, and None to give up the one at hand."""

import gc
import os
import pickle
import signal
import traceback
from _thread import interrupt_main
from collections.abc import Iterator
from queue import SimpleQueue
from threading import Thread

from pyacc._lsp.checking.analysis import facts, problems
from pyacc._lsp.checking.draft import SEARCHING
from pyacc._lsp.checking.messages import Answer, Job, Problem, Where


class _GivenUp(BaseException):
    pass


class _Worker:
    def __init__(self) -> None:
        # Out of the way of a stray print, and of a %lexer that names standard input.
        self._requests = os.fdopen(os.dup(0), "rb")
        self._answers = os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        self._jobs: SimpleQueue[Job] = SimpleQueue()
        self._wanted: Job | None = None
        self._at_hand: Job | None = None  # only while it is safe to break off

    def run(self) -> None:
        signal.signal(signal.SIGINT, self._give_up_if_unwanted)
        Thread(target=self._listen, daemon=True).start()
        while True:
            job = self._jobs.get()
            answers, answer = _answers(job), Answer("facts")
            while answer.stage != "end":
                answer = self._next(job, answers)
                pickle.dump(answer, self._answers)
                self._answers.flush()

    def _listen(self) -> None:
        try:
            while True:
                self._wanted = pickle.load(self._requests)
                if self._wanted is None:
                    interrupt_main()
                else:
                    self._jobs.put(self._wanted)
        finally:
            os._exit(0)  # the server has gone

    def _give_up_if_unwanted(self, *signal_and_frame: object) -> None:
        if self._at_hand is not None and self._at_hand is not self._wanted:
            self._at_hand = None
            raise _GivenUp

    def _next(self, job: Job, answers: Iterator[Answer]) -> Answer:
        try:
            try:
                self._at_hand = job
                self._give_up_if_unwanted()
                return next(answers)
            finally:
                self._at_hand = None
        except _GivenUp:
            return Answer("end")
        except Exception as error:
            traceback.print_exc()
            message = f"the analysis failed: {type(error).__name__}: {error}"
            return Answer("end", (Problem(Where(job.target.spec), message),))


def _answers(job: Job) -> Iterator[Answer]:
    yield Answer("facts", facts=facts(job))
    found = problems(job, brief=True)
    if any((SEARCHING, None) in problem.notes for problem in found):
        yield Answer("draft", tuple(found))
        found = problems(job)
    yield Answer("end", tuple(found))


def main() -> None:
    gc.freeze()
    gc.set_threshold(200_000)
    _Worker().run()
