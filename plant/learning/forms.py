"""What learning leaves the analyst to assume."""

from django import forms


class LessonForm(forms.Form):
    improvements = forms.ChoiceField(
        label="A state that is better than the last one found, with no repair recorded, is",
        choices=[
            ("judge", "Judged by the findings round it"),
            ("misreading", "Always a misreading"),
            ("repair", "Always an unrecorded repair"),
        ],
        required=False,
    )
    ignore_failures = forms.BooleanField(
        label="Failures are not all recorded, so keep the expert’s failure rates", required=False
    )

    def clean_improvements(self) -> str:
        return str(self.cleaned_data["improvements"] or "judge")
