"""Choosing a `.fis` file, and confirming its import."""

from typing import Any

from django import forms

from elicitation.studies.models import StoredStudy
from wearwise.errors import InputError
from wearwise.fuzzy.fis.reading import MAX_BYTES
from wearwise.study.rulebases.exporting import title_of
from wearwise.text import check_size, decode

AGEING = "ageing"


class TargetForm(forms.Form):
    target = forms.ChoiceField(label="Rule base to replace", required=False)

    def __init__(self, stored: StoredStudy, *args: Any) -> None:
        super().__init__(*args)
        self.states = {str(state.pk): state.name for state in stored.states.order_by("position")}
        self.fields["target"].choices = [  # type: ignore[attr-defined]
            ("", "Work it out from the file"),
            (AGEING, title_of(None)),
            *((key, title_of(name)) for key, name in self.states.items()),
        ]


class UploadForm(TargetForm):
    file = forms.FileField(
        label=".fis file",
        help_text=f"Mamdani or Sugeno, up to {MAX_BYTES // 1_000_000} MB.",
        widget=forms.FileInput(attrs={"accept": ".fis,.txt"}),
    )
    field_order = ["file", "target"]

    def clean(self) -> None:
        if upload := self.cleaned_data.get("file"):
            try:
                check_size(upload.size, MAX_BYTES)
                self.cleaned_data |= {"name": upload.name, "text": decode(upload.read())}
            except InputError as error:
                self.add_error("file", str(error))


class ConfirmationForm(TargetForm):
    """The form that confirms an import.

    It carries the file, so that nothing is stored before then.
    """

    name = forms.CharField(max_length=255)
    text = forms.CharField(strip=False)
    revision = forms.IntegerField()
