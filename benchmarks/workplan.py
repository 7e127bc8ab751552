"""The plan's pages and files for 2,000 units (target: 1 s a page), and the coming years' error.

Against a real `serve`, over HTTP. Each unit has 30 invented records, and one more is entered before
every request, so that nothing is served from a cache.
"""

import statistics
import sys
import tempfile
from time import perf_counter

from benchmarks.editing import SET_UP, Browser
from tests.backstage import backstage
from tests.processes import environment, serving
from wearwise.advice import advise
from wearwise.examples import example_names, load_example
from wearwise.workplan.kernel import COST, FAILURES
from wearwise.workplan.regime import Duty, Regime
from wearwise.workplan.years import coming_years

TARGET = 1.0
UNITS, RECORDS, REQUESTS = 2000, 30, 7
FLEET = f"""
import random
from datetime import datetime, timedelta
from time import perf_counter
from elicitation.studies.edits import create_example
from plant.units.testing import store_records
from simulation.runs.testing import finished_run
from wearwise.inspections import UnitRecord, time_of

study = create_example(project, analyst, "contactor")
clock, draw = finished_run(study).snapshot.clock, random.Random(1)

def history(tag):
    day, state = datetime.now() - timedelta(days=120 * {RECORDS} + draw.randrange(200)), None
    for _ in range({RECORDS}):
        event = "replacement" if state in (None, 2) else "inspection"
        state = 0 if event == "replacement" else state + (draw.random() < 0.25)
        found = state if event == "inspection" else None
        yield UnitRecord(tag, time_of(day, clock), event, found, date=day)
        day += timedelta(days=120)

records = [each for number in range({UNITS}) for each in history(f"K-{{number}}")]
start = perf_counter()
register = store_records(study, analyst, records)
result = [study.pk, project.pk, register.pk, perf_counter() - start]
"""
ONE_MORE = """
day = datetime.now()
tag = f"New {register.units.count()}"
store_records(study, analyst, [UnitRecord(tag, time_of(day, clock), "installed", date=day)])
result = None
"""


def pages() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        env = environment(folder)
        with serving(env) as server, backstage(env) as run:
            session = run(SET_UP)
            study, project, register, storing = run(FLEET)
            print(f"Storing {UNITS * RECORDS:,} records of {UNITS:,} units: {storing:.1f} s")
            medians = []
            for name, path in (
                ("The units' page", f"/studies/{study}/units/"),
                ("The project's page", f"/projects/{project}/plan/"),
                ("The calendar", f"/fleets/{register}/work/?format=ics"),
            ):
                seconds = []
                for _ in range(REQUESTS + 1):
                    run(ONE_MORE)
                    start = perf_counter()
                    Browser(server.url, session).fetch(path)
                    seconds.append(perf_counter() - start)
                medians.append(statistics.median(seconds[1:]))
                print(f"{name}: median {medians[-1]:.2f} s, first {seconds[0]:.2f} s")
    return max(medians[:2]) < TARGET


def long_run() -> None:
    """For units of any age, the coming years should be the advice's long run."""
    for name in example_names():
        study, units = load_example(name), 100
        advice = advise(study)
        totals = coming_years(Regime(name, [Duty(study, advice.interval)]), units=units).totals
        cost, failures = totals.mean(axis=(0, 1), dtype=float)[[COST, FAILURES]] / units
        print(
            f"{name}: cost {cost / advice.cost_a_year.expected - 1:+.1%}, "
            f"failures {failures / advice.failures_a_year.expected - 1:+.1%} against the advice"
        )


if __name__ == "__main__":
    met = pages()
    long_run()
    sys.exit(0 if met else 1)
