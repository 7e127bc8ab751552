"""A study's page of experts: whom to ask, who has answered, or the answers side by side."""

from typing import Any, NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from accounts.access import user_of
from accounts.links import absolute_url, is_local
from elicitation.studies.access import study_for
from elicitation.studies.models import StoredStudy
from elicitation.studies.rows import StudyRows, document_of
from jobs.models import Job
from simulation.panels import sections
from simulation.panels.access import visit_by_link
from simulation.panels.comparing import compare
from simulation.panels.following import has_begun
from simulation.panels.forms import AskForm, AskMoreForm, WeightsForm
from simulation.panels.invitations import obstacle_to_asking
from simulation.panels.models import Round, Seat
from simulation.panels.naming import shown_members, shown_names, shown_text
from simulation.panels.offers import is_outline_agreed
from simulation.panels.pooling import CONSENSUS, Pooling
from simulation.panels.sheets import is_complete
from simulation.reports.models import ShareLink
from simulation.runs.freshness import current_fingerprint, problems_of
from ui.downloads import document_download
from wearwise.documents import Document
from wearwise.experts import report
from wearwise.experts.answers import answers_table, rates_chart, time_charts
from wearwise.experts.classical import FEW_SEEDS
from wearwise.experts.sheets import numbers_digest
from wearwise.study.forms import StudyDocument
from wearwise.study.schema import Study


class Line(NamedTuple):
    """A seat as the analyst sees it while the round is open."""

    seat: Seat
    state: str
    tone: str
    seeds_answered: int
    is_member: bool
    link: str


@never_cache
@require_GET
def page(request: HttpRequest, study_id: int) -> HttpResponse:
    return show(request, study_for(request, study_id))


def show(request: HttpRequest, stored: StoredStudy, **refused: Any) -> HttpResponse:
    """`refused` holds a form that was sent and has errors, under its name in the template."""
    current = stored.rounds.first()
    if current and current.is_open:
        template, context = "open", _open(request, current)
    elif current:
        template, context = "compared", _closed(current)
    elif "pool" in (document := document_of(stored)):
        problems = problems_of(document)
        template, context = "compared", {"holds_pool": True, "has_pool": True}
        context |= {"obstacle": problems[0]} if problems else _compared(stored, document, None)
    else:
        return show_asking(request, stored, None)
    context |= {"study": stored, "round": current, "is_run": lambda: _is_run(stored)}
    return render(request, f"panels/{template}.html", context | refused)


def show_asking(request: HttpRequest, stored: StoredStudy, form: AskForm | None) -> HttpResponse:
    earlier = stored.rounds.first()
    context = {
        "study": stored,
        "earlier": earlier,
        "form": form or AskForm(stored.project, initial=_likely_experts(stored, earlier)),
        "obstacle": obstacle_to_asking(stored),
        "is_agreed": is_outline_agreed(stored),
    }
    return render(request, "panels/ask.html", context)


@never_cache
@require_GET
def record(request: HttpRequest, study_id: int) -> HttpResponse:
    stored = study_for(request, study_id)
    if not (blocks := list(sections.record_blocks(stored))):
        raise Http404("No round of this study has been closed.")
    document = Document("Record of the experts’ answers", blocks, subtitle=stored.name)
    if "format" in request.GET:
        return document_download(request, document, f"{stored.name} - experts")
    return render(request, "panels/record.html", {"study": stored, "record": document})


def _is_run(stored: StoredStudy) -> bool:
    """Whether a run of the study as it stands is finished or under way."""
    runs = stored.runs.filter(fingerprint=current_fingerprint(stored) or "")
    return runs.filter(job__status__in=[Job.Status.DONE, *Job.ACTIVE]).exists()


def _likely_experts(stored: StoredStudy, earlier: Round | None) -> dict[str, Any]:
    if earlier:
        first, *others = earlier.experts
        members = {each.user_id for each in stored.project.memberships.active()}
        return {
            "first": first.name,
            "members": [seat.user_id for seat in others],
            "names": "\n".join(seat.name for seat in others if seat.user_id not in members),
        }
    agreed = stored.verdicts.filter(kind__in=["agreed", "recorded"]).first()
    return {"first": agreed and (agreed.expert_name or agreed.user_name)}


def _open(request: HttpRequest, current: Round) -> dict[str, Any]:
    stored, user = current.study, user_of(request)
    pooling, questions = Pooling(current), list(current.questions.all())
    others = current.pooled[1:]
    context: dict[str, Any] = {
        "asked": len(others),
        "finished": len(others) - len(pooling.unfinished()),
        "own_seat": next((seat for seat in current.pooled if seat.user_id == user.pk), None),
        "has_seeds": bool(questions),
        "has_pool": "pool" in pooling.document,
    }
    if not stored.project.can_edit:
        return context
    members = {each.user_id for each in stored.project.memberships.active()}
    seated = [seat.user_id for seat in current.experts]
    return context | {
        "lines": [_line(request, seat, seat.user_id in members) for seat in current.experts],
        "questions": questions,
        "few_seeds": FEW_SEEDS,
        "more_form": AskMoreForm(stored.project, seated=seated),
        "is_local": is_local(request),
        "is_shared": ShareLink.objects.live().filter(run__study=stored).exists(),
    }


def _line(request: HttpRequest, seat: Seat, is_member: bool) -> Line:
    rows = StudyRows.load(seat.sheet)
    if seat.is_first:
        state = "Answers in the interviews", "neutral"
    elif seat.left_out:
        state = "Excused", "neutral"
    elif seat.handed_in_at and is_complete(rows):
        state = "Handed in", "success"
    elif seat.is_outdated or seat.handed_in_at:
        state = "The questions changed: to check", "warning"
    else:
        state = ("Under way", "info") if has_begun(rows.document()) else ("Not begun", "neutral")
    visit = visit_by_link(seat.token) if seat.token else None
    link = absolute_url(request, visit.url("start")) if visit else ""
    return Line(seat, *state, seat.seed_answers.count(), is_member, link)


def _closed(closed: Round) -> dict[str, Any]:
    pooling = Pooling(closed)
    decision, first = pooling.decision, StudyDocument({**closed.first_answers, "pool": None})
    context = {
        "obstacle": pooling.obstacle,
        "has_pool": "pool" in pooling.document,
        "holds_pool": pooling.holds_pool,
        "holds_consensus": pooling.holds_consensus,
        "records": pooling.records,
        "decision": decision,
        "reasoning": decision and shown_text(decision.reason, closed),
        "reason": shown_text(closed.reason, closed),
        "is_outdated": any(seat.is_outdated for seat in closed.pooled[1:]),
        "is_revised": numbers_digest(pooling.alone) != numbers_digest(first),
        "weights_form": WeightsForm(closed),
        "starts": list(zip(closed.pooled, shown_names(closed), strict=True)),
        "consensus": closed.seats.filter(is_consensus=True).first(),
        "panel": sections.panel_table(closed),
        "seed_blocks": list(sections.seed_blocks(closed)),
    }
    return context if pooling.obstacle else context | _compared(closed.study, pooling.shown, closed)


def _compared(stored: StoredStudy, document: StudyDocument, closed: Round | None) -> dict[str, Any]:
    study, comparing = Study.model_validate(document), compare(stored, document)
    members = shown_members(study, closed)
    context: dict[str, Any] = {
        "job": comparing.job,
        "answers": answers_table(members),
        "charts": [*time_charts(members), *filter(None, [rates_chart(members)])],
    }
    if comparing.comparison is None:
        return context
    comparison = report.renamed(comparing.comparison, members)
    return context | {
        "comparison": comparison,
        "verdict": report.verdict(study, comparison),
        "advice": report.advice_table(study, comparison, agreed=members[-1].name == CONSENSUS),
        "curves": report.curves_chart(study, comparison),
        "disagreements": report.disagreements_table(comparison, members),
    }
