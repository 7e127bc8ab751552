"""A manager approves a run's advice, or another interval with a reason."""

from typing import Any

from django.db import transaction

from accounts.models import User
from elicitation.studies.models import StoredStudy
from simulation.reports.forms import ApprovalForm
from simulation.reports.picking import advice_choices, value_of
from simulation.runs.freshness import current_fingerprint
from simulation.runs.models import Approval, Run
from wearwise.advice.results import Advice
from wearwise.errors import InputError
from wearwise.report import Report
from wearwise.report.advice.words import expectation, instruction

OUT_OF_DATE = (
    "The study has changed since this run, so its advice can no longer be approved. Ask an "
    "analyst for a new run."
)


def approval_form(run: Run, report: Report, data: Any = None) -> ApprovalForm:
    """It opens on the interval shown, but only the study's own advice needs no reason."""
    own, shown = _advices(run, report)
    choices = [(each.value, each.label) for each in advice_choices(run.snapshot, own)]
    initial = {"choice": value_of(shown.interval)}
    return ApprovalForm(choices, value_of(own.interval), data, initial=initial)


def approve(run: Run, report: Report, form: ApprovalForm, manager: User) -> None:
    """Record the decision in a valid form, or raise `InputError` if the run is out of date."""
    study, (_, advice) = run.snapshot, _advices(run, report)
    outlook = next(
        each for each in advice.curve if value_of(each.interval) == form.cleaned_data["choice"]
    )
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
        latest = stored.approvals.values_list("pk", flat=True).first()
        if latest and stored.approvals.filter(pk=latest, **decision).exists():
            return  # a double click
        Approval.objects.create(
            study=stored,
            fingerprint=run.fingerprint,
            choice=instruction(outlook.interval, study.clock),
            follows_advice=form.follows_advice,
            grounds=f"{run} expects {expectation(study, advice, outlook)}.",
            approver_name=str(manager),
            **decision,
        )


def _advices(run: Run, report: Report) -> tuple[Advice, Advice]:
    """At the study's own price of downtime, and at the one that the report shows."""
    assert run.advice is not None and report.advice is not None
    return run.advice, report.advice
