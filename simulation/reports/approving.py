"""A manager approves a run's advice, or another interval with a reason."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from accounts.models import User
from elicitation.review.signatures import signature
from elicitation.studies.models import StoredStudy
from simulation.reports.forms import ApprovalForm
from simulation.reports.picking import OVER_THE_LIMIT, advice_choices, value_of
from simulation.runs.freshness import current_fingerprint
from simulation.runs.models import Approval, Run
from wearwise.advice.results import Advice
from wearwise.advice.sentences import instruction
from wearwise.errors import InputError
from wearwise.report import Report
from wearwise.report.advice.words import expectation

OUT_OF_DATE = (
    "The study has changed since this run, so its advice can no longer be approved. Ask an "
    "analyst for a new run."
)


def approval_form(run: Run, report: Report, data: Any = None) -> ApprovalForm:
    """It opens on the interval that the report leads with. Only the own advice needs no reason."""
    own, shown = _advices(run, report)
    choices = [(each.value, each.label) for each in advice_choices(run.snapshot, own)]
    initial = {"choice": value_of((report.departure or shown).interval)}
    form = ApprovalForm(choices, value_of(own.interval), data, initial=initial)
    form.fields["choice"].label = "Test" if run.snapshot.hidden_failures else "Inspect"
    return form


def approve(run: Run, report: Report, form: ApprovalForm, manager: User) -> None:
    """Record the decision in a valid form, or raise `InputError` if the run is out of date."""
    study, (own, advice) = run.snapshot, _advices(run, report)
    outlook = next(
        each for each in advice.curve if value_of(each.interval) == form.cleaned_data["choice"]
    )
    grounds = f"{run} expects {expectation(study, own, own.at(outlook.interval))}."
    if report.tried_price is not None:
        tried = expectation(study, advice, outlook)
        grounds += f" The decision was taken at a trial price, at which it expects {tried}."
    decision = {
        "run": run,
        "approved_by": manager,
        "interval": outlook.interval,
        "reason": form.cleaned_data["reason"],
        "downtime_cost": report.tried_price,
    }
    with transaction.atomic():
        stored = StoredStudy.objects.select_for_update().get(pk=run.study_id)
        if run.is_out_of_date(current_fingerprint(stored)):
            raise InputError(OUT_OF_DATE)
        if repeats_latest(stored.approvals.all(), decision):
            return
        Approval.objects.create(
            study=stored,
            fingerprint=run.fingerprint,
            choice=instruction(study, outlook.interval)
            + ("" if outlook.meets_limit else OVER_THE_LIMIT),
            follows_advice=form.follows_advice,
            grounds=grounds,
            approver_name=signature(manager, stored.project_id),
            **decision,
        )


def repeats_latest(approvals: QuerySet[Any], decision: Mapping[str, Any]) -> bool:
    """Whether the latest of the approvals has these values already, as after a double click."""
    latest = approvals.values_list("pk", flat=True).first()
    return approvals.filter(pk=latest, **decision).exists()


def _advices(run: Run, report: Report) -> tuple[Advice, Advice]:
    """At the study's own price of downtime, and at the one that the report shows."""
    assert run.advice is not None and report.advice is not None
    return run.advice, report.advice
