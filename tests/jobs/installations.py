"""Installations made of real processes, which a test may kill and start again."""

import shutil
import socket
import sys
from contextlib import ExitStack
from dataclasses import dataclass

from tests.backstage import backstage
from tests.people import NEW_STUDY, Analyst, wait_until
from tests.processes import ROOT, Process, environment, free_port, lacking, serving

RIGGED = (sys.executable, "-m", "tests.jobs.rigged")
RUN_SETTINGS = {"intervals": "2000;3500;5000", "trials": 2000}


class Installation(ExitStack):
    """A web server with one analyst. Everything that it starts ends with its `with` block."""

    def __init__(self, folder, lease_seconds=20, program=RIGGED, **variables):
        super().__init__()
        self._options = {"program": program, "cwd": ROOT}
        self.folder, self.port, self.workers, self._seed = folder, free_port(), [], 100
        self.server_variables = {}
        self.env = environment(folder, WEARWISE_JOB_LEASE=str(lease_seconds), **variables)

    def open(self):
        self.start_server()
        self.backstage = self.enter_context(backstage(self.env))
        self.backstage("from jobs.models import Job, Piece, Worker")
        self.backstage("from simulation.runs.models import Run")
        self.analyst = self.enter_context(Analyst(self.server.url, self.backstage))

    def value(self, expression):
        return self.backstage(f"result = {expression}")

    def release_all(self):
        for hold in self.folder.glob("hold-*"):
            hold.unlink()

    def __exit__(self, *exception):
        self.release_all()  # or a process would not stop when asked
        return super().__exit__(*exception)

    def start_server(self):
        env = self.env | self.server_variables
        self.server = self.enter_context(serving(env, self.port, **self._options))

    def use_own_redis(self):
        self._redis_port = free_port()
        self.env["REDIS_URL"] = f"redis://127.0.0.1:{self._redis_port}/0"
        self.start_redis()

    def start_redis(self):
        """Always empty, since it saves nothing."""
        program = shutil.which("redis-server") or lacking("redis-server")
        options = ["--bind", "127.0.0.1", "--port", self._redis_port, "--save", ""]
        self.redis = self.enter_context(
            Process(*options, env=self.env, program=[program], cwd=self.folder)
        )
        self.redis.wait_for("Ready to accept connections")

    def have_workers(self, count):
        """Start or stop workers of one slot each, and wait until the database knows."""
        self.workers = [worker for worker in self.workers if worker.popen.poll() is None]
        while len(self.workers) > count:
            self.workers.pop().popen.terminate()
        while len(self.workers) < count:
            self.workers.append(self.start_process("worker", "--concurrency", 1))
        names = {f"worker-{worker.popen.pid}@{socket.gethostname()}" for worker in self.workers}
        wait_until(lambda: names == set(self.value("[w.name for w in Worker.objects.live()]")))

    def start_process(self, *args, **variables):
        return self.enter_context(Process(*args, env=self.env | variables, **self._options))

    def start_run(self, rig=None, **settings):
        """A run of a new study. `rig` is "hold" or "deadly", as tests/jobs/rigged.py says."""
        self._seed += 1
        if rig:
            (self.folder / f"{rig}-{self._seed}").touch()
        study_id = self.backstage(NEW_STUDY)
        run_id = self.analyst.start_run(study_id, seed=self._seed, **RUN_SETTINGS | settings)
        job_id = self.value(f"Run.objects.get(pk={run_id}).job_id")
        return RealRun(self, study_id, run_id, job_id, self._seed)


@dataclass
class RealRun:
    site: Installation
    study_id: int
    id: int
    job_id: int
    seed: int

    def job(self, attribute):
        return self.site.value(f"Job.objects.get(pk={self.job_id}).{attribute}")

    def holders(self):
        """The process of each piece that has come to the hold."""
        log = self.site.folder / f"pieces-{self.seed}"
        return [int(pid) for pid in log.read_text().split()] if log.exists() else []

    def wait_mid_way(self, processes=1):
        wait_until(lambda: len(set(self.holders())) >= processes and self.job("progress") > 0)
        assert self.job("status") == "running"

    def release(self):
        (self.site.folder / f"hold-{self.seed}").unlink(missing_ok=True)

    def wait_for_end(self):
        wait_until(lambda: not self.job("is_active"))
        assert self.job("pieces.count()") == 0
        return self.job("status")

    def first_event(self, wanted):
        """As the run's page would get it."""
        events = self.site.analyst.events(self.job_id)
        return next(data for name, data in events if wanted(name, data))

    def cancel(self):
        assert self.site.analyst.post(f"/jobs/{self.job_id}/cancel/").status_code == 204
