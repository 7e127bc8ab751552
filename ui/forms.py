"""Form fields that take numbers as people type them."""

from typing import Any

from django import forms

from wearwise.errors import InputError
from wearwise.formatting import exact
from wearwise.numbers import parse_number, parse_whole


class NumberField(forms.Field):
    """A number field that accepts "1,5", "3 500" and "12 h".

    It is a text input, because a browser's number input drops such text. The limits are in `unit`.
    """

    widget = forms.TextInput

    def __init__(
        self,
        *,
        unit: str = "",
        min_value: float | None = None,
        max_value: float | None = None,
        positive: bool = False,
        whole: bool = False,
        **options: Any,
    ) -> None:
        self.unit = unit
        self.min_value = min_value
        self.max_value = max_value
        self.positive = positive
        self.whole = whole
        super().__init__(**options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"inputmode": "decimal", "autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        return repr(float(value)).removesuffix(".0") if isinstance(value, float) else value

    def to_python(self, value: Any) -> float | None:
        text = "" if value is None else str(self.prepare_value(value)).strip()
        if not text:
            return None
        try:
            return (parse_whole if self.whole else parse_number)(text, unit=self.unit or ())
        except InputError as error:
            raise forms.ValidationError(str(error), code="invalid") from None

    def validate(self, value: float | None) -> None:
        super().validate(value)
        if value is None:
            return
        if self.positive and value <= 0:
            raise forms.ValidationError("Enter a number above 0.", code="min_value")
        if self.min_value is not None and value < self.min_value:
            raise forms.ValidationError(f"Enter {exact(self.min_value)} or more.", code="min_value")
        if self.max_value is not None and value > self.max_value:
            raise forms.ValidationError(f"Enter {exact(self.max_value)} or less.", code="max_value")
