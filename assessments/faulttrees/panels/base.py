"""What every panel does: notice another person's change, and apply its own."""

import json
from collections.abc import Iterable
from hashlib import sha256
from typing import Any, ClassVar

from django import forms
from django.http import QueryDict

from assessments.faulttrees.models import StoredTree
from ui.forms import NumberField
from wearwise.errors import InputError
from wearwise.faulttree import FaultTree
from wearwise.faulttree.model import Node
from wearwise.formatting import exact


class Panel(forms.Form):
    """A form in the tree editor.

    `query` says what is edited. Without `data` it shows what is stored.
    """

    title: str
    button: ClassVar[str] = "Save"
    intro: ClassVar[str] = ""
    advanced: ClassVar[tuple[str, ...]] = ()
    """Fields that are folded away until they are in use."""

    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, stored: StoredTree, query: QueryDict, data: QueryDict | None = None) -> None:
        super().__init__(None if data is None else data.copy())
        self.stored, self.tree, self.query = stored, stored.tree, query
        self.selected: str | None = query.get("name") or query.get("under")
        """The box to show, before the change and after it."""
        self.changed_tree = self.tree
        self.in_conflict = False
        values = self.prepare()
        self._stored_values = values
        self._stamp = sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:16]
        self.initial = values | {"seen": self._stamp}

    def prepare(self) -> dict[str, Any]:
        """Fit the fields to the tree, and give the stored values of those that have one."""
        return {}

    def apply(self, values: dict[str, Any]) -> FaultTree:
        raise NotImplementedError

    def clean(self) -> None:
        values = self.cleaned_data
        if values.pop("seen", None) != self._stamp:
            self.in_conflict = True
            self.data["seen"] = self._stamp  # type: ignore[index]
            raise forms.ValidationError(self._conflict_message(values))
        if not self.errors:
            try:
                self.changed_tree = self.apply(values)
            except InputError as error:
                raise forms.ValidationError(str(error)) from None

    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in self.advanced]

    def advanced_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.advanced]

    def uses_advanced_fields(self) -> bool:
        return any(field.errors or field.value() for field in self.advanced_fields())

    def offer(self, field_name: str, nodes: Iterable[Node]) -> None:
        """Let a field choose among these gates and events."""
        names = sorted((node.name for node in nodes), key=str.casefold)
        field = self.fields[field_name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [("", "Choose…"), *zip(names, names, strict=True)]

    def _conflict_message(self, typed: dict[str, Any]) -> str:
        if not self._stored_values:
            return "This was renamed or deleted while you were editing. Save again to add it anew."
        differences = [
            f"{self.fields[name].label}: {_shown(value)}"
            for name, value in self._stored_values.items()
            if name in self.fields and _shown(typed.get(name)) != _shown(value)
        ]
        now = f" It now has {'; '.join(differences)}." if differences else ""
        return f"This was changed while you were editing.{now} Save again to use your values."


def share_field(label: str, help_text: str = "") -> NumberField:
    return NumberField(label=label, help_text=help_text, required=False, min_value=0, max_value=1)


def standard_probability_field(help_text: str, *, required: bool) -> NumberField:
    def below_one(value: float) -> None:
        if value >= 1:
            raise forms.ValidationError("Enter a number below 1.")

    return NumberField(
        label="Standard probability",
        help_text=help_text,
        required=required,
        positive=True,
        validators=[below_one],
    )


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value in (None, ""):
        return "blank"
    return exact(value) if isinstance(value, float) else str(value)
