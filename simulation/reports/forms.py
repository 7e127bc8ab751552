"""What a reader can enter on a report: a price of downtime to try, and a manager's decision."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from django import forms

from elicitation.interviews.kinds import money
from ui.forms import NumberField
from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.study.limits import LARGEST

LONGEST_REASON = 1000


class _PriceField(NumberField):
    """A plain number, or whatever the interview reads as a price of downtime: "8k a day"."""

    def __init__(self, clock: Clock, **options: Any) -> None:
        super().__init__(**options)
        self.clock = clock

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"autocomplete": "off"}

    def to_python(self, value: Any) -> float | None:
        with suppress(forms.ValidationError):
            return super().to_python(value)
        try:
            return float(money(self.unit, per_hour_of=self.clock).parse(str(value)))
        except InputError as error:
            raise forms.ValidationError(str(error), code="invalid") from None


class PriceForm(forms.Form):
    """Left blank, the study's own price holds."""

    def __init__(self, currency: str, clock: Clock, data: Any) -> None:
        super().__init__(data)
        self.fields["price"] = _PriceField(
            clock,
            label="An hour of downtime is worth",
            required=False,
            unit=currency,
            min_value=0,
            max_value=LARGEST,
        )

    @property
    def tried(self) -> float | None:
        return self.cleaned_data["price"] if self.is_valid() else None


class ApprovalForm(forms.Form):
    """`choices` are pairs of a value and its label. Any but `advised` needs a reason."""

    choice = forms.ChoiceField(
        label="Inspect", error_messages={"invalid_choice": "Choose one from the list."}
    )
    reason = forms.CharField(
        required=False,
        max_length=LONGEST_REASON,
        widget=forms.Textarea({"rows": 2}),
        help_text="Needed if you depart from the advice. It appears in the report.",
    )

    def __init__(
        self, choices: Sequence[tuple[str, str]], advised: str, data: Any = None, **options: Any
    ) -> None:
        super().__init__(data, **options)
        self.advised = advised
        field = self.fields["choice"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = choices

    @property
    def follows_advice(self) -> bool:
        return bool(self.cleaned_data["choice"] == self.advised)

    def clean_reason(self) -> str:
        reason: str = self.cleaned_data["reason"]
        if not reason and "choice" in self.cleaned_data and not self.follows_advice:
            raise forms.ValidationError("Say why you chose this instead of the advice.")
        return reason
