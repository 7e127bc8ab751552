"""What a run's report says about the study's records."""

from collections.abc import Iterator

from jobs.models import Job
from plant.learning.lessons import lessons_of
from plant.learning.models import Lesson
from simulation.runs.models import Run
from wearwise.documents import Callout, Paragraph
from wearwise.learning import report, wording
from wearwise.learning.notes import source_of
from wearwise.report.sections import Section, Supplement


def supplements_of(run: Run) -> Iterator[Supplement]:
    """The records that the run's study has adopted, or else those that it has been held against."""
    lessons = list(lessons_of(run.study_id).filter(job__status=Job.Status.DONE))
    source = next((state.learnt.source for state in run.snapshot.states if state.learnt), "")
    adopted = next((each for each in lessons if each.adopted_fingerprint == run.fingerprint), None)
    if adopted is None and source:
        adopted = next((each for each in lessons if _was_adopted_by(run, each, source)), None)
    tried = next((each for each in lessons if each.fingerprint == run.fingerprint), None)
    if (
        tried
        and adopted
        and (tried.pk <= adopted.pk or tried.records_digest == adopted.records_digest)
    ):
        tried = None
    if tried:
        yield _not_adopted(tried)
    elif adopted:
        lead = f"This study has learnt from {source_of(adopted.learning.counts)}."
        if adopted.adopted_fingerprint != run.fingerprint:
            lead += " It was edited afterwards, so its answers may differ from those learnt."
        yield _supplement(adopted, Paragraph(lead, muted=True), lead)
    elif source:
        yield Supplement([Paragraph(f"This study has learnt from {source}.", muted=True)])


def _was_adopted_by(run: Run, lesson: Lesson, source: str) -> bool:
    earlier = lesson.version is not None and lesson.version.revision <= run.revision
    return earlier and source_of(lesson.learning.counts) == source


def _not_adopted(lesson: Lesson) -> Supplement:
    learning = lesson.learning
    lead = f"The study was held against {source_of(learning.counts)}. This run does not use them."
    if learning.advice and learning.advice.before != learning.advice.after:
        change = wording.advice_sentences(lesson.snapshot, learning)[0]
        text = f"With them, {change[0].lower()}{change[1:]}"
        return _supplement(lesson, Callout(text, "warning", "Records not yet used"), lead)
    verdict = wording.verdict_sentences(learning)[0]
    return _supplement(lesson, Paragraph(f"{lead} {verdict}", muted=True), lead)


def _supplement(lesson: Lesson, summary: Callout | Paragraph, lead: str) -> Supplement:
    study, learning = lesson.snapshot, lesson.learning
    blocks = [
        Paragraph(lead),
        *report.summary_of(study, learning),
        *report.details_of(study, learning),
    ]
    return Supplement(
        [summary], [Section("records", "What the records say", blocks)], name="Records"
    )
