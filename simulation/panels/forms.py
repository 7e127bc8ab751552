"""The analyst's forms: whom to ask, how to weigh them, and why."""

from typing import Any

from django import forms
from django.utils.crypto import salted_hmac

from accounts.models import Project, Role, User
from simulation.panels.invitations import Person
from simulation.panels.models import Method, Round
from simulation.panels.naming import shown_names
from ui.forms import NumberField

LONGEST_NAME, LONGEST_REASON = 150, 4000


def reason_field(label: str, *, required: bool = True, help_text: str = "") -> forms.CharField:
    return forms.CharField(
        label=label,
        max_length=LONGEST_REASON,
        required=required,
        help_text=help_text or "The report and the record will show it.",
        widget=forms.Textarea({"rows": 3}),
    )


class AskMoreForm(forms.Form):
    """Experts of the project, and people without an account."""

    members = forms.TypedMultipleChoiceField(
        label="Ask these experts of the project",
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="The study is closed to them until you close the round.",
    )
    names = forms.CharField(
        label="Ask people without an account",
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text="One name a line. Each gets a private link, or answers with you.",
    )

    def __init__(self, project: Project, *args: Any, seated: Any = (), **options: Any) -> None:
        super().__init__(*args, **options)
        self.everyone = list(project.memberships.active().select_related("user"))
        experts = (each.user for each in self.everyone if each.role == Role.EXPERT)
        self.experts = {user.pk: user for user in experts if user.pk not in seated}
        self.choices = sorted(
            ((pk, user.full_name) for pk, user in self.experts.items()), key=lambda each: each[1]
        )
        if self.choices:
            self.fields["members"].choices = self.choices  # type: ignore[attr-defined]
        else:
            del self.fields["members"]
            self.fields["names"].label = "Whom to ask"

    def clean_names(self) -> list[str]:
        names = [" ".join(line.split()) for line in self.cleaned_data["names"].splitlines()]
        for name in filter(None, names):
            if len(name) > LONGEST_NAME:
                raise forms.ValidationError(f"A name has at most {LONGEST_NAME} characters.")
            if ";" in name or name.count(",") > 1 or " and " in name:
                raise forms.ValidationError(f"“{name}” looks like several names. Give one a line.")
            if self._account_of(name):
                raise forms.ValidationError(
                    f"{name} has an account here. Tick it, so that the study is closed to them."
                )
        return list(filter(None, names))

    def clean(self) -> dict[str, Any]:
        if not (self.errors or self.others()):
            raise forms.ValidationError("Name at least one expert to ask.")
        return self.cleaned_data

    def others(self) -> list[Person]:
        """In an order that cannot be guessed, since it gives the letters."""
        users = [self.experts[pk] for pk in self.cleaned_data.get("members", ())]
        people = [Person(str(user), user) for user in users]
        people += map(Person, self.cleaned_data["names"])
        return sorted(people, key=lambda each: salted_hmac("letters", each.name).hexdigest())

    def _account_of(self, name: str) -> User | None:
        wanted = name.casefold()
        alike = [
            user
            for user in self.experts.values()
            if wanted in (str(user).casefold(), user.username, user.full_name.casefold())
        ]
        return alike[0] if len(alike) == 1 else None


class AskForm(AskMoreForm):
    first = forms.CharField(
        label="Who gave the answers in the interviews?",
        max_length=LONGEST_NAME,
        widget=forms.TextInput({"list": "project-experts", "autocomplete": "off"}),
    )
    field_order = ["first"]

    def first_person(self) -> Person:
        user = self._account_of(self.cleaned_data["first"])
        return Person(str(user) if user else self.cleaned_data["first"], user)


class WeightsForm(forms.Form):
    method = forms.ChoiceField(label="Weights", widget=forms.RadioSelect)
    reason = reason_field("Why these weights?", required=False)

    def __init__(self, closed: Round, data: Any = None) -> None:
        super().__init__(data, initial={"method": closed.method, "reason": closed.reason})
        methods = {Method.EQUAL: "Equal", Method.SET: "Set, with a reason"}
        if closed.questions.exists():
            methods[Method.EARNED] = "Earned on the seed questions"
        self.fields["method"].choices = methods  # type: ignore[attr-defined]
        self.keys = [f"weight-{seat.pk}" for seat in closed.pooled]
        for key, seat, name in zip(self.keys, closed.pooled, shown_names(closed), strict=True):
            self.fields[key] = NumberField(
                label=name, min_value=0, max_value=1000, required=False, initial=seat.weight
            )

    @property
    def weight_fields(self) -> list[forms.BoundField]:
        return [self[key] for key in self.keys]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("method") != Method.SET:
            for key in self.keys:  # They are out of sight, and unused.
                self.errors.pop(key, None)
            return data | {"weights": [], "reason": ""}
        for key in (key for key in self.keys if data.get(key, 0) is None):
            self.add_error(key, "Give a weight. 0 leaves the expert out.")
        if data.get("reason") == "":
            self.add_error("reason", "Weights that are set need a reason.")
        return data | {"weights": [data.get(key) for key in self.keys]}


class ReasonForm(forms.Form):
    reason = reason_field("Why are the other experts left out?")


class ConsensusForm(forms.Form):
    reason = reason_field(
        "The reasoning",
        help_text="What changed people’s minds, and who still dissents. The report will show it.",
    )
