"""The findings that wait because their states or their mode have changed, and settling them."""

from typing import Any, NamedTuple

from django import forms
from django.db.models import Count

from elicitation.studies.models import StateRow
from plant.units.changes import Change
from plant.units.findings import Findings
from plant.units.models import Record, Register, StateList
from plant.units.modes import Mode
from plant.units.states import keep_match, proposed_places
from wearwise.formatting import count

_NONE = "none"


class Question(NamedTuple):
    title: str
    fields: list[forms.BoundField]


class MatchingForm(forms.Form):
    """A choice for each state of each old list, and for each part that the asset no longer has."""

    def __init__(self, data: Any, register: Register, modes: list[Mode]) -> None:
        super().__init__(data)
        self.modes, self.questions = modes, list[Question]()
        self.records = Record.objects.filter(unit__register=register)
        self.lists: list[tuple[StateList, list[StateRow]]] = []
        self.parts: dict[str, tuple[int, str]] = {}
        for mode in {mode.stored.pk: mode for mode in modes}.values():
            findings, own = Findings(mode), self.records.filter(study=mode.stored)
            for old in findings.lists.values():
                if findings.waits(old.pk) and own.filter(states=old).exists():
                    self._ask_states(old, mode)
            present = [each.part for each in modes if each.stored == mode.stored]
            gone = own.exclude(part__in=present).order_by("part").values_list("part")
            for part, number in gone.annotate(Count("pk")):
                self._ask_part(mode, part, number, present)

    def _ask_states(self, old: StateList, mode: Mode) -> None:
        choices = [("", "Choose"), *((str(row.pk), row.name) for row in mode.states)]
        choices.append((_NONE, "Cannot tell: use no state"))
        numbers = dict(
            self.records.filter(states=old).order_by().values_list("state").annotate(Count("pk"))
        )
        names = []
        for place, proposed in enumerate(proposed_places(old, mode.states)):
            names.append(f"states-{old.pk}-{place}")
            self.fields[names[-1]] = forms.ChoiceField(
                label=f"“{old.names[place]}” ({count(numbers.get(place, 0), 'finding')}) is now",
                choices=choices,
                initial="" if proposed is None else str(mode.states[proposed].pk),
            )
        self.lists.append((old, mode.states))
        title = f"Findings of {mode.stored} from when its states were {old}"
        self.questions.append(Question(title, [self[name] for name in names]))

    def _ask_part(self, mode: Mode, part: str, number: int, present: list[str]) -> None:
        name = f"part-{mode.stored.pk}-{part.encode().hex()}"
        self.fields[name] = forms.ChoiceField(
            label=f"“{part}” ({count(number, 'record')}) is now",
            choices=[
                ("", "None of these: leave them waiting"),
                *((each, each) for each in present),
            ],
            required=False,
        )
        self.parts[name] = mode.stored.pk, part
        title = f"Records of {mode.stored} on a part that the asset no longer has"
        self.questions.append(Question(title, [self[name]]))

    def save(self, change: Change) -> None:
        for old, states in self.lists:
            places = {str(row.pk): place for place, row in enumerate(states)}
            chosen = [
                places.get(self.cleaned_data[f"states-{old.pk}-{n}"]) for n in range(len(old.ids))
            ]
            keep_match(old, states, chosen)
            said = (
                f"“{name}” is {'no state' if place is None else f'“{states[place].name}”'}"
                for name, place in zip(old.names, chosen, strict=True)
            )
            change.log(f"Matched older findings of {old.study} to its states: {'; '.join(said)}")
        for name, (study_id, part) in self.parts.items():
            if now := self.cleaned_data[name]:
                for record in self.records.filter(
                    study=study_id, part=part, first_given__isnull=False
                ):
                    record.first_given[1] = (
                        now if record.first_given[1] == part else record.first_given[1]
                    )
                    record.save(update_fields=["first_given"])
                moved = self.records.filter(study=study_id, part=part).update(part=now)
                change.log(f"Moved {count(moved, 'record')} from the part “{part}” to “{now}”")
