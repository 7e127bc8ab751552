"""What a user can say about a file of records, where the file leaves it open."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from assessments.imports.preview import AskingForm
from plant.units.models import Event, Register
from plant.units.modes import Mode, group_names
from wearwise.inspections.answers import DONE, LEAVE_OUT, RecordAnswers
from wearwise.tables import Question
from wearwise.text import quoted

_CHOICES = {
    "time_unit": (
        "The times are",
        {
            "hours": "Running hours",
            "operations": "Operations",
            "working-days": "Working days",
            **{each: f"Calendar {each}" for each in ("days", "weeks", "months", "years")},
            "date": "Dates",
        },
    ),
    "findings": ("The findings are", {"states": "States, numbered from 1", "readings": "Readings"}),
    "meter": (
        "The running hours",
        {
            "runs-on": "Run on through a replacement",
            "restarts": "Begin again with each component",
            "adds-up": "Are each the time since the row before",
        },
    ),
    "zeros": ("A reading of 0 is", {"gaps": "No reading", "readings": "A real reading"}),
}
# A word that the reader does not know is of one of these kinds.
WORD, GROUP, MODE = "word", "group", "mode"
_MOST_ASKED = 60


class UnknownNames(Question):
    """Some words of one kind name nothing that the study has."""

    def __init__(self, message: str, kind: str, words: Sequence[str]) -> None:
        super().__init__(message)
        self.kind, self.words = kind, words


def options_form(
    register: Register, modes: list[Mode], *, of_records: bool = True
) -> type[forms.Form]:
    states = [state.name for mode in modes for state in mode.states]
    meanings = {
        WORD: {
            **{name: f"The state “{name}”" for name in states},
            **dict(Event.choices),
            DONE: "The work was done",
            **{row.name: f"The indicator “{row.name}”" for m in modes for row in m.rows.indicators},
            LEAVE_OUT: "Leave out its rows",
        },
        GROUP: {**{name: name for name in group_names(modes)}, LEAVE_OUT: "No known group"},
        MODE: {**{mode.name: mode.name for mode in modes}, LEAVE_OUT: "Leave out its rows"},
    }
    indicators = {name: name for mode in modes for name in mode.indicators}

    class OptionsForm(AskingForm):
        def __init__(self, data: Mapping[str, Any] | None = None) -> None:
            super().__init__(data)
            if of_records and register.asset_id and len(modes) > 1:
                names = {mode.name: mode.name for mode in modes}
                self.fields["mode"] = _select("Every row is about", names, "As a column says")
            for name, (label, choices) in _CHOICES.items() if of_records else ():
                self.fields[name] = _select(label, choices)
            if of_records and indicators:
                self.fields["indicator"] = _select("The readings are of", indicators)
            for name in data or ():
                if (named := _word_in(name)) and named[0] in meanings and data and data[name]:
                    self._add_word(*named, meanings[named[0]])

        def ask(self, question: Question) -> tuple[str, ...]:
            kind, words = getattr(question, "kind", WORD), getattr(question, "words", ())
            allowed = getattr(question, "meanings", meanings[kind])
            choices = {key: label for key, label in meanings[kind].items() if key in allowed}
            return (
                *question.options,
                *(self._add_word(kind, w, choices) for w in words[:_MOST_ASKED]),
            )

        def _add_word(self, kind: str, word: str, choices: Mapping[str, str]) -> str:
            name = f"{kind}-{word.encode().hex()}"
            self.fields[name] = _select(f"{quoted(word)} means", choices, "Choose")
            return name

    return OptionsForm


def _select(label: str, choices: Mapping[str, Any], blank: str = "Automatic") -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[("", blank), *choices.items()])


def _word_in(name: str) -> tuple[str, str] | None:
    """The kind and the word that a field's name holds."""
    kind, dash, code = name.partition("-")
    try:
        return (kind, bytes.fromhex(code).decode()) if dash else None
    except ValueError:
        return None


def meanings_in(options: Mapping[str, Any], kind: str) -> dict[str, str]:
    named = ((_word_in(name), meaning) for name, meaning in options.items() if meaning)
    return {word[1]: meaning for word, meaning in named if word and word[0] == kind}


def answers_in(options: Mapping[str, Any]) -> RecordAnswers:
    chosen = {name: options.get(name) or None for name in (*_CHOICES, "indicator")}
    return RecordAnswers(**chosen, words=meanings_in(options, WORD))
