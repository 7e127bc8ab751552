"""Short descriptions of a run, for lists and headings."""

from dataclasses import dataclass

from jobs.models import Job
from simulation.runs.models import Run
from wearwise.formatting import exact

TONES: dict[str, str] = {
    Job.Status.QUEUED: "info",
    Job.Status.RUNNING: "info",
    Job.Status.DONE: "success",
    Job.Status.FAILED: "danger",
    Job.Status.CANCELLED: "neutral",
}


@dataclass(frozen=True)
class Summary:
    """`recommendation` needs `fill_headlines` to have seen the run."""

    run: Run
    current_fingerprint: str | None

    @property
    def out_of_date(self) -> bool:
        job = self.run.job
        return (job.is_done or job.is_active) and self.run.is_out_of_date(self.current_fingerprint)

    @property
    def tone(self) -> str:
        return TONES[self.run.job.status]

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
