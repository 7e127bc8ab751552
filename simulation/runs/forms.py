"""The settings of a run. Left blank, they give the automatic search."""

from typing import Any

from django import forms

from elicitation.studies.models import StoredStudy
from simulation.runs.starting import DEFAULT_SEED
from ui.forms import NumberField
from wearwise.errors import InputError
from wearwise.montecarlo.intervals import parse_intervals
from wearwise.montecarlo.limits import FEWEST_TRIALS, MOST_SEED, MOST_TRIALS
from wearwise.montecarlo.search import DEFAULT_TRIALS


class SeedForm(forms.Form):
    seed = NumberField(
        required=False,
        initial=DEFAULT_SEED,
        whole=True,
        min_value=0,
        max_value=MOST_SEED,
        help_text="The same seed gives the same numbers.",
    )

    def settings(self) -> dict[str, Any]:
        """Those that were given, as keywords for starting a run."""
        return {name: value for name, value in self.cleaned_data.items() if value is not None}


class StartForm(SeedForm):
    intervals = forms.CharField(
        label="Inspection intervals",
        required=False,
        max_length=20_000,
        help_text="First:last:step, as in 500:7000:500, or a list, as in 2000; 3500; 5000. "
        "Leave blank to search automatically. These and the histories are for the model as "
        "written: the advice chooses its own.",
        widget=forms.TextInput({"autocomplete": "off"}),
    )
    trials = NumberField(
        label="Histories",
        required=False,
        initial=DEFAULT_TRIALS,
        whole=True,
        min_value=FEWEST_TRIALS,
        max_value=MOST_TRIALS,
        help_text="Simulated missions for each interval. Four times as many halve the error.",
    )

    def __init__(self, stored: StoredStudy, data: Any = None) -> None:
        super().__init__(data)
        self.fields["version"] = forms.ModelChoiceField(
            stored.versions.defer("document"),
            required=False,
            empty_label="The study as it stands",
            error_messages={"invalid_choice": "That version no longer exists."},
        )

    def clean_intervals(self) -> list[float] | None:
        text = self.cleaned_data["intervals"]
        try:
            return parse_intervals(text) if text else None
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
