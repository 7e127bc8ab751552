"""Rounds of experts for tests."""

from elicitation.studies.edits import editing
from elicitation.studies.rows import document_of
from simulation.panels import invitations
from simulation.panels.invitations import Person
from simulation.panels.models import Seat
from simulation.panels.pooling import close_round
from tests.wearwise.experts.opinions import hasty
from wearwise.experts.sheets import with_answers


def ask(stored, analyst, *others, first="Fitter First"):
    people = [Person(each) if isinstance(each, str) else Person(str(each), each) for each in others]
    first = Person(first) if isinstance(first, str) else Person(str(first), first)
    return invitations.open_round(stored, analyst, first, people)


def answer(seat, answers, hand_in=True):
    with editing(seat.sheet, None) as edit:
        edit.replace(with_answers(edit.rows.document(), answers))
    if hand_in:
        Seat.objects.filter(pk=seat.pk).update(
            handed_in_at=seat.sheet.changed_at, handed_in_how="by a private link"
        )


def closed_round(stored, analyst, second="Oiler Second"):
    opened = ask(stored, analyst, second)
    answer(opened.experts[1], hasty(document_of(stored)))
    close_round(stored, analyst)
    return stored.rounds.first()
