"""The lists of studies at 20, 200 and 2,000 studies (target: 150 ms at the 95th percentile).

Against a real `serve`, over HTTP: alone, then beside an analyst who saves an answer every 0.2 s.
Every study is complete. A half have been reviewed, and a half have a finished run.
"""

import statistics
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from time import perf_counter

from benchmarks.editing import Browser
from tests.backstage import backstage
from tests.processes import environment, serving

TARGET = 0.15
SIZES = (20, 200, 2000)
REQUESTS = 20
SECONDS_BETWEEN_SAVES = 0.2
PAGES = [
    ("analyst", "/"),
    ("expert", "/"),
    ("manager", "/"),
    ("expert", "/?show=waiting&sort=name"),
    ("manager", "/?q=breaker+1&show=current&page=2"),
    ("analyst", "/projects/1/?sort=name&page=999"),
]
SET_UP = """
import copy
from django.conf import settings
from django.db import transaction
from django.test import Client
from accounts.models import Project, Role, User
from elicitation.review.reviews import Review, agree
from elicitation.studies.edits import create_study
from simulation.runs.testing import finished_run
from wearwise.examples import example_document

project, people, result = Project.objects.create(name="Benchmark"), {}, {}
for role in Role.values:
    people[role] = User.objects.create(username=role)
    project.memberships.create(user=people[role], role=role)
    client = Client()
    client.force_login(people[role])
    result[role] = f"{settings.SESSION_COOKIE_NAME}={client.session.session_key}"
document = example_document("circuit-breaker")
first = create_study(project, people["analyst"], document)
run = finished_run(first)
digests = {standing.item.digest for standing in Review(first).standings}

def saved_copy(row, **changes):
    row = copy.copy(row)
    row.pk, row._state.adding = None, True
    for name, value in changes.items():
        setattr(row, name, value)
    row.save()
    return row

def grow_to(size):
    for number in range(project.studies.count(), size):
        with transaction.atomic():
            named = document | {"name": f"Breaker {number}"}
            study = create_study(project, people["analyst"], named)
            if number % 2:
                agree(study, people["expert"], digests, None)
            if number % 4 < 2:
                saved_copy(run, study=study, job=saved_copy(run.job))
"""


def timings(browser: Browser, path: str) -> list[float]:
    seconds = []
    for _ in range(REQUESTS + 1):
        start = perf_counter()
        browser.fetch(path)
        seconds.append(perf_counter() - start)
    return seconds[1:]


def keep_saving(browser: Browser, stop: threading.Event) -> None:
    cost = 300
    while not stop.wait(SECONDS_BETWEEN_SAVES):
        cost += 1
        browser.edit(1, "parameters", "Cost (Inspection)", str(cost))


def measure(url: str, sessions: dict[str, str], label: str) -> bool:
    """Print the slowest of the pages. True if all meet the target."""
    pages = {page: timings(Browser(url, sessions[page[0]]), page[1]) for page in PAGES}
    slow = {
        page: statistics.quantiles(each, n=20, method="inclusive")[-1]
        for page, each in pages.items()
    }
    role, path = worst = max(slow, key=lambda page: slow[page])
    median = statistics.median(pages[worst])
    times = f"median {1e3 * median:4.0f} ms, 95th {1e3 * slow[worst]:4.0f} ms"
    print(f"  {label:<16}{times} ({role}, {path})", flush=True)
    return slow[worst] <= TARGET


def main() -> int:
    met = True
    with tempfile.TemporaryDirectory() as data:
        env = environment(data)
        with serving(env) as server, backstage(env) as run:
            sessions = run(SET_UP)
            for size in SIZES:
                run(f"grow_to({size})")
                print(f"{size:,} studies, the slowest of {len(PAGES)} pages")
                met &= measure(server.url, sessions, "alone")
                stop, analyst = threading.Event(), Browser(server.url, sessions["analyst"])
                with ThreadPoolExecutor(1) as pool:
                    saving = pool.submit(keep_saving, analyst, stop)
                    try:
                        met &= measure(server.url, sessions, "beside saving")
                    finally:
                        stop.set()
                    saving.result()
    print(f"Target: {1e3 * TARGET:.0f} ms:", "met" if met else "MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
