"""Long computations, described apart from whatever runs them.

A plan is a generator. It yields a `Round` of independent pieces, is sent their results in the
pieces' order, and finally returns its answer. Plans and pieces are deterministic and results are
plain JSON, so a piece may run on any thread or machine, or twice, and a plan can be resumed by
replaying stored results into a new generator.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from wearwise.cores import usable_cores

Answer = TypeVar("Answer")
Piece = Callable[[], Any]


@dataclass(frozen=True)
class Round:
    """Pieces that can run in any order, each in about a second at most."""

    label: str
    pieces: Sequence[Piece]
    share: float = 1.0
    """This round's part of the plan's progress bar. A plan's shares add up to at most 1."""
    preview: Callable[[list[Any]], Any] | None = None
    """Makes a provisional answer, as JSON, from the results of any one or more of the pieces."""


Plan = Generator[Round, list[Any], Answer]
OnProgress = Callable[[str, float], None]


def part_of(plan: Plan[Answer], share: float, label: str) -> Plan[Answer]:
    """Run `plan` as one step of a larger one: `answer = yield from part_of(plan, 0.2, "…")`."""
    try:
        step = next(plan)
        while True:
            results = yield replace(step, label=label, share=step.share * share, preview=None)
            step = plan.send(results)
    except StopIteration as end:
        answer: Answer = end.value
        return answer


def run_plan(
    plan: Plan[Answer], threads: int | None = None, on_progress: OnProgress | None = None
) -> Answer:
    """Run a plan in this process, telling `on_progress` the round's label and the share done."""
    threads = threads or usable_cores()
    pool = ThreadPoolExecutor(threads - 1) if threads > 1 else None
    done = 0.0
    try:
        step = next(plan)
        while True:
            results: list[Any] = [None] * len(step.pieces)
            for index, result in _finished(step.pieces, pool):
                results[index] = result
                done += step.share / len(step.pieces)
                if on_progress:
                    on_progress(step.label, min(done, 1.0))
            step = plan.send(results)
    except StopIteration as end:
        answer: Answer = end.value
        return answer
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)


def _finished(pieces: Sequence[Piece], pool: Executor | None) -> Iterator[tuple[int, Any]]:
    """Each piece's index and result. The pool works from the front, and this thread from the back.

    A thread that only waited would take turns on the cores from those that work.
    """
    futures = [pool.submit(piece) if pool else Future() for piece in pieces]
    front, back = 0, len(pieces)
    while front < back:
        if not futures[front].done() and futures[back - 1].cancel():
            back -= 1
            yield back, pieces[back]()
        else:
            yield front, futures[front].result()
            front += 1
