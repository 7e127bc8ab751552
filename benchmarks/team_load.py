"""Fifty people edit while fifty streams follow a long run. The target: no error, no lost edit.

Five people share each study and each changes one number in interview 5, as the browser does it:
save, fetch the page again, fetch the preview. The set-up with PostgreSQL and Redis needs
TEST_POSTGRES_URL, and redis-server on the PATH.
"""

import argparse
import os
import random
import re
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

import httpx
import numpy as np

from tests.jobs.installations import Installation
from tests.people import NEW_STUDY, Analyst
from tests.processes import WEARWISE, scratch_postgresql

PEOPLE = STREAMS = 50
ANSWERS = [
    ("actions", "inspection", "cost"),
    ("actions", "repair", "cost"),
    ("actions", "preventive_replacement", "cost"),
    ("actions", "corrective_replacement", "cost"),
    ("downtime_cost",),
]


class Load:
    def __init__(self, site: Any, seconds: float, pause: float) -> None:
        self.site, self.pause = site, pause
        self.studies = [site.backstage(NEW_STUDY) for _ in range(PEOPLE // len(ANSWERS))]
        self.people = [
            site.enter_context(Analyst(site.server.url, site.backstage)) for _ in range(PEOPLE)
        ]
        self.run = site.start_run(trials=10_000_000, intervals="100:7000:100")
        self.timings: dict[str, list[float]] = defaultdict(list)
        self.errors: list[str] = []
        self.saved: dict[int, dict[str, int]] = defaultdict(dict)
        self.until = time.monotonic() + seconds

    @contextmanager
    def timed(self, name: str) -> Iterator[None]:
        started = time.monotonic()
        yield
        self.timings[name].append(time.monotonic() - started)

    def edit(self, number: int) -> None:
        person, pauses = self.people[number], random.Random(number)
        study, answer = self.place_of(number)
        url, key = f"/studies/{study}/interviews/parameters/", "-".join(["study", *answer])
        page = None
        while (wait := pauses.uniform(0, 2 * self.pause)) < self.until - time.monotonic():
            time.sleep(wait)
            try:
                page = page or person.get(url).raise_for_status()
                value, request_id = pauses.randrange(50, 9000), f"{number}:{time.monotonic_ns()}"
                with self.timed("save"):
                    reply = person.answer(page, key, value, request_id)
                if reply["outcome"] == "saved":
                    self.saved[number][request_id] = value
                else:
                    self.errors.append(str(reply))
                with self.timed("page after a save"):
                    page = person.get(url).raise_for_status()
                with self.timed("preview"):
                    person.get(f"/studies/{study}/preview/").raise_for_status()
            except httpx.HTTPError as error:
                self.errors.append(repr(error))

    def watch(self, number: int) -> None:
        last = time.monotonic()
        try:
            while True:  # the server ends a stream every minute, and a browser connects again
                for name, _ in self.people[number].events(self.run.job_id):
                    if name == "end":
                        return
                    if name == "preview":
                        self.timings["between a stream's charts"].append(time.monotonic() - last)
                        last = time.monotonic()
        except httpx.HTTPError as error:
            self.errors.append(f"stream: {error!r}")

    def place_of(self, number: int) -> tuple[int, tuple[str, ...]]:
        study, answer = divmod(number, len(ANSWERS))
        return self.studies[study], ANSWERS[answer]

    def lost_edits(self) -> int:
        """Each confirmed edit must be in the history once, and each person's last in the study."""
        self.site.backstage("from elicitation.studies.models import Change")
        history = Counter(self.site.value("[c.request_id for c in Change.objects.all()]"))
        lost = 0
        for number, edits in self.saved.items():
            study, answer = self.place_of(number)
            document = self.site.analyst.get(f"/studies/{study}/export/").json()
            lost += sum(history[request_id] != 1 for request_id in edits)
            lost += reduce(getitem, answer, document) != list(edits.values())[-1]
        return lost


def measure(name: str, site: Any, seconds: float, pause: float) -> bool:
    load = Load(site, seconds, pause)
    with ThreadPoolExecutor(PEOPLE + STREAMS) as pool:
        streams = pool.map(load.watch, range(STREAMS))
        try:
            list(pool.map(load.edit, range(PEOPLE)))
            status, progress = load.run.job("status"), load.run.job("progress")
        finally:
            load.run.cancel()
        list(streams)
    logs = "".join(process.output for process in (site.server, *site.workers))
    errors = load.errors + re.findall(r".* ERROR .*", logs)
    lost = load.lost_edits()
    print(f"{name}: {len(load.timings['save'])} edits, {len(errors)} errors, {lost} lost")
    print(f"  the run was {status}, at {progress:.1%}")
    for what, timings in load.timings.items():
        median, high = 1000 * np.percentile(timings, [50, 95])
        print(f"  {what:26} median {median:7,.0f} ms   95th percentile {high:7,.0f} ms")
    for error, times in Counter(errors).most_common(5):
        print(f"  {times} × {error}")
    return not errors and not lost and status == "running"


@contextmanager
def installed(set_up: str) -> Iterator[Any]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        site = Installation(folder, program=WEARWISE)
        if set_up == "team":
            site.env["DATABASE_URL"] = stack.enter_context(scratch_postgresql())
        stack.enter_context(site)
        if set_up == "team":
            site.use_own_redis()
        site.open()
        if set_up == "team":
            site.have_workers(2)
        yield site


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=40)
    parser.add_argument("--pause", type=float, default=15, help="mean seconds between one's edits")
    parser.add_argument("--only", choices=["embedded", "team"])
    args = parser.parse_args()
    passed = True
    for set_up in [args.only] if args.only else ["embedded", "team"]:
        if set_up == "team" and not os.environ.get("TEST_POSTGRES_URL"):
            print("team: skipped, since TEST_POSTGRES_URL is not set")
            continue
        with installed(set_up) as site:
            passed &= measure(set_up, site, args.seconds, args.pause)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
