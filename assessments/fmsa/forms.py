"""The form of a worksheet's sets and bands."""

from collections.abc import Mapping
from dataclasses import asdict
from itertools import chain
from typing import Any

from django import forms

from ui.forms import NumberField
from wearwise.errors import InputError
from wearwise.fmsa import Band, Scale
from wearwise.fmsa.rows import GRADES, Grade
from wearwise.fmsa.scale import HIGHEST, LOWEST, MAX_BANDS, Corners, check_grade_set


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


class GradeSetForm(forms.Form):
    left = NumberField(label="Left")
    peak = NumberField(label="Peak")
    right = NumberField(label="Right")

    corners: Corners

    def __init__(
        self, grade: Grade, step: int, corners: Corners, data: Mapping[str, Any] | None
    ) -> None:
        initial = dict(zip(self.base_fields, map(float, corners), strict=True))
        super().__init__(data, prefix=f"{grade.key}-{step}", initial=initial)
        self.grade, self.step, self.title = grade, step, f"{grade.label} {step}"

    def clean(self) -> None:
        if not self.errors:
            self.corners = tuple(self.cleaned_data.values())
            try:
                check_grade_set(self.grade, self.step, self.corners)
            except InputError as error:
                self.add_error("peak", str(error))


class ScaleForm(forms.Form):
    """A line for each band, an empty one to add another, and a line for each whole grade."""

    scale: Scale

    def __init__(self, scale: Scale, data: Mapping[str, Any] | None = None) -> None:
        super().__init__(data)
        initial = [*map(asdict, scale.bands), {}]
        if data is not None:
            initial = [{} for n in range(MAX_BANDS + 1) if f"{n}-name" in data]
        self.bands = [BandForm(data, prefix=str(n), initial=row) for n, row in enumerate(initial)]
        self.grade_sets = [
            [GradeSetForm(grade, step, corners, data) for step, corners in enumerate(triangles, 1)]
            for grade, triangles in zip(GRADES, scale.grade_sets, strict=True)
        ]

    def clean(self) -> None:
        if [form for form in chain(self.bands, *self.grade_sets) if not form.is_valid()]:
            raise forms.ValidationError("Nothing was saved. Correct the marked fields.")
        bands = sorted((form.band for form in self.bands if form.band), key=lambda band: band.up_to)
        grade_sets = tuple(tuple(form.corners for form in lines) for lines in self.grade_sets)
        try:
            self.scale = Scale(tuple(bands), grade_sets)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
