"""An answer sheet, step by step, for its expert or for the analyst who takes the answers down."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_http_methods

from accounts.access import user_of
from accounts.models import Role
from elicitation.interviews.rules import repair_plots
from elicitation.interviews.rules.deriving import keep_derived
from elicitation.interviews.saving import save
from elicitation.interviews.sheet import Sheet
from elicitation.studies.edits import Edit, editing
from elicitation.studies.rows import StudyRows
from simulation.panels.access import Visit, visit_by_link, visit_for
from simulation.panels.following import follow
from simulation.panels.forms import ConsensusForm
from simulation.panels.invitations import locked_round
from simulation.panels.models import Seat
from simulation.panels.pooling import record_consensus
from simulation.panels.seeds import AnswerForm
from simulation.panels.sheets import BUILDS, answer_steps, gaps_of, has_spreads, is_complete
from simulation.panels.views.asking import telling_refusals
from ui.navigation import Step
from wearwise.errors import InputError
from wearwise.experts.sheets import is_own
from wearwise.readback.items import Item
from wearwise.readback.sentences import items_of
from wearwise.readback.wording import describe_calendar, describe_levels

TITLES = {
    "start": "Before you start",
    "times": "Times",
    "repairs": "Repairs",
    "failures": "Failures",
    "seeds": "Seed questions",
    "finish": "Hand in",
}
_PLOTS = "repair-plots"
_MOST_CHANGES = 200


@never_cache
@require_http_methods(["GET", "POST"])
def by_account(request: HttpRequest, seat_id: int, step: str) -> HttpResponse:
    return _serve(request, visit_for(request, seat_id), step)


@login_not_required
@never_cache
@ensure_csrf_cookie
@require_http_methods(["GET", "POST"])
def by_link(request: HttpRequest, token: str, step: str) -> HttpResponse:
    if (visit := visit_by_link(token)) is None:
        return render(request, "panels/dead_link.html", status=404)
    return _serve(request, visit, step)


def _serve(request: HttpRequest, visit: Visit, step: str) -> HttpResponse:
    seat = visit.seat
    if step not in (*TITLES, _PLOTS):
        raise Http404("There is no such step.")
    follow([seat], StudyRows.load(seat.round.study))
    if request.method == "POST" and step in BUILDS:
        return _save(request, seat, step)
    rows = StudyRows.load(seat.sheet)
    steps = _steps(seat, rows)
    if step == _PLOTS:
        return _plots(request, rows)
    if step not in steps:
        return redirect(visit.url("start"))
    # The fields ask the sheet's project whether they may be changed.
    rows.study.project.role = None if _why_locked(seat) else Role.ANALYST
    sheet = Sheet(rows, request.GET)
    onward = visit.url([*steps, step][steps.index(step) + 1])
    if step == "seeds":
        content = _seeds(request, visit, onward)
    elif step == "finish":
        content = _finish(request, visit, sheet)
    else:
        content = BUILDS[step](sheet) if step in BUILDS else {}
    if isinstance(content, HttpResponse):
        return content
    context = _frame(visit, sheet, steps, step) | content
    return render(request, f"panels/sheet/{step}.html", context)


def _why_locked(seat: Seat) -> str:
    """Why the sheet cannot be changed; empty if it can."""
    if seat.is_consensus:
        return ""
    if not seat.round.is_open:
        return "The round is closed, so these answers stay as they were given."
    if seat.left_out:
        return "The round has gone on without these answers."
    if seat.is_first:
        return "These answers are given in the interviews."
    return "These answers have been handed in. Take them back to change them." * bool(
        seat.handed_in_at
    )


def _steps(seat: Seat, rows: StudyRows) -> list[str]:
    seeds = ["seeds"] if not seat.is_consensus and seat.round.questions.exists() else []
    return ["start", *seeds] if seat.is_first else ["start", *answer_steps(rows), *seeds, "finish"]


def _frame(visit: Visit, sheet: Sheet, steps: list[str], step: str) -> dict[str, Any]:
    seat, draft, gaps = visit.seat, sheet.draft, gaps_of(sheet.rows)
    done = {each: not any(gap.is_error and gap.step == each for gap in gaps) for each in BUILDS}
    done["seeds"] = seat.seed_answers.count() == seat.round.questions.count()
    done["finish"] = bool(seat.handed_in_at)
    titles = TITLES | ({"finish": "Record it"} if seat.is_consensus else {})
    links = [Step(titles[key], visit.url(key), key == step, done.get(key, False)) for key in steps]
    at = steps.index(step)
    return {
        "visit": visit,
        "seat": seat,
        "study": seat.round.study,
        "sheet": sheet,
        "title": titles[step],
        "steps": links,
        "back": links[at - 1] if at else None,
        "onward": links[at + 1] if links[at + 1 :] else None,
        "locked": "" if seat.is_first else _why_locked(seat),
        "gaps": [(gap, f"{visit.url(gap.step)}#{gap.anchor}") for gap in gaps if gap.step in steps],
        "is_complete": all(done[each] for each in BUILDS),
        "repair_plots_url": visit.url(_PLOTS),
        "calendar": describe_calendar(sheet.clock),
        "factors": [
            {"row": row, "normal": sheet.rows.normal_level(row), "levels": describe_levels(factor)}
            for row, factor in zip(sheet.rows.factors, draft["factors"], strict=True)
        ],
        "repair_factors": [(f["name"], describe_levels(f)) for f in draft["repair"]["factors"]],
    }


def _save(request: HttpRequest, seat: Seat, step: str) -> HttpResponse:
    def follow_up(edit: Edit) -> None:
        # Under the sheet's lock, which handing in and closing take too.
        if refusal := _why_locked(Seat.objects.select_related("round").get(pk=seat.pk)):
            raise InputError(refusal)
        keep_derived(edit)

    if refusal := _why_locked(seat):
        return JsonResponse({"outcome": "refused", "message": refusal})
    return JsonResponse(save(request, seat.sheet, BUILDS[step], follow_up))


def _plots(request: HttpRequest, rows: StudyRows) -> HttpResponse:
    try:
        context = repair_plots.build(rows, request.GET)
    except InputError as error:
        return render(request, "interviews/rules/waiting.html", {"reason": str(error)})
    return render(request, "interviews/rules/repair_plots.html", context)


def _seeds(request: HttpRequest, visit: Visit, onward: str) -> dict[str, Any] | HttpResponse:
    """The sound answers are kept even if others are refused. htmx sends them at every change."""
    seat, data = visit.seat, request.POST if request.method == "POST" else None
    forms = [AnswerForm(seat, question, data) for question in seat.round.questions.all()]
    if data is not None:
        with telling_refusals(request), locked_round(seat.round.study, is_open=True):
            for form in (form for form in forms if form.is_valid()):
                form.save()
            if "HX-Request" in request.headers:
                return render(request, "panels/sheet/seeds_saved.html", {"forms": forms})
            if not any(form.errors for form in forms):
                messages.success(request, "Your answers to the seed questions are saved.")
                return redirect(onward)
    return {"forms": forms, "has_errors": any(form.errors for form in forms)}


def _finish(request: HttpRequest, visit: Visit, sheet: Sheet) -> dict[str, Any] | HttpResponse:
    seat, is_sent = visit.seat, request.method == "POST"
    form = ConsensusForm(request.POST if is_sent else None)
    if seat.is_consensus and form.is_valid():
        try:
            record_consensus(seat, user_of(request), form.cleaned_data["reason"])
            messages.success(request, "The study now holds the consensus. Run it for the advice.")
            return redirect("panels:page", seat.round.study_id)
        except InputError as error:
            form.add_error(None, str(error))
    elif is_sent and not seat.is_consensus:
        with telling_refusals(request):
            _hand_in(visit, take_back="take_back" in request.POST)
        return redirect(visit.url("finish"))
    items = [i for i in items_of(sheet.draft) if i.kind != "spread" or has_spreads(sheet.document)]
    return {
        "form": form,
        "open_seeds": seat.round.questions.count() - seat.seed_answers.count(),
        "items": [item for item in items if item.answered and _is_said(item)],
        "changes": seat.sheet.changes.all()[:_MOST_CHANGES],
    }


def _is_said(item: Item) -> bool:
    """Derived times, and what the words mean, would only bury the answers."""
    return is_own(item.location) and item.location[-1] != "sets" and not item.is_derived


def _hand_in(visit: Visit, take_back: bool) -> None:
    seat = visit.seat
    with locked_round(seat.round.study, is_open=True) as current, editing(seat.sheet, None) as edit:
        seats = current.seats.filter(pk=seat.pk, left_out=False)
        if not seats.exists():
            raise InputError("These answers are no longer being asked for.")
        if take_back:
            seats.update(handed_in_at=None, handed_in_how="")
        elif is_complete(edit.rows):
            seats.update(handed_in_at=timezone.now(), handed_in_how=visit.how, is_outdated=False)
        else:
            raise InputError("Some answers are still missing.")
