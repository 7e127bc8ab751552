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
from wearwise.montecarlo.results import Point
from wearwise.text import quoted

_STANDARD_ERRORS = 2
_AFTER_FAILURE = "corrective_replacement"


class RunPanel(Panel):
    button = "Take the probability"
    intro = (
        "The probability becomes the share of time that the component is out of service, with "
        "bounds of two standard errors. It stays so if the study changes later."
    )

    run = forms.ChoiceField(label="Run")
    policy = forms.ChoiceField(
        label="Inspected",
        widget=forms.RadioSelect,
        initial="best",
        choices=[
            ("best", "at the best interval"),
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
        point = _point(run, values["policy"])
        share, error, what = point.unavailability, point.unavailability_se, "unavailability"
        if values["causes"] == "failure":
            share, error = point.downtime[_AFTER_FAILURE], point.downtime_se[_AFTER_FAILURE]
            what = "unavailability after failures"
        policy = "running to failure"
        if point.interval is not None:
            policy = f"inspected every {clock_time(point.interval, run.snapshot.clock)}"
        source = f"{run.study.name}, run {run.number}: {what}, {policy}"
        middle, reach = _rounded(share), _STANDARD_ERRORS * error
        numbers = {
            "low": _rounded(max(0, share - reach)),
            "probability": middle,
            "high": _rounded(min(1, share + reach)),
            "source": source[:MAX_LABEL_LENGTH],
        }
        return put_node(self.tree, self.event.model_copy(update=numbers), self.event.name)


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
