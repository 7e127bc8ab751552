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
    ignore_failures = forms.NullBooleanField(
        label="Failures are",
        widget=forms.Select(
            choices=[
                ("", "All recorded, if any failure or replacement is"),
                (False, "All recorded"),
                (True, "Not all recorded: keep the expert’s failure rates"),
            ]
        ),
        required=False,
    )
    keep_odd = forms.BooleanField(
        label="Keep histories that are next to impossible beside the rest", required=False
    )

    def clean_improvements(self) -> str:
        return str(self.cleaned_data["improvements"] or "judge")
