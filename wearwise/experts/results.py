"""What comparing experts gives. Intervals are in the clock's unit; None is running to failure."""

from typing import Literal

from wearwise.advice.results import Estimate
from wearwise.experts.topics import Topic
from wearwise.montecarlo.optimum import WINDOW
from wearwise.records import Record
from wearwise.study.schema import Objective


class Standpoint(Record):
    """The advice if one expert is right, or that of the pool."""

    name: str
    weight: float
    interval: float | None
    headline: str
    cost_a_year: Estimate
    downtime_a_year: Estimate
    failures_a_year: Estimate
    curve: tuple[float, ...]
    """The expected objective a year at each of the comparison's intervals."""
    loss: float
    """By what share the pool's advice does worse than this one, if this expert is right."""
    breaks_limit: bool
    """Whether the pool's advice then breaks the study's limit on downtime or failures."""

    @property
    def matters(self) -> bool:
        return self.weight > 0 and (self.breaks_limit or self.loss > WINDOW)


class Disagreement(Record):
    """What the pool's advice loses against settling one topic, while the others stay pooled."""

    topic: Topic
    expected_loss: float
    """As a share of the objective, averaged over who is right."""
    worst_loss: float
    """Likewise, if the least convenient answer is right."""
    breaks_limit: bool
    """Whether the pool's advice could break the study's limit on downtime or failures."""
    bests: tuple[float | None, ...]
    """The best interval under each expert's answer, for the experts who have some weight."""

    @property
    def matters(self) -> bool:
        return self.breaks_limit or self.worst_loss > WINDOW


class Comparison(Record):
    """The advice under each expert and under their pool, and the disagreements behind it."""

    format: Literal["wearwise-comparison/1"] = "wearwise-comparison/1"
    objective: Objective
    intervals: tuple[float | None, ...]
    """In rising order, and last running to failure."""
    experts: tuple[Standpoint, ...]
    pool: Standpoint
    disagreements: tuple[Disagreement, ...]
    """Those that matter first, and then by their expected loss."""
    seed: int

    @property
    def matters(self) -> bool:
        """Whether the pool's advice loses over 5 %, or breaks a limit, if some expert is right."""
        return any(expert.matters for expert in self.experts)
