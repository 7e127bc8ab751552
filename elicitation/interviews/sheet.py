"""The fields and buttons of one interview.

An interview's `build(sheet)` declares them from the study as it stands. That one function serves
both to show the page and to find the field that an answer is for, so the two cannot disagree.
"""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from elicitation.interviews.dependants import dependants_of
from elicitation.interviews.kinds import SEPARATOR, Kind
from elicitation.interviews.lengths import Said, beside, store
from elicitation.studies.edits import Edit, describe
from elicitation.studies.examining import Examined, examined
from elicitation.studies.hearing import Unread, unread_answers
from elicitation.studies.models import NamedRow, Row, StoredStudy
from elicitation.studies.places import anchor_of
from elicitation.studies.rows import StudyRows, read
from wearwise.study import Finding
from wearwise.study.findings import Location
from wearwise.study.forms import Draft, StudyDocument

Write = Callable[[Edit, Any], object]


def stamp_of(value: object) -> str:
    """Stands for a value while the browser holds it, to notice that it has changed since."""
    # Through floats, so that 8 and 8.0 are the same answer.
    text = json.dumps(json.loads(json.dumps(value), parse_int=float))
    return hashlib.blake2s(text.encode(), digest_size=8).hexdigest()


@dataclass(frozen=True)
class Field:
    """One answer, saved as it is given."""

    sheet: "Sheet"
    key: str
    label: str
    kind: Kind
    value: Any
    write: Write
    """Stores what `kind` has read, which is None for a blank."""
    location: Location = ()
    subject: str = ""
    """What the label is of, such as a state's name: for screen readers and the history."""
    hint: str = ""
    placeholder: str = ""
    guard: object = None
    """Any other answers that `write` replaces."""
    assumed: bool = False
    """The value is a default: nobody has given it."""
    words: str = ""
    """What a length was given as, such as "15 years"."""

    @property
    def title(self) -> str:
        return f"{self.label} ({self.subject})" if self.subject else self.label

    @property
    def text(self) -> str:
        return "" if self.value is None else self.words or self.kind.show(self.value)

    @property
    def unit(self) -> str:
        """Words carry their own."""
        return "" if self.words and self.value is not None else self.kind.unit

    @property
    def boxes(self) -> list[str]:
        return self.text.split(SEPARATOR)

    @cached_property
    def stamp(self) -> str:
        return stamp_of([self.value, self.guard])

    @property
    def anchor(self) -> str:
        return anchor_of(self.location)

    @cached_property
    def remark(self) -> str:
        if self.words and self.value is not None:
            return f"Read as {self.kind.in_words(self.value)}"
        return self.kind.explain(self.value) if self.kind.explain and self.value is not None else ""

    @property
    def unread(self) -> Unread | None:
        """What was last typed here, if that could not be read."""
        return self.sheet.unread.get(self.key)

    def holds(self, value: Any) -> bool:
        """Whether storing this value would change nothing."""
        says_more = isinstance(value, Said) and (
            value.bounds or value.currency or value.words not in ("", self.words)
        )
        return bool(value == self.value and not says_more)

    @property
    def findings(self) -> list[Finding]:
        """An empty field says for itself that it wants an answer."""
        return [] if self.value is None else self.sheet.findings_at(self.location)


@dataclass(frozen=True)
class Input:
    """A box that is sent with an action's button, not by itself."""

    name: str
    label: str
    kind: Kind
    placeholder: str = ""
    text: str = ""


@dataclass(frozen=True)
class Confirmation:
    """What the analyst must agree to before an action runs."""

    question: str
    consequences: Sequence[str]
    button: str


@dataclass(frozen=True)
class Action:
    """A button that changes the study. `run` takes the edit, and each input by its name."""

    sheet: "Sheet"
    key: str
    label: str
    run: Callable[..., object]
    inputs: Sequence[Input] = ()
    subject: str = ""
    icon: str = ""
    confirm: Callable[[], Confirmation | None] | None = None
    guard: object = None
    """The answers that `run` replaces."""
    disabled: bool = False

    @property
    def title(self) -> str:
        return f"{self.label} ({self.subject})" if self.subject else self.label

    @property
    def stamp(self) -> str:
        return stamp_of(self.guard)


class Sheet:
    """The controls of one interview page, by their keys, for the study as it stands."""

    def __init__(self, rows: StudyRows, query: Mapping[str, Any], wanted: str = "") -> None:
        self.rows = rows
        self.query = query  # of the page's address, which its answers are posted to as well
        self.wanted = wanted  # the key of the one control that is looked for, if not the page
        self.study = rows.study
        self.clock = rows.clock
        self.controls: dict[str, Field | Action] = {}

    @property
    def can_edit(self) -> bool:
        return self.study.project.can_edit

    @cached_property
    def document(self) -> StudyDocument:
        return self.rows.document()

    @cached_property
    def examined(self) -> Examined:
        return examined(self.document)

    @cached_property
    def draft(self) -> Draft:
        return self.examined.draft

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.examined.findings

    @cached_property
    def unread(self) -> dict[str, Unread]:
        return unread_answers(self.study)

    def findings_at(self, location: Location) -> list[Finding]:
        return [finding for finding in self.findings if location and finding.location == location]

    def field(
        self,
        row: Row,
        path: str | Sequence[str | int],
        label: str,
        kind: Kind,
        *,
        default: Any = None,
        write: Write | None = None,
        **details: Any,
    ) -> Field:
        """The answer at `path` within the row. `details` are further attributes of `Field`."""
        steps = (path,) if isinstance(path, str) else tuple(path)
        value = read(row, *steps)
        place = self.rows.location_of(row)
        details.setdefault("subject", row.name if isinstance(row, NamedRow) else "")
        details.setdefault("location", place if steps == ("shape",) else place + steps)
        if kind.keeps_words:
            details.setdefault("words", read(row, *beside(steps, "words")) or "")

        def set_answer(edit: Edit, new: Any) -> None:
            if kind.keeps_words or isinstance(new, Said):
                store(edit, row, steps, new, keeps_words=kind.keeps_words)
            else:
                edit.set(row, steps, new)

        return self.custom(
            key_of(row, *steps),
            label,
            kind,
            default if value is None else value,
            write or set_answer,
            assumed=value is None and default is not None,
            **details,
        )

    def custom(
        self, key: str, label: str, kind: Kind, value: Any, write: Write, **details: Any
    ) -> Field:
        """An answer that is no one key of a row. Its `key` must outlast renames and moves."""
        field = self.controls[key] = Field(self, key, label, kind, value, write, **details)
        return field

    def action(self, key: str, label: str, run: Callable[..., object], **details: Any) -> Action:
        action = self.controls[key] = Action(self, key, label, run, **details)
        return action

    def moves(self, row: NamedRow) -> list[Action]:
        """Buttons that swap the row with its neighbours."""
        siblings = self.rows.siblings(row)
        index = siblings.index(row)
        return [
            self.action(
                key_of(row, direction),
                f"Move {direction}",
                lambda edit, to=to: edit.move(row, to),
                subject=row.name,
                icon=direction,
                disabled=not 0 <= to < len(siblings),
            )
            for direction, to in (("up", index - 1), ("down", index + 1))
        ]

    def deletion(self, row: NamedRow) -> Action:
        """A button that says what depends on the row before deleting it."""
        return self.action(
            key_of(row, "delete"),
            "Delete",
            lambda edit: edit.delete(row),
            subject=row.name,
            icon="trash",
            confirm=lambda: Confirmation(
                f"Delete {describe(self.rows, row)}?", dependants_of(self.rows, row), "Delete"
            ),
        )


def key_of(row: Row, *steps: str | int) -> str:
    """A control's name, which is also its id on the page."""
    owner = "study" if isinstance(row, StoredStudy) else f"{row._meta.model_name}-{row.pk}"
    return "-".join([owner, *map(str, steps)]).replace(".", "-")
