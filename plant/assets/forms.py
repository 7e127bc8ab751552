"""The forms that start an asset and change one."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from accounts.models import Project
from elicitation.studies.models import StoredStudy
from plant.assets.layouts import Layout, ModeLayout
from plant.assets.lengths import OWN, UNITS, Length, unit_name
from ui.forms import NumberField
from wearwise.assets.checks import MOST_MODES, MOST_WINDOWS
from wearwise.clock import Clock
from wearwise.formatting import significant
from wearwise.study.limits import LARGEST, NAME_LENGTH, TEXT_LENGTH

DELETED = "deleted"
_LONGEST = 1e9


def _amount(label: str, unit: str = "", **options: Any) -> NumberField:
    options.setdefault("max_value", LARGEST)
    return NumberField(label=label, unit=unit, required=False, min_value=0, **options)


class NameForm(forms.Form):
    name = forms.CharField(
        label="Name of the asset", max_length=NAME_LENGTH, help_text="Such as “Feed pump set”."
    )


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class ImportForm(forms.Form):
    file = forms.Field(
        label="Asset file",
        help_text="JSON or YAML. If it names its studies’ files, choose those with it.",
        widget=_SeveralFiles(attrs={"accept": ".json,.yaml,.yml"}),
    )

    @property
    def uploads(self) -> "list[UploadedFile[bytes]]":
        return list(self.cleaned_data["file"])


class LengthsForm(forms.Form):
    """A form in which a length of time is two fields: NAME and NAME_unit."""

    def add_length(self, name: str, label: str, clock: Clock | None, **options: Any) -> None:
        default = OWN if clock and clock.kind == "operations" else options.pop("unit", "months")
        options.pop("unit", None)
        self.fields[name] = _amount(label, max_value=_LONGEST, **options)
        self.fields[f"{name}_unit"] = forms.ChoiceField(
            label=f"{label}: unit",
            choices=[(unit, unit_name(unit, clock).removesuffix("s") + "(s)") for unit in UNITS],
            initial=default,
        )

    def length(self, name: str) -> Length | None:
        amount = self.cleaned_data[name]
        return (
            None
            if amount is None
            else Length(amount=amount, unit=self.cleaned_data[f"{name}_unit"])
        )


def _length_fields(name: str, length: Length | None) -> dict[str, Any]:
    return {name: length["amount"], f"{name}_unit": length["unit"]} if length else {}


class ModeForm(LengthsForm):
    """A row with no study is no mode."""

    part = forms.CharField(max_length=NAME_LENGTH, required=False)

    def __init__(
        self, *args: Any, studies: dict[int, str], clock: Clock | None, **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self.studies = studies
        gone = self.initial.get("study") == DELETED
        self.fields["study"] = forms.ChoiceField(
            required=False,
            choices=[
                ("", "None"),
                *([(DELETED, f"Deleted: {self.initial['study_name']}")] if gone else []),
                *studies.items(),
            ],
            error_messages={"invalid_choice": "That study is no longer in the project."},
        )
        self.add_length("today", "Today every", clock)

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("study") and data.get("part") == "":
            self.add_error("part", "Name the part that this mode wears out.")

    def mode(self) -> ModeLayout | None:
        if not (chosen := self.cleaned_data.get("study")):
            return None
        study = None if chosen == DELETED else int(chosen)
        return ModeLayout(
            part=self.cleaned_data["part"],
            study=study,
            study_name=self.initial["study_name"] if study is None else self.studies[study],
            today=self.length("today"),
        )


class WindowForm(LengthsForm):
    duration = _amount("For up to", "h", positive=True)

    def __init__(self, *args: Any, clock: Clock | None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.add_length("every", "Every", clock, positive=True)

    def clean(self) -> None:
        if self.cleaned_data.get("duration") and self.cleaned_data.get("every", 0) is None:
            self.add_error("every", "Say how often this window comes.")

    def window(self) -> dict[str, Any] | None:
        if self.cleaned_data.get("every") is None:
            return None
        return _answered({"every": self.length("every"), "duration": self.cleaned_data["duration"]})


_Modes = forms.formset_factory(ModeForm, extra=1, max_num=MOST_MODES, validate_max=True)
_Windows = forms.formset_factory(WindowForm, extra=1, max_num=MOST_WINDOWS, validate_max=True)
_ENDINGS = {"": None, "stays": False, "retired": True}


class AssetForm(NameForm, LengthsForm):
    """All of an asset's own answers. Any but the name may be left for later."""

    revision = forms.IntegerField(widget=forms.HiddenInput)
    description = forms.CharField(
        required=False, max_length=TEXT_LENGTH, widget=forms.Textarea({"rows": 2})
    )
    duration = _amount("A stop takes", "h", help_text="To isolate, open up and restart.")
    work = forms.ChoiceField(
        label="The parts are worked on",
        choices=[("in_turn", "One after another"), ("at_once", "At once: the longest counts")],
        widget=forms.RadioSelect,
    )
    objective = forms.ChoiceField(
        label="Plan for",
        choices=[("cost", "The least cost"), ("unavailability", "The least downtime")],
        widget=forms.RadioSelect,
    )
    discount = _amount(
        "Discount rate", "%", max_value=100, help_text="A year. Leave blank for the studies’ own."
    )
    ending = forms.ChoiceField(
        label="When the mission ends",
        required=False,
        choices=[
            ("", "As its studies say"),
            ("stays", "It stays in service"),
            ("retired", "It is retired"),
        ],
    )

    def __init__(
        self,
        project: Project,
        layout: Layout,
        revision: int,
        clock: Clock | None,
        currency: str,
        data: Any = None,
    ) -> None:
        answers = self.answers = layout["answers"]
        ending = next(
            key for key, value in _ENDINGS.items() if value is answers.get("retired_at_end")
        )
        initial = {"work": "in_turn", "objective": "unavailability", **answers, "mission": None}
        initial |= answers.get("stop", {}) | _length_fields("mission", answers.get("mission"))
        if "discount_rate" in answers:
            initial["discount"] = significant(100 * answers["discount_rate"], 12)
        super().__init__(
            data, initial=initial | {"name": layout["name"], "revision": revision, "ending": ending}
        )
        self.fields["cost"] = _amount("A stop costs", currency, help_text="Without lost output.")
        self.fields["downtime_cost"] = _amount("An hour of downtime is worth", currency)
        self.add_length("mission", "Mission", clock, positive=True, unit="years")
        studies = dict(StoredStudy.objects.filter(project=project).values_list("pk", "name"))
        modes = [
            {**mode, "study": mode["study"] or DELETED, **_length_fields("today", mode["today"])}
            for mode in layout["modes"]
        ]
        windows = [
            each | _length_fields("every", each["every"]) for each in answers.get("windows", ())
        ]
        self.modes = _Modes(
            data, prefix="mode", initial=modes, form_kwargs={"studies": studies, "clock": clock}
        )
        self.windows = _Windows(
            data, prefix="window", initial=windows, form_kwargs={"clock": clock}
        )

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.modes.is_valid(), self.windows.is_valid()])

    def layout(self) -> Layout:
        data, before = self.cleaned_data, self.answers.get("stop", {})
        rate = data["discount"]
        stop: dict[str, Any] = {}
        for key in ("duration", "cost"):
            # An imported figure's bounds hold for as long as the figure does.
            kept = {name: value for name, value in before.items() if name.startswith(key)}
            stop |= kept if data[key] == before.get(key) else _answered({key: data[key]})
        answers = {
            "description": data["description"].replace("\r\n", "\n") or None,
            "mission": self.length("mission"),
            "objective": data["objective"],
            "downtime_cost": data["downtime_cost"],
            "stop": stop or None,
            "work": data["work"],
            "windows": [window for form in self.windows if (window := form.window())] or None,
            "discount_rate": None if rate is None else significant(rate / 100, 12),
            "retired_at_end": _ENDINGS[data["ending"]],
        }
        modes = [mode for form in self.modes if (mode := form.mode())]
        return Layout(name=data["name"], answers=_answered(answers), modes=modes)


def _answered(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}
