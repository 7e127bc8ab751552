"""What the life data pages ask."""

from typing import Any

from django import forms

from assessments.lifedata.models import DataSet
from elicitation.studies.rows import StudyRows
from ui.forms import NumberField
from wearwise.errors import InputError
from wearwise.formatting import percent
from wearwise.lifedata import Answers
from wearwise.lifedata.fits import CONFIDENCE
from wearwise.lifedata.fuzzy import check_hours
from wearwise.lifedata.studies import known_conversion

_WORDS = "With commas between. Write “blank” for an empty cell."


class ImportOptions(forms.Form):
    """The answers that a table of life data may need.

    The preview shows each when it is asked for.
    """

    always_shown = ("unit",)

    ones = forms.ChoiceField(
        label="In the statuses, 1 means",
        required=False,
        choices=[("", "What the heading says"), ("failed", "Failed"), ("suspended", "Suspended")],
    )
    unit = forms.CharField(
        label="Unit of time", required=False, max_length=30, help_text="If the file does not say."
    )
    failed_words = forms.CharField(
        label="Statuses that mean failed", required=False, max_length=500, help_text=_WORDS
    )
    suspended_words = forms.CharField(
        label="Statuses that mean suspended", required=False, max_length=500, help_text=_WORDS
    )
    hours_per_day = NumberField(
        label="Running hours in a day", unit="h", required=False, positive=True, max_value=24
    )
    start = forms.ChoiceField(
        label="The earlier time is",
        required=False,
        choices=[
            ("", "What the table shows"),
            ("last-good", "The age when last seen working"),
            ("entry", "The age when observation began"),
            ("new", "The clock’s reading when new"),
        ],
    )
    found = forms.ChoiceField(
        label="The failures happened",
        required=False,
        choices=[
            ("", "As the table shows"),
            ("exact", "Exactly at their time"),
            ("since-previous", "Since the previous inspection"),
            ("since-new", "At any earlier age"),
        ],
    )
    times = forms.ChoiceField(
        label="A unit’s several times are",
        required=False,
        choices=[
            ("", "What the table shows"),
            ("lives", "Separate lives"),
            ("readings", "Readings of one meter"),
        ],
    )


def answers_of(options: dict[str, Any]) -> Answers:
    """The reader's answers, from the cleaned data of `ImportOptions`."""
    words: dict[str, Any] = {
        key: [word.strip() for word in options[key].split(",") if word.strip()]
        for key in ("failed_words", "suspended_words")
    }
    chosen: dict[str, Any] = {
        key: options[key] or None for key in ("ones", "hours_per_day", "start", "found", "times")
    }
    return Answers(**words, **chosen)


class HoursForm(forms.Form):
    least = NumberField(label="Least", unit="h", positive=True)
    usual = NumberField(label="Usual", unit="h", positive=True)
    most = NumberField(label="Most", unit="h", positive=True)

    def clean(self) -> None:
        if not self.errors:
            try:
                check_hours(self.hours())
            except InputError as error:
                raise forms.ValidationError(str(error)) from None

    def hours(self) -> tuple[float, float, float]:
        return self.cleaned_data["least"], self.cleaned_data["usual"], self.cleaned_data["most"]


class StudyForm(forms.Form):
    """The base of both uses of the data in a study, which need it on the study's clock."""

    def __init__(self, data_set: DataSet, rows: StudyRows, data: Any, prefix: str) -> None:
        super().__init__(data, prefix=prefix)
        unit = data_set.data.unit
        self.fields["conversion"] = NumberField(
            label=f"One “{unit}” in the data counts as"
            if unit
            else "One unit of time in the data counts as",
            unit=rows.clock.unit,
            min_value=1e-9,
            max_value=1e9,
            initial=known_conversion(unit, rows.clock),
            help_text="Of working time, on the study’s clock.",
        )


class AdoptionForm(StudyForm):
    def __init__(self, data_set: DataSet, rows: StudyRows, data: Any = None) -> None:
        super().__init__(data_set, rows, data, "adopt")
        bases = [("exponential", f"The exponential fit, with {percent(CONFIDENCE)} bounds")]
        if data_set.hours and data_set.fits.mle:
            bases.append(("fuzzy", "One over the fuzzy mean life"))
        self.fields["state"] = forms.TypedChoiceField(
            label="Degradation state",
            coerce=int,
            choices=[("", "Choose"), *((state.pk, state.name) for state in rows.states)],
        )
        self.fields["basis"] = forms.ChoiceField(label="Rate and bounds", choices=bases)
        self.order_fields(["state", "basis"])


class CheckForm(StudyForm):
    def __init__(self, data_set: DataSet, rows: StudyRows, data: Any = None) -> None:
        super().__init__(data_set, rows, data, "check")
        self.fields["interval"] = NumberField(
            label="These units were inspected every",
            unit=rows.clock.unit,
            positive=True,
            required=False,
            help_text="Leave empty if they ran to failure.",
        )
        if stored := data_set.checks.filter(study=rows.study, clock_unit=rows.clock.unit).first():
            self.initial = {"conversion": stored.conversion, "interval": stored.interval}
