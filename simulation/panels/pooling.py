"""From a round's sheets to the study: closing it, weights, the pool, and a consensus."""

from collections.abc import Sequence
from functools import cached_property

from django.utils import timezone

from accounts.models import User
from elicitation.review.signatures import signature
from elicitation.studies.models import StoredStudy
from elicitation.studies.rows import StudyRows, document_of
from elicitation.studies.versions import adopt_version
from simulation.panels.comparing import compare
from simulation.panels.following import copy_checked_words, fill_sheet, follow
from simulation.panels.invitations import locked_round, new_seat
from simulation.panels.models import Decision, Method, Round, Seat
from simulation.panels.seeds import weighting_of
from simulation.panels.sheets import is_complete
from simulation.runs.freshness import problems_of
from wearwise.errors import InputError
from wearwise.experts.sheets import (
    numbers_digest,
    pool_of,
    records_since,
    with_answers,
    without_pool,
)
from wearwise.formatting import listing, significant
from wearwise.report.rounding import whole_percent
from wearwise.study.forms import StudyDocument

CONSENSUS = "The consensus"


class Pooling:
    """A round beside the study as it stands. Making one brings the round's sheets up to date."""

    def __init__(self, current: Round) -> None:
        self.round, self.rows = current, StudyRows.load(current.study)
        self.document = self.rows.document()
        follow(current.experts, self.rows)

    @cached_property
    def decision(self) -> Decision | None:
        return self.round.decisions.first()

    @cached_property
    def holds_consensus(self) -> bool:
        first = self.round.experts[0].sheet
        return rests_on_consensus(self.document, self.decision, document_of(first))

    @cached_property
    def records(self) -> str:
        """Those that the study has adopted since the round was closed, in words."""
        first = self.round.first_answers
        return records_since(self.document, first) if first else ""

    @property
    def holds_first(self) -> bool:
        """Whether the study's own answers are still its first expert's."""
        return not (self.holds_consensus or self.records)

    @property
    def holds_pool(self) -> bool:
        """Whether the study has this round's pool, with the present weights."""
        return bool(self.document.get("pool") == self.pooled["pool"])

    @cached_property
    def alone(self) -> StudyDocument:
        """The study with its first expert's answers, which may since have been replaced."""
        alone = without_pool(self.document)
        first = self.round.experts[0].sheet
        return alone if self.holds_first else with_answers(alone, document_of(first))

    @cached_property
    def pooled(self) -> StudyDocument:
        seats = self.round.pooled
        sheets = [document_of(seat.sheet) for seat in seats[1:]]
        pool = pool_of([seat.label for seat in seats], [seat.weight for seat in seats], sheets)
        return StudyDocument({**self.alone, "pool": pool})

    @cached_property
    def shown(self) -> StudyDocument:
        """What the page compares: the pool and, last and without weight, any consensus."""
        if not self.holds_consensus:
            return self.pooled
        pool = self.pooled["pool"]
        agreed = pool_of(["", CONSENSUS], [0, 0], [self.document])["opinions"]
        return StudyDocument({**self.alone, "pool": pool | {"opinions": pool["opinions"] + agreed}})

    @cached_property
    def obstacle(self) -> str:
        """Why the pool cannot be simulated; empty if it can."""
        problems = problems_of(without_pool(self.document)) or problems_of(self.pooled)
        if not problems:
            return ""
        if problems[0].location[:1] == ("pool",):
            return (
                str(problems[0]).removeprefix("Pool › ").replace("answers of", "The answers of", 1)
            )
        return f"The study itself is not complete. {problems[0]}"

    def unfinished(self) -> list[Seat]:
        """Of those who are still being waited for."""
        return [
            seat
            for seat in self.round.pooled[1:]
            if not (seat.handed_in_at and is_complete(StudyRows.load(seat.sheet)))
        ]


def rests_on_consensus(
    document: StudyDocument, decision: Decision | None, first: StudyDocument
) -> bool:
    """False too where an earlier version has brought the first expert's answers back."""
    if decision is None or decision.method != Method.CONSENSUS or "pool" in document:
        return False
    digest = numbers_digest(document)
    return digest == decision.digest or digest != numbers_digest(without_pool(first))


def close_round(
    stored: StoredStudy, by: User, leaving_out: Sequence[int] = (), anonymous: bool = False
) -> None:
    """`leaving_out` are the ids of the seats that the analyst knows to be unfinished."""
    with locked_round(stored, is_open=True) as current:
        list(current.vault.studies.select_for_update().values("pk"))  # no answer can slip in
        pooling = Pooling(current)
        unfinished = pooling.unfinished()
        if unforeseen := [seat.name for seat in unfinished if seat.pk not in leaving_out]:
            raise InputError(f"The answers of {listing(unforeseen)} are not in. Look again.")
        for seat in unfinished:
            seat.left_out = True
            seat.save(update_fields=["left_out"])
        if not current.pooled[1:]:
            raise InputError("No other expert has handed in their answers yet.")
        if pooling.obstacle:
            raise InputError(pooling.obstacle)
        fill_sheet(current.experts[0].sheet, pooling.rows, "Took the answers of the interviews")
        current.first_answers = pooling.pooled
        current.closed_at, current.closed_by = timezone.now(), signature(by, stored.project_id)
        current.save()
        stored.rounds.update(anonymous=anonymous)
        compare(stored, pooling.pooled)


def set_weights(
    stored: StoredStudy, by: User, method: str, weights: Sequence[float] = (), reason: str = ""
) -> bool:
    """Says whether the study changed, as it does if it holds this round's pool as given.

    `weights` are for `Method.SET`, in any scale.
    """
    with locked_round(stored, is_open=False) as current:
        seats = current.pooled
        if method == Method.EARNED:
            scores = weighting_of(current, [seat.name for seat in seats]).experts
            weights = [significant(score.weight, 6) for score in scores]
        elif method == Method.EQUAL:
            weights = [1] * len(seats)
        if not any(weights):
            raise InputError("At least one expert needs a weight above 0.")
        for seat, weight in zip(seats, weights, strict=True):
            seat.weight = weight
            seat.save(update_fields=["weight"])
        current.method, current.reason = method, reason
        current.save(update_fields=["method", "reason"])
        pooling = Pooling(current)
        if is_in_use := bool(
            pooling.decision and "pool" in pooling.document and not pooling.records
        ):
            _adopt_pool(pooling, by)
        return is_in_use


def adopt_pool(stored: StoredStudy, by: User) -> None:
    with locked_round(stored, is_open=False) as current:
        _adopt_pool(Pooling(current), by)


def leave_pool(stored: StoredStudy, by: User, reason: str) -> None:
    """Let the advice rest on the study's own answers again."""
    what = {"name": "Without the pool", "source": "the first expert alone"}
    last = Decision.objects.filter(round__study=stored).select_related("round").first()
    adopt_version(stored, by, without_pool, **what)
    if last:
        _decide(last.round, stored, by, Method.ALONE, reason)


def begin_consensus(stored: StoredStudy, start: int) -> Seat:
    """The round's consensus sheet, filled with the answers of the seat with this id."""
    with locked_round(stored, is_open=False) as current:
        pooling = Pooling(current)
        source = next((seat for seat in current.pooled if seat.pk == start), None)
        if source is None:
            raise InputError("Choose whose answers to start from.")
        seat = current.seats.filter(is_consensus=True).first() or new_seat(
            current, pooling.rows, name=CONSENSUS, is_consensus=True, position=0
        )
        follow([seat], pooling.rows)
        is_live = source.is_first and pooling.holds_first
        rows = pooling.rows if is_live else StudyRows.load(source.sheet)
        fill_sheet(seat.sheet, rows, f"Began from the answers of {source.label}")
        return seat


def record_consensus(seat: Seat, by: User, reasoning: str) -> None:
    """Make the consensus the study's own answers. The experts' sheets stay as they are."""
    stored = seat.round.study
    with locked_round(stored, is_open=False) as current:
        if current != seat.round:
            raise InputError("There has been another round since.")
        pooling = Pooling(current)
        follow([seat], pooling.rows)
        if not is_complete(rows := StudyRows.load(seat.sheet)):
            raise InputError("Some answers are still missing.")
        if pooling.holds_first:
            fill_sheet(current.experts[0].sheet, pooling.rows, "Took the study’s own answers")
        agreed = with_answers(without_pool(pooling.document), rows.document())
        if agreed != pooling.document:
            source = f"round {current.number} of the experts"
            adopt_version(stored, by, lambda _: agreed, name="Consensus", source=source)
            copy_checked_words(rows.study, stored)
        _decide(current, stored, by, Method.CONSENSUS, reasoning)


def _adopt_pool(pooling: Pooling, by: User) -> None:
    current, stored = pooling.round, pooling.round.study
    if pooling.obstacle:
        raise InputError(pooling.obstacle)
    total = sum(seat.weight for seat in current.pooled)
    shares = [seat.weight / total for seat in current.pooled]
    if not pooling.holds_pool:
        pairs = zip(current.pooled, shares, strict=True)
        name = "Pool: " + ", ".join(f"{s.label[-1]} {whole_percent(share)}" for s, share in pairs)
        source = f"round {current.number} of the experts"
        adopt_version(stored, by, lambda _: pooling.pooled, name=name, source=source)
    last = pooling.decision
    if not (
        pooling.holds_pool
        and last
        and (last.method, last.reason) == (current.method, current.reason)
    ):
        _decide(current, stored, by, current.method, current.reason, shares)


def _decide(
    current: Round,
    stored: StoredStudy,
    by: User,
    method: str,
    reason: str,
    weights: Sequence[float] = (),
) -> None:
    digest = numbers_digest(document_of(stored))
    current.decisions.create(
        method=method,
        weights=list(weights),
        reason=reason,
        digest=digest,
        revision=stored.revision,
        by=signature(by, stored.project_id),
    )
