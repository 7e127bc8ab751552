"""Short descriptions of a run, for lists and headings."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from jobs.models import Job
from simulation.runs.models import BaseRun, Run
from wearwise.formatting import exact

TONES: dict[str, str] = {
    Job.Status.QUEUED: "info",
    Job.Status.RUNNING: "info",
    Job.Status.DONE: "success",
    Job.Status.FAILED: "danger",
    Job.Status.CANCELLED: "neutral",
}


AnyRun = TypeVar("AnyRun", bound=BaseRun)


@dataclass(frozen=True)
class BaseSummary(Generic[AnyRun]):
    """A row of runs/table.html, which also needs a `recommendation` and `settings`."""

    run: AnyRun
    current_fingerprint: str | None

    @property
    def out_of_date(self) -> bool:
        job = self.run.job
        return (job.is_done or job.is_active) and self.run.is_out_of_date(self.current_fingerprint)

    @property
    def tone(self) -> str:
        return TONES[self.run.job.status]


class Summary(BaseSummary[Run]):
    """`recommendation` needs `fill_headlines` to have seen the run."""

    @property
    def settings(self) -> tuple[str, str]:
        """A line, and a smaller one to stand under it."""
        return self.intervals, f"{exact(self.run.trials)} histories, seed {self.run.seed}"

    @property
    def recommendation(self) -> str:
        return self.run.headline

    @property
    def intervals(self) -> str:
        intervals, unit = self.run.intervals, self.run.snapshot.clock.unit
        if intervals is None:
            return "Automatic search"
        if len(intervals) == 1:
            return f"One interval, {exact(intervals[0])} {unit}"
        span = f"{exact(min(intervals))} to {exact(max(intervals))} {unit}"
        return f"{len(intervals):,} intervals from {span}"

    @property
    def intervals_as_typed(self) -> str:
        """For the start form. The exponent keeps 1.234 from being read as 1,234."""
        return "; ".join(f"{interval:.16e}" for interval in self.run.intervals or ())
