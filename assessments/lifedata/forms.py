"""What the life data pages ask."""

from typing import Any

from django import forms

from assessments.lifedata.models import DataSet
from elicitation.studies.rows import StudyRows
from ui.forms import NumberField
from wearwise.errors import InputError
from wearwise.formatting import percent
from wearwise.lifedata.fits import CONFIDENCE
from wearwise.lifedata.fuzzy import check_hours
from wearwise.lifedata.studies import known_conversion


class ImportOptions(forms.Form):
    ones = forms.ChoiceField(
        label="In the statuses, 1 means",
        required=False,
        choices=[("", "What the heading says"), ("failed", "Failed"), ("suspended", "Suspended")],
    )
    unit = forms.CharField(
        label="Unit of time", required=False, max_length=30, help_text="If the file does not say."
    )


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
