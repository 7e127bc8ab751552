"""The one choice that learning leaves to the analyst."""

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

    def clean_improvements(self) -> str:
        return str(self.cleaned_data["improvements"] or "judge")
