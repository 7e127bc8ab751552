"""A round's seed questions: the experts' answers to them, and the weights that those earn."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django import forms

from simulation.panels.models import Round, Seat, SeedAnswer, SeedQuestion
from simulation.panels.naming import shown_text
from ui.forms import NumberField
from wearwise.documents import Table
from wearwise.errors import InputError
from wearwise.experts import Seeds, Weighting, weigh
from wearwise.experts.seeds import USUAL_LEVELS, check_values
from wearwise.formatting import exact, quantity

MOST_QUESTIONS = 40
_ENDS = {"low": "Surprised if below", "middle": "Best guess", "high": "Surprised if above"}


class QuestionForm(forms.ModelForm):  # type: ignore[type-arg]
    text = forms.CharField(
        label="Question",
        max_length=500,
        help_text="From the experts’ own field, and not something that they can look up.",
    )
    truth = NumberField(label="True value")
    unit = forms.CharField(max_length=40, required=False)
    source = forms.CharField(label="Where it is known from", max_length=200, required=False)
    logarithmic = forms.BooleanField(
        label="Guesses may differ tenfold or more, so score it in logarithms", required=False
    )

    class Meta:
        model = SeedQuestion
        fields = ["text", "truth", "unit", "source", "logarithmic"]

    def clean(self) -> dict[str, Any]:
        data, question = self.cleaned_data, self.instance
        answers = list(question.answers.all()) if question.pk else []
        if answers and data.get("unit", "") != question.unit:
            self.add_error("unit", "It has been answered in this unit. Add a new question instead.")
        if "truth" in data:
            try:
                for values in ([data["truth"]], *(answer.values for answer in answers)):
                    check_values(values, data["logarithmic"])
            except InputError as error:
                self.add_error("logarithmic" if data["logarithmic"] else "truth", str(error))
        return data


class AnswerForm(forms.Form):
    """One expert's three numbers for one question. All three may be left blank."""

    def __init__(self, seat: Seat, question: SeedQuestion, data: Any = None) -> None:
        self.seat, self.question = seat, question
        self.answer = seat.seed_answers.filter(question=question).first()
        self.is_final = bool(self.answer and self.answer.is_final) or not seat.round.is_open
        initial = dict(zip(_ENDS, self.answer.values, strict=True)) if self.answer else {}
        prefix = f"seed-{question.pk}"
        # A question that was added since the page was opened is not on it.
        is_sent = data is not None and f"{prefix}-low" in data and not self.is_final
        super().__init__(data if is_sent else None, prefix=prefix, initial=initial)
        for key, label in _ENDS.items():
            self.fields[key] = NumberField(
                label=label, unit=question.unit, required=False, disabled=self.is_final
            )
            if not self.is_final:  # so that a number outlasts leaving the page unsaved
                self.fields[key].widget.attrs["data-draft"] = f"seat-{seat.pk}/{prefix}-{key}"

    def clean(self) -> dict[str, Any]:
        values = [self.cleaned_data.get(key) for key in _ENDS]
        if self.errors or all(value is None for value in values):
            return self.cleaned_data
        if None in values:
            raise forms.ValidationError("Give all three numbers, or none.")
        try:
            check_values([self.cleaned_data[key] for key in _ENDS], self.question.logarithmic)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        return self.cleaned_data

    @property
    def is_saved(self) -> bool:
        return self.is_valid() and self.cleaned_data["low"] is not None

    def save(self) -> None:
        own: dict[str, Any] = {"seat": self.seat, "question": self.question}
        if self.cleaned_data["low"] is None:
            SeedAnswer.objects.filter(**own).delete()
        else:
            SeedAnswer.objects.update_or_create(defaults=self.cleaned_data, **own)


def weighting_of(current: Round, names: Sequence[str]) -> Weighting:
    """What the round's pooled experts earn. InputError if one of them cannot be scored."""
    questions, given = list(current.questions.all()), _answers(current)
    if not questions:
        raise InputError("This round had no seed questions.")
    blank = [np.nan] * len(USUAL_LEVELS)
    quantiles = [
        [given.get((seat.pk, question.pk), blank) for question in questions]
        for seat in current.pooled
    ]
    return weigh(
        Seeds(
            names,
            [f"{number}. {question.text}" for number, question in enumerate(questions, 1)],
            USUAL_LEVELS,
            np.array(quantiles),
            np.array([question.truth for question in questions]),
            [question.logarithmic for question in questions],
        )
    )


def seeds_table(current: Round, names: Sequence[str]) -> Table:
    """The questions with their true values and everyone's answers, for a closed round."""
    given = _answers(current)

    def said(seat: Seat, question: SeedQuestion) -> str:
        if (values := given.get((seat.pk, question.pk))) is None:
            return "–"
        low, middle, high = map(exact, values)
        return f"{middle} ({low} to {high})"

    return Table(
        "The seed questions",
        ["Question", "True value", *names],
        [
            [
                shown_text(_asked(question), current),
                quantity(question.truth, question.unit, 12),
                *(said(seat, question) for seat in current.pooled),
            ]
            for question in current.questions.all()
        ],
        note="Each answer is a best guess, with a range that should hold nine chances in ten.",
    )


def _asked(question: SeedQuestion) -> str:
    return question.text + (f"\nKnown from: {question.source}" if question.source else "")


def _answers(current: Round) -> dict[tuple[int, int], list[float]]:
    answers = SeedAnswer.objects.filter(question__round=current)
    return {(answer.seat_id, answer.question_id): answer.values for answer in answers}
