"""What is learnt from records. Times are in the clock's unit, and rates as the study has them."""

from typing import Any, Literal

from wearwise.advice.results import Outlook
from wearwise.records import Record

Verdict = Literal["agree", "conflict", "too_few"]
Forecast = Literal["expert", "markov", "learnt", "own_pace"]


class Range(Record):
    """An estimate and its 90 % interval. None is whatever the records cannot settle."""

    value: float | None
    low: float | None
    high: float | None


class Comparison(Record):
    """One number according to the expert, to the records alone, and to both."""

    expert: Range
    records: Range
    both: Range
    verdict: Verdict


class StateLearnt(Record):
    name: str
    time: Comparison | None
    """The mean stay. The last state has none, nor a spread."""
    spread: Comparison | None
    failure_rate: Comparison
    findings: int
    """How often it was found."""
    spread_assumed: bool = False
    """Whether the expert's spread is a default, which nobody gave."""


class ExpertsTimes(Record):
    """One expert of a pool against the records alone, for each state but the last."""

    name: str
    times: list[Range]
    verdicts: list[Verdict]


class Counts(Record):
    """What the records hold, and what had to be assumed about them."""

    records: int = 0
    units: int = 0
    inspections: int = 0
    failures: int = 0
    spells: int = 0
    """The stretches of a life that tell of the wear."""
    mid_life: int = 0
    """Components that were first seen in mid-life."""
    misreadings: int = 0
    unrecorded_repairs: int = 0
    undescribed_repairs: int = 0
    """Recorded repairs whose outcomes the study does not describe."""
    unplaced_failures: int = 0
    """Failures of components of which nothing else is known."""
    unknown_groups: int = 0


class Shares(Record):
    """The share of each state (columns) among the inspections in each band of age (rows)."""

    since_new: bool
    """If not, ages count from each component's first finding."""
    ages: list[float]
    inspections: list[int]
    found: list[list[float]]
    expert: list[list[float]]
    learnt: list[list[float]]


class Score(Record):
    """How well one model foresaw the inspections of units that were left out of its fit."""

    model: Forecast
    brier: float
    """The mean squared error of the states' chances: 0 is perfect, and 2 the worst."""
    log_score: float
    """The mean logarithm of the chance given to the state found, counted as at least 1e-6."""
    changes_foreseen: float
    covered: float
    """The share of changes of state that fall within the forecast's 90 % range of times."""


class Check(Record):
    units: int
    inspections: int
    changes_found: int
    scores: list[Score]


class AdviceChange(Record):
    """The advice of the study as it stands, and of the updated one."""

    before: float | None
    after: float | None
    """The intervals. None is running to failure."""
    headline_before: str
    headline_after: str
    objective: Literal["unavailability", "cost"]
    believed: Outlook
    """What the present advice brings by the study as it stands."""
    keeping: Outlook | None
    changing: Outlook
    """What each brings by the updated study. None if the present one was not worth trying."""


class Learning(Record):
    """All that a study's records say about it."""

    format: Literal["wearwise-learning/1"] = "wearwise-learning/1"
    states: list[StateLearnt]
    counts: Counts
    pooled: bool = False
    """Whether "the expert" is a pool of several."""
    experts: list[ExpertsTimes] = []
    """Empty without a pool, and once its experts have adopted records."""
    records_alone: bool
    """If so, the expert's answers were left out, and each `both` is the records' own."""
    fixed_spread: float | None = None
    ignores_failures: bool = False
    log_likelihood: float
    """Of the records, at the estimates in `both`."""
    correlation: float = 0
    """Between one component's stays. It is 0 unless the records show one."""
    odd: list[str] = []
    """The histories that were left out as next to impossible, in words."""
    notes: list[str] = []
    shares: Shares | None = None
    check: Check | None = None
    advice: AdviceChange | None = None
    document: dict[str, Any]
    """The study file with the update made."""
