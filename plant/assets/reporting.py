"""A finished run's report, with what only the application knows: reviews, changes, decisions."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.models import User
from elicitation.review.callouts import callouts_of
from elicitation.review.signatures import signature
from elicitation.review.status import ReviewStatus, day_of, review_statuses
from elicitation.studies.models import StoredStudy
from plant.assets.models import AssetApproval, AssetRun, StoredAsset
from plant.assets.reading import current_fingerprint
from simulation.panels.secrecy import refuse_if_withheld
from simulation.reports.approving import repeats_latest
from simulation.reports.assembly import approved
from simulation.reports.forms import ApprovalForm
from simulation.runs import freshness
from ui.downloads import download
from wearwise.assets.packages import plan_text
from wearwise.assets.report.outline import WRITERS, AssetReport
from wearwise.assets.report.tables import compared_plans, objections_to, plan_name
from wearwise.assets.results import PlanOutlook
from wearwise.documents import Block, Callout, Table
from wearwise.errors import InputError
from wearwise.formatting import listing
from wearwise.report.advice.words import expectation
from wearwise.study import fingerprint
from wearwise.text import quoted


def report_of(run: AssetRun) -> AssetReport:
    current = current_fingerprint(run.asset)
    approvals, out_of_date = run.asset.approvals.all(), run.is_out_of_date(current)
    approval = (approvals.filter(fingerprint=run.fingerprint) if out_of_date else approvals).first()
    departure = None
    if approval and not approval.has_lapsed(current):
        departure = _departure(run, approval)
    notes, reviews = _reviews(run)
    return AssetReport(
        run.snapshot,
        run.advice,
        [*([out_of_date_note(run)] if out_of_date else []), *notes],
        reviews,
        [("Run", f"{run}, {day_of(run.created_at)}"), ("Version", f"Revision {run.revision}")],
        approved(approval, current, subject="asset") if approval else None,
        departure,
        awaits_approval=approval is None,
    )


def out_of_date_note(run: AssetRun) -> Callout:
    """It names the studies that have changed."""
    stored = StoredStudy.objects.in_bulk(run.study_ids)
    changed = {
        quoted(mode.name, 200): None
        for mode, pk in zip(run.snapshot.modes, run.study_ids, strict=True)
        if pk not in stored or freshness.current_fingerprint(stored[pk]) != fingerprint(mode.study)
    }
    subject = "The asset has"
    if changed:
        names = listing(changed)
        subject = f"The study {names} has" if len(changed) == 1 else f"The studies {names} have"
    return Callout(
        f"{subject} changed since this run, in ways that affect the plan.", "warning", "Out of date"
    )


def report_page(
    request: HttpRequest, run: AssetRun, template: str, context: dict[str, Any]
) -> HttpResponse:
    """`context` must have a "download_url". With "can_approve", the page gets the form for that."""
    refuse_if_withheld(request, run.study_ids)  # even by a shared link
    report = report_of(run)
    page = {
        "report": report,
        "subject": report.asset.name,
        "report_kind": "Inspection plan report",
        "out_of_date": run.is_out_of_date(current_fingerprint(run.asset)),
        "approval_form": approval_form(run, report.plan) if context.get("can_approve") else None,
    }
    return render(request, template, page | context)


def report_download(request: HttpRequest, run: AssetRun) -> HttpResponse:
    refuse_if_withheld(request, run.study_ids)
    suffix = request.GET.get("format", "pdf")
    if suffix not in WRITERS:
        raise Http404("The formats are pdf, xlsx and csv.")
    name = f"{run.snapshot.name}, run {run.number}.{suffix}"
    return download(WRITERS[suffix](report_of(run)), name)


def approval_form(run: AssetRun, shown: PlanOutlook, data: Any = None) -> ApprovalForm:
    plans = _approvable(run)
    choices = [(key, plan_name(run.snapshot, plan)) for key, plan in plans.items()]
    initial = next((key for key, plan in plans.items() if plan.intervals == shown.intervals), "0")
    form = ApprovalForm(choices, "0", data, initial={"choice": initial})
    form.fields["choice"].label = "Plan"
    form.fields["choice"].widget = forms.RadioSelect(
        choices=choices
    )  # They are too long for a list.
    return form


def approve(run: AssetRun, form: ApprovalForm, manager: User) -> None:
    """Record the decision in a valid form, or raise `InputError` if the run is out of date."""
    asset, plan = run.snapshot, _approvable(run)[form.cleaned_data["choice"]]
    decision = {
        "run": run,
        "approved_by": manager,
        "choice": plan_text(asset, plan.interval, plan.every) + objections_to(plan),
        "reason": form.cleaned_data["reason"],
    }
    with transaction.atomic():
        stored = StoredAsset.objects.select_for_update().get(pk=run.asset_id)
        if run.is_out_of_date(current_fingerprint(stored)):
            raise InputError(
                "The asset has changed since this run, so its plan can no longer be approved. Ask "
                "an analyst for a new run."
            )
        if not repeats_latest(stored.approvals.all(), decision):
            stored.approvals.create(
                fingerprint=run.fingerprint,
                follows_advice=form.follows_advice,
                grounds=f"{run} expects {expectation(asset, run.advice, plan)}.",
                approver_name=signature(manager, stored.project_id),
                outlook=plan.model_dump(mode="json"),
                **decision,
            )


def _approvable(run: AssetRun) -> dict[str, PlanOutlook]:
    """By their values in the form. The advised plan is "0"."""
    plans = compared_plans(run.advice)
    return {str(number): plan for number, plan in enumerate(plans)}


def _departure(run: AssetRun, approval: AssetApproval) -> PlanOutlook | None:
    """The approved plan where it is not this run's advice; with this run's figures, if it can."""
    same = (plan for plan in _approvable(run).values() if plan.intervals == approval.plan.intervals)
    plan = next(same, approval.plan)
    return None if plan is run.advice.plan else plan


def _reviews(run: AssetRun) -> tuple[list[Callout], list[Block]]:
    """For the first page, and for the section that has each study's review in full."""
    labels, existing = run.snapshot.labels, StoredStudy.objects.in_bulk(run.study_ids)
    documents = zip(run.study_ids, (mode["study"] for mode in run.document["modes"]), strict=True)
    by_study = review_statuses({pk: document for pk, document in documents if pk in existing})
    statuses = [by_study.get(pk) for pk in run.study_ids]
    rows = [
        [label, status.label, status.sentence] if status else [label, "Deleted", None]
        for label, status in zip(labels, statuses, strict=True)
    ]
    objections = [
        each for pair in zip(labels, statuses, strict=True) for each in _objections(*pair)
    ]
    unagreed = [
        f"{label} ({status.label.lower() if status else 'deleted'})"
        for label, status in zip(labels, statuses, strict=True)
        if not status or status.tone != "success"
    ]
    note = Callout("An expert has agreed to every mode’s study.", "success", "Expert review")
    if len(unagreed) == len(labels):
        note = Callout("No mode’s study is fully agreed by an expert.", "warning", note.title)
    elif unagreed:
        note = Callout(f"Not fully agreed: {listing(unagreed)}.", "warning", note.title)
    table = Table("Each mode’s study, as this run used it", ["Mode", "Review", "In full"], rows)
    return [note, *(each for each in objections if each.tone == "danger")], [table, *objections]


def _objections(label: str, status: ReviewStatus | None) -> Iterator[Callout]:
    for callout in callouts_of(status)[1:] if status else ():
        yield replace(callout, title=f"{label}. {callout.title}")
