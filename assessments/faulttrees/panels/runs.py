"""A basic event's probability, taken from a study's run."""

from typing import Any

from django import forms

from assessments.faulttrees.panels.base import Panel
from simulation.runs.models import Run
from wearwise.errors import InputError
from wearwise.faulttree import BasicEvent, FaultTree
from wearwise.faulttree.edits import put_node
from wearwise.faulttree.model import MAX_LABEL_LENGTH
from wearwise.formatting import clock_time, significant
from wearwise.montecarlo.results import HIDDEN_CAUSE, Point
from wearwise.text import quoted

_STANDARD_ERRORS = 2
_AFTER_FAILURE = "corrective_replacement"


class RunPanel(Panel):
    button = "Take the probability"
    intro = (
        "The probability becomes the share of time that the component is out of service, with "
        "bounds of two standard errors or, for the advice, from the expert’s doubt. It stays so "
        "if the study changes later."
    )

    run = forms.ChoiceField(label="Run")
    policy = forms.ChoiceField(
        label="Inspected",
        widget=forms.RadioSelect,
        initial="best",
        choices=[
            ("advised", "as the report advises"),
            ("best", "at the optimum of the answers as given"),
            ("current", "at the interval used today"),
            ("never", "never: running to failure"),
        ],
    )
    causes = forms.ChoiceField(
        label="Out of service",
        widget=forms.RadioSelect,
        initial="all",
        choices=[("all", "for any reason, planned work included"), ("failure", "after a failure")],
    )

    def prepare(self) -> dict[str, Any]:
        name = self.query.get("name", "")
        self.title = f"Probability of {quoted(name)}"
        self.event = self.tree.by_name().get(name)
        self.runs = Run.objects.finished().filter(study__project=self.stored.project_id)
        field = self.fields["run"]
        assert isinstance(field, forms.ChoiceField)
        listed = self.runs.values_list("pk", "study__name", "number")
        field.choices = [(pk, f"{study}, run {number}") for pk, study, number in listed]
        if not listed:
            field.help_text = "No study of this project has a finished run yet. Run one first."
        return {"triple": self.event.triple} if isinstance(self.event, BasicEvent) else {}

    def apply(self, values: dict[str, Any]) -> FaultTree:
        if not isinstance(self.event, BasicEvent):
            raise InputError("This basic event is no longer in the tree.")
        run = self.runs.get(pk=values["run"])
        if values["policy"] == "advised":
            interval, (low, share, high) = _advised(run, values["causes"])
        else:
            interval, (low, share, high) = _simulated(run, values["policy"], values["causes"])
        what = "unavailability" + " after failures" * (values["causes"] == "failure")
        policy = "running to failure"
        if interval is not None:
            policy = f"inspected every {clock_time(interval, run.snapshot.clock)}"
        source = f"{run.study.name}, run {run.number}: {what}, {policy}"
        numbers = {
            "low": _rounded(max(0, min(low, share))),
            "probability": _rounded(min(1, share)),
            "high": _rounded(min(1, max(high, share))),
            "source": source[:MAX_LABEL_LENGTH],
        }
        return put_node(self.tree, self.event.model_copy(update=numbers), self.event.name)


def _advised(run: Run, causes: str) -> tuple[float | None, list[float]]:
    """The advised interval, and the low, expected and high share of time out of service."""
    if run.advice is None:
        raise forms.ValidationError({"policy": "That run gives no advice. Run the study again."})
    if causes == "failure":
        raise forms.ValidationError({"causes": "The advice gives only the whole downtime."})
    downtime, clock = run.advice.downtime_a_year, run.snapshot.clock
    hours = downtime.low, downtime.expected, downtime.high
    return run.advice.interval, [each * clock.hour / clock.year for each in hours]


def _simulated(run: Run, policy: str, causes: str) -> tuple[float | None, list[float]]:
    """The policy's interval, and the low, mean and high share of time out of service."""
    point = _point(run, policy)
    share, error = point.unavailability, point.unavailability_se
    if causes == "failure":
        share, error = (
            sum(by_cause.get(cause, 0) for cause in (_AFTER_FAILURE, HIDDEN_CAUSE))
            for by_cause in (point.downtime, point.downtime_se)
        )
    return point.interval, [share + side * _STANDARD_ERRORS * error for side in (-1, 0, 1)]


def _point(run: Run, policy: str) -> Point:
    result = run.result
    if policy == "never":
        return result.run_to_failure
    if policy == "best":
        return result.at(result.optimum.interval)
    if result.current is None:
        raise forms.ValidationError({"policy": "That run’s study gives no interval used today."})
    return result.current


def _rounded(share: float) -> float:
    return significant(share, 4)
