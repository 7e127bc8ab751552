"""What the report and the record say of the experts: who, how weighted, and where they differed."""

from collections.abc import Iterator

from elicitation.review.status import day_of
from elicitation.studies.models import StoredStudy
from simulation.panels.comparing import comparing_of
from simulation.panels.models import Comparing, Decision, Method, Round, Seat
from simulation.panels.naming import shown_members, shown_name, shown_names, shown_text
from simulation.panels.pooling import rests_on_consensus
from simulation.panels.seeds import seeds_table, weighting_of
from simulation.runs.models import Run
from wearwise.documents import Block, Callout, Heading, Paragraph, Table
from wearwise.errors import InputError
from wearwise.experts import report
from wearwise.experts.answers import answers_table, in_parts, time_charts
from wearwise.experts.sheets import asks_the_same, numbers_digest, records_since
from wearwise.formatting import count, listing
from wearwise.report.rounding import whole_percent
from wearwise.report.sections import Section, Supplement
from wearwise.study.schema import Study

TITLE = "The experts"
_MIXTURE = (
    "The pool is a mixture: each expert’s model holds with the chance of that expert’s weight, and "
    "the advice is the interval that is expected to do best over them all. The sections on the "
    "model as written, and the assumptions, show the first expert’s answers."
)
_NOT_COMPARED = "The advice under each expert is not worked out yet."


def supplements(run: Run) -> Iterator[Supplement]:
    """A report's note and section on the experts; nothing for a study that has had only one."""
    decisions = Decision.objects.filter(round__study=run.study_id).select_related("round")
    rounds = list(run.study.rounds.all())
    used = next((each for each in rounds if not each.is_open), None)
    if run.has_advice and run.snapshot.pool:
        alike = decisions.filter(digest=numbers_digest(run.document))
        decision = alike.filter(revision__lte=run.revision).first() or alike.first()
        last = decisions.filter(revision__lte=run.revision).first()
        if not decision and last and last.weights and _records(run, last):
            used = last.round
            yield _learnt(run, last)
        else:
            used = decision.round if decision else None
            yield _pooled(run, decision)
    elif used:
        decision = decisions.filter(revision__lte=run.revision).first()
        if decision and rests_on_consensus(run.document, decision, decision.round.first_answers):
            used = decision.round
        elif decision and (decision.method, decision.round) != (Method.ALONE, used):
            decision = None
        yield _unpooled(run, used, decision)
    if rounds and rounds[0] != used:
        title = "More experts are being asked" if rounds[0].is_open else "There is a later round"
        text = f"The answers of round {rounds[0].number} are not in this report."
        yield Supplement([Callout(text, "info" if rounds[0].is_open else "warning", title)])


def record_blocks(stored: StoredStudy) -> Iterator[Block]:
    """Every closed round, with the answers as they were first given."""
    closed = list(stored.rounds.exclude(closed_at=None).order_by("number"))
    for each in closed:
        yield Heading(f"{TITLE}, round {each.number}" if closed[1:] else TITLE)
        yield from round_blocks(each)


def round_blocks(closed: Round) -> Iterator[Block]:
    yield from (_asked(closed), panel_table(closed))
    if decisions := decisions_table(closed):
        yield decisions
    yield from _first(closed)
    yield from seed_blocks(closed)


def seed_blocks(closed: Round) -> Iterator[Block]:
    if not closed.questions.exists():
        return
    names = shown_names(closed)
    try:
        yield from report.score_blocks(weighting_of(closed, names))
    except InputError as error:
        yield Paragraph(f"No weights could be earned. {error}", muted=True)
    yield from in_parts(seeds_table(closed, names), 2)


def panel_table(closed: Round, decision: Decision | None = None) -> Table:
    """Who was asked and how they answered; with a decision on a pool, their weights."""
    shares = dict(zip(closed.pooled, decision.weights, strict=False)) if decision else {}
    rows = [
        [shown_name(seat, closed.anonymous), _how(seat)]
        + ([whole_percent(shares[seat]) if seat in shares else "–"] if shares else [])
        for seat in closed.experts
    ]
    return Table("Who was asked", ["Expert", "Answers", *(["Weight"] if shares else [])], rows)


def decisions_table(closed: Round) -> Table | None:
    names, rows = shown_names(closed), []
    for each in closed.decisions.order_by("pk"):
        shares = zip(names, map(whole_percent, each.weights), strict=False)
        what = "\n".join([str(each), *(f"{name}: {share}" for name, share in shares)])
        rows.append([f"{day_of(each.at)}, {each.by}", what, shown_text(each.reason, closed)])
    columns = ["When", "The advice was to rest on", "Why"]
    return Table("What was decided", columns, rows) if rows else None


def _pooled(run: Run, decision: Decision | None) -> Supplement:
    study, closed = run.snapshot, decision.round if decision else None
    comparing = comparing_of(run.study, run.document, run.seed)
    members = shown_members(study, closed)
    shares = listing(f"{each.name} {whole_percent(each.weight)}" for each in members)
    text = f"{decision or 'The weights, from the study file'}: {shares}."
    counted = sum(member.weight > 0 for member in members)
    how_many = f"{counted} of " * (counted < len(members)) + count(len(members), "expert")
    note = Callout(text, "info", f"The advice pools {how_many}")
    if comparing and comparing.comparison:
        found = report.verdict(study, report.renamed(comparing.comparison, members), brief=True)
        tone = "warning" if found.tone == "warning" else note.tone
        note = Callout(f"{text} {found.text}", tone, note.title)
    blocks: list[Block] = [Paragraph(_MIXTURE)]
    if closed and decision:
        blocks += [_asked(closed), panel_table(closed, decision), *_reason(decision)]
    blocks += _compared(study, comparing, closed)
    if closed and decision and decision.method == Method.EARNED:
        blocks += seed_blocks(closed)
    return Supplement(
        [note, *_outdated(run, closed)], [Section("experts", TITLE, blocks)], name=TITLE
    )


def _records(run: Run, decision: Decision) -> str:
    return records_since(run.document, decision.round.first_answers)


def _learnt(run: Run, decision: Decision) -> Supplement:
    """Records have given every expert of the pool the same answers."""
    closed = decision.round
    text = f"{decision}. The pool was then updated from {_records(run, decision).rstrip('.')}."
    note = Callout(text, "info", f"The advice rests on {len(closed.pooled)} experts and on records")
    blocks = [_asked(closed), panel_table(closed, decision), *_reason(decision), *_first(closed)]
    return Supplement([note], [Section("experts", TITLE, blocks)], name=TITLE)


def _first(closed: Round) -> Iterator[Block]:
    yield Heading("The first answers, weighted equally", 2)
    study = Study.model_validate(closed.first_answers)
    yield from _compared(study, comparing_of(closed.study, closed.first_answers), closed)


def _unpooled(run: Run, closed: Round, decision: Decision | None) -> Supplement:
    if decision and decision.method == Method.CONSENSUS:
        text = f"They first answered separately. {decision.by} recorded what they then agreed."
        if decision.digest != numbers_digest(run.document):
            text += " Some answers have been changed since."
        title = f"The advice rests on the consensus of {count(len(closed.pooled), 'expert')}"
        note = Callout(text, "info", title)
    else:
        others = count(len(closed.pooled) - 1, "other expert")
        text = f"The answers of {others} are not in it. See “{TITLE}”."
        note = Callout(text, "warning", "The advice rests on one expert alone")
    blocks: list[Block] = [
        _asked(closed),
        panel_table(closed),
        *(_reason(decision) if decision else ()),
        *_first(closed),
    ]
    return Supplement([note], [Section("experts", TITLE, blocks)], name=TITLE)


def _compared(study: Study, comparing: Comparing | None, closed: Round | None) -> Iterator[Block]:
    members = shown_members(study, closed)
    if comparing is None or comparing.comparison is None:
        yield Paragraph(_NOT_COMPARED, muted=True)
    else:
        comparison = report.renamed(comparing.comparison, members)
        yield from (report.verdict(study, comparison), report.advice_table(study, comparison))
        shown = (
            report.curves_chart(study, comparison),
            report.disagreements_table(comparison, members),
        )
        yield from filter(None, shown)
    yield from in_parts(answers_table(members), 1)
    yield from time_charts(members)


def _asked(closed: Round) -> Paragraph:
    assert closed.closed_at
    again = " They had seen the answers of the round before." if closed.number > 1 else ""
    if closed.anonymous and (seen := sum(seat.had_seen for seat in closed.pooled)):
        again += f" Of the others, {seen} had reviewed the first expert’s answers before."
    return Paragraph(
        f"{count(len(closed.experts), 'expert')} were asked separately for their times, spreads, "
        "failure rates and repair odds, on the same states and factors. "
        f"{closed.closed_by} closed the round on {day_of(closed.closed_at)}.{again}"
    )


def _reason(decision: Decision) -> Iterator[Block]:
    if decision.reason:
        title = f"{decision}: the reasoning, recorded by {decision.by} on {day_of(decision.at)}"
        yield Callout(shown_text(decision.reason, decision.round), "info", title)


def _outdated(run: Run, closed: Round | None) -> Iterator[Callout]:
    if closed and not asks_the_same(run.document, closed.first_answers):
        text = "The calendar, states or factors have been changed since the other experts answered."
        yield Callout(text, "warning", "The questions have changed")


def _how(seat: Seat) -> str:
    if seat.is_first:
        return "Given in the interviews"
    if seat.left_out or not seat.handed_in_at:
        return "Not finished, and not used"
    if seat.round.anonymous:  # The day and the way would tell who is who.
        return "Handed in"
    seen = ", after having reviewed the first expert’s" if seat.had_seen else ""
    return f"Handed in on {day_of(seat.handed_in_at)}, {seat.handed_in_how}{seen}"
