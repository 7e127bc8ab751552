"""What holds for the whole tree."""

from typing import Any

from django import forms

from assessments.faulttrees.panels.base import Panel, share_field, standard_probability_field
from wearwise.faulttree import FaultTree


class SettingsPanel(Panel):
    title = "Settings"

    top = forms.ChoiceField(label="Top event")
    health_index = share_field(
        "Health index", "From 1, healthy, to 0, failed. The possibility’s grade is read there."
    )
    standard_probability = standard_probability_field(
        "An ordinary failure probability here. An event with it has a possibility of 0.5.",
        required=True,
    )
    notes = forms.CharField(
        label="Notes",
        help_text="One a line. They go into the report.",
        widget=forms.Textarea({"rows": 6}),
        max_length=20_000,
        required=False,
    )

    def prepare(self) -> dict[str, Any]:
        self.offer("top", self.tree.gates)
        values = self.tree.model_dump(include={"top", "health_index", "standard_probability"})
        return values | {"notes": "\n".join(self.tree.notes)}

    def apply(self, values: dict[str, Any]) -> FaultTree:
        notes = tuple(filter(None, map(str.strip, values["notes"].splitlines())))
        return self.tree.model_copy(update=values | {"notes": notes})
