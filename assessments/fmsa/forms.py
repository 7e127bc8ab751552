"""The form of a worksheet's sets and bands."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from django import forms

from ui.forms import NumberField
from wearwise.errors import InputError
from wearwise.fmsa import Band, Scale
from wearwise.fmsa.scale import HIGHEST, LOWEST, MAX_BANDS


class BandForm(forms.Form):
    name = forms.CharField(label="Name", max_length=60)
    left = NumberField(label="Left", min_value=LOWEST, max_value=HIGHEST)
    peak = NumberField(label="Peak", min_value=LOWEST, max_value=HIGHEST)
    right = NumberField(label="Right", min_value=LOWEST, max_value=HIGHEST)
    up_to = NumberField(label="MPN up to", min_value=LOWEST, max_value=HIGHEST)
    remove = forms.BooleanField(label="Remove", required=False)

    band: Band | None = None

    def clean(self) -> None:
        if self.cleaned_data.get("remove") or not any(field.data for field in self):
            self.errors.clear()
        elif not self.errors:
            try:
                self.band = Band(**{k: v for k, v in self.cleaned_data.items() if k != "remove"})
            except InputError as error:
                self.add_error("peak", str(error))


class ScaleForm(forms.Form):
    """A line for each band, and an empty one to add another."""

    spread = NumberField(
        label="Spread of a grade",
        unit="grades",
        min_value=0.6,
        max_value=2,
        help_text="How far each grade's triangle reaches to either side. At 1 a whole grade "
        "counts only as itself; above 1 it also counts a little as its neighbours.",
    )

    scale: Scale

    def __init__(self, scale: Scale, data: Mapping[str, Any] | None = None) -> None:
        super().__init__(data, initial={"spread": scale.spread})
        initial = [*map(asdict, scale.bands), {}]
        if data is not None:
            initial = [{} for n in range(MAX_BANDS + 1) if f"{n}-name" in data]
        self.bands = [BandForm(data, prefix=str(n), initial=row) for n, row in enumerate(initial)]

    def clean(self) -> None:
        if [form for form in self.bands if not form.is_valid()] or self.errors:
            raise forms.ValidationError("Nothing was saved. Correct the marked fields.")
        bands = sorted((form.band for form in self.bands if form.band), key=lambda band: band.up_to)
        try:
            self.scale = Scale(tuple(bands), self.cleaned_data["spread"])
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
