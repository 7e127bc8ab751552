"""Opening a round, asking experts into it, and letting them go."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from accounts.models import Membership, Project, User, new_token
from elicitation.studies.edits import create_study
from elicitation.studies.models import StoredStudy
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import StudyRows, document_of
from simulation.panels.following import fill_sheet, follow, has_begun, outline_of
from simulation.panels.models import Round, Seat, SeedAnswer, SeedQuestion
from wearwise.errors import InputError
from wearwise.experts.sheets import questions_of
from wearwise.study import limits


class Person(NamedTuple):
    name: str
    user: User | None = None


def seats_awaiting(user: User) -> QuerySet[Seat]:
    """Those in which this person's answers, or answers to seed questions, are still wanted."""
    member = Membership.objects.filter(user=user, project=OuterRef("round__study__project"))
    own = SeedAnswer.objects.filter(question=OuterRef("pk"), seat=OuterRef(OuterRef("pk")))
    open_seeds = SeedQuestion.objects.filter(~Exists(own), round=OuterRef("round"))
    return Seat.objects.filter(
        Exists(member),
        Q(position__gt=0, handed_in_at=None) | Exists(open_seeds),
        user=user,
        round__closed_at=None,
        left_out=False,
    )


def obstacle_to_asking(stored: StoredStudy) -> str:
    """Why nobody can be asked yet; empty if they can."""
    unsettled = [stage for stage in progress_of(stored).steps[:3] if not stage.done]
    if not unsettled:
        return ""
    return (
        "Every expert answers on the same calendar, states and factors, so finish "
        f"“{unsettled[0].interview.title}” first."
    )


@contextmanager
def locked_round(stored: StoredStudy, *, is_open: bool) -> Iterator[Round]:
    """The study's last round, while no other request can change it or the study."""
    with transaction.atomic():
        StoredStudy.objects.select_for_update().filter(pk=stored.pk).only("pk").first()
        last = stored.rounds.first()
        if last is None or last.is_open != is_open:
            raise InputError("No round is open." if is_open else "Close the round first.")
        yield last


@transaction.atomic
def open_round(stored: StoredStudy, by: User, first: Person, others: Sequence[Person]) -> Round:
    """Whoever was in the round before starts from their answers there."""
    StoredStudy.objects.select_for_update().filter(pk=stored.pk).only("pk").first()
    earlier = stored.rounds.first()
    if earlier and earlier.is_open:
        raise InputError("A round is open already.")
    if obstacle := obstacle_to_asking(stored):
        raise InputError(obstacle)
    opened = stored.rounds.create(
        number=earlier.number + 1 if earlier else 1,
        vault=Project.objects.create(name="Experts’ answer sheets"),
        anonymous=bool(earlier and earlier.anonymous),
    )
    _seat(opened, by, [first, *others])
    if earlier:
        _carry_over(earlier, opened)
    return opened


def ask_more(stored: StoredStudy, by: User, people: Sequence[Person]) -> None:
    with locked_round(stored, is_open=True) as current:
        _seat(current, by, people)


def excuse(seat: Seat) -> None:
    """Go on without an expert. One who has begun stays on the record as not having finished."""
    with locked_round(seat.round.study, is_open=True) as current:
        seat = current.seats.filter(pk=seat.pk, position__gt=0).first() or seat
        if seat.round != current or seat.is_first or seat.handed_in_at:
            raise InputError("These answers are in. To leave them out, give them a weight of 0.")
        if has_begun(document_of(seat.sheet)) or seat.seed_answers.exists():
            current.seats.filter(pk=seat.pk).update(left_out=True, token="")
        else:
            seat.sheet.delete()


def renew_link(seat: Seat, by: User) -> None:
    """Any earlier link stops working."""
    Seat.objects.filter(pk=seat.pk).update(token=new_token(), linked_by=by)


def new_seat(current: Round, study: StudyRows, **details: object) -> Seat:
    """With a blank sheet."""
    blank = questions_of(study.document())
    sheet = create_study(current.vault, None, blank, "Began with the study’s states and factors")
    return current.seats.create(sheet=sheet, outline=outline_of(study), **details)


def _seat(current: Round, by: User, people: Sequence[Person]) -> None:
    study, seats = StudyRows.load(current.study), list(current.seats.all())
    for person in people:
        if any(_is(seat, person) for seat in seats):
            raise InputError(f"{person.name} is in this round already.")
        position = seats[-1].position + 1 if seats else 0
        if position >= limits.EXPERTS:
            raise InputError(f"A round has room for {limits.EXPERTS} experts.")
        reviewed = current.study.verdicts.filter(
            Q(user=person.user) | Q(expert_name__iexact=person.name)
        )
        seats.append(
            new_seat(
                current,
                study,
                position=position,
                name=person.name,
                user=person.user,
                had_seen=bool(position) and reviewed.exists(),
                token="" if person.user else new_token(),
                linked_by=by,
            )
        )


def _is(seat: Seat, person: Person) -> bool:
    if seat.user_id and person.user:
        return seat.user_id == person.user.pk
    return seat.name.casefold() == person.name.casefold()


def _carry_over(earlier: Round, opened: Round) -> None:
    follow(earlier.experts, StudyRows.load(opened.study))
    successors = {
        old.pk: new
        for old in earlier.experts
        for new in opened.experts
        if _is(old, Person(new.name, new.user))
    }
    for old in (old for old in earlier.experts if old.pk in successors):
        if not successors[old.pk].is_first:
            what = f"Began from the answers of round {earlier.number}"
            fill_sheet(successors[old.pk].sheet, StudyRows.load(old.sheet), what)
    for question in earlier.questions.all():
        answers = list(question.answers.filter(seat__in=successors))
        question.pk, question.round = None, opened
        question.save()
        for answer in answers:
            answer.pk, answer.seat = None, successors[answer.seat_id]
            answer.question, answer.is_final = question, True
            answer.save()
