"""The reality checks of a study, as part of its report."""

from assessments.lifedata.models import StudyCheck, WithdrawnCheck
from elicitation.review.status import day_of
from simulation.runs.models import Run
from wearwise.documents import Block, Callout, Facts, Paragraph
from wearwise.errors import InputError
from wearwise.formatting import clock_time, count, exact
from wearwise.lifedata.reality import HISTORIES, check_study
from wearwise.report.sections import Section, Supplement
from wearwise.study.schema import Study

_TONES = ("danger", "warning", "info", "success")
_MOST_ON_THE_FIRST_PAGE = 2


def report_supplements(run: Run) -> list[Supplement]:
    """Each check is made again on the run's own copy of the study, which the report describes."""
    checks = StudyCheck.objects.filter(study=run.study).select_related("data_set", "checked_by")
    made = [_blocks(check, run.snapshot) for check in checks.order_by("pk")]
    withdrawn = [*map(_withdrawal, WithdrawnCheck.objects.filter(study=run.study).order_by("pk"))]
    if not (made or withdrawn):
        return []
    verdicts = sorted((verdict for verdict, _ in made), key=lambda each: _TONES.index(each.tone))
    summary: list[Block] = [*verdicts[:_MOST_ON_THE_FIRST_PAGE]]
    if len(verdicts) > len(summary):
        more = f"These are the worst of {len(verdicts)} checks. All are under “Reality check”."
        summary.append(Paragraph(more, muted=True))
    if withdrawn:
        checks_were = count(len(withdrawn), "earlier check was", "earlier checks were")
        told = f"{checks_were} withdrawn after disagreeing with the study. See “Reality check”."
        summary.append(Paragraph(told))
    blocks = [block for verdict, evidence in made for block in (verdict, *evidence)]
    blocks += withdrawn
    return [Supplement(summary, [Section("reality", "Reality check", blocks)], name="Life data")]


def _withdrawal(check: WithdrawnCheck) -> Paragraph:
    return Paragraph(
        f"On {day_of(check.withdrawn_at)}, {check.withdrawn_by} withdrew a check against "
        f"{check.source}. It had found: {check.disagreement}"
    )


def _blocks(check: StudyCheck, study: Study) -> tuple[Callout, list[Block]]:
    try:
        if check.clock_unit != study.clock.unit:
            raise InputError(f"It was set up for a study counted in {check.clock_unit}.")
        data = check.data_set.of_mode(check.mode).data
        result = check_study(data, study, check.interval, check.conversion)
    except InputError as error:
        text = f"The check against {check.source} does not apply to this run. {error}"
        return Callout(text, "warning", "Reality check not made"), []
    day = day_of(check.checked_at)
    inspected = check.interval and f"Every {clock_time(check.interval, study.clock)}"
    one = f"One “{data.unit}”" if data.unit else "One unit of time"
    facts = [
        ("Life data", data.summary()),
        ("Inspected", inspected or "Never: the units ran to failure"),
        ("Conversion", f"{one} in the data is {exact(check.conversion)} {study.clock.unit}"),
        ("Simulated", f"{HISTORIES:,} histories of the version in this report"),
        ("Set up", f"{day}, by {check.checked_by}" if check.checked_by else day),
    ]
    return result.callout(check.source), [result.chart, Facts(facts)]
