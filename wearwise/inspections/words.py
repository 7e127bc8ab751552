"""Events and states in people's words. A cell is understood whole, or asked about."""

import re
from collections.abc import Sequence
from typing import NamedTuple, cast

from wearwise.errors import InputError
from wearwise.formatting import listing
from wearwise.inspections.answers import LEAVE_OUT, RecordAnswers
from wearwise.inspections.columns import vocabulary
from wearwise.inspections.records import EVENTS, Event
from wearwise.study.schema import Study
from wearwise.tables import Question
from wearwise.tables.headings import words_of
from wearwise.tables.sheet import BLANKS
from wearwise.tables.table import name_values
from wearwise.text import quoted

_SIGNS: dict[Event, frozenset[str]] = {
    "failure": vocabulary("failure failed fail fails breakdown broke Ausfall ausgefallen panne"),
    "replacement": vocabulary(
        "replacement replaced replace renewal renewed renew changeout exchanged exchange swapped "
        "swap Austausch Tausch getauscht Ersatz remplacement"
    ),
    "repair": vocabulary(
        "repair repaired refurbished refurbishment reconditioned overhaul overhauled rehab "
        "rehabilitation rehabilitated Reparatur repariert Instandsetzung réparation"
    ),
    "installed": vocabulary(
        "installed install installation commissioned commissioning fitted Einbau eingebaut "
        "Inbetriebnahme"
    ),
    "inspection": vocabulary(
        "inspection inspected inspect insp check checked examination examined survey surveyed "
        "test tested measurement measured reading observation Inspektion Prüfung Kontrolle"
    ),
}
_IDLE = vocabulary(
    "a an the was were then after on in at with component part unit new done completed visual "
    "routine periodic regular annual monthly weekly scheduled planned preventive preventative "
    "condition major minor service down"
)
# "Unplanned replacement" follows a failure, but "unplanned inspection" does not.
_FORCED = vocabulary("corrective unplanned unscheduled emergency")
_PHRASES: dict[tuple[str, ...], Event] = {
    words_of(phrase): cast(Event, event)
    for event, phrases in {
        "in_service": "in service, still in service, running, still running, in operation, "
        "still in operation, operating, working, still working, suspended, suspension, censored, "
        "end of observation, end of records, in Betrieb",
        "installed": "new, put in service, put into service, start up, startup",
        "replacement": "changed out, change out",
    }.items()
    for phrase in phrases.split(",")
}
_NOTHING = {words_of(each) for each in ("none", "no action", "nothing", "no", "keine")}
YES, NO = vocabulary("yes y true x 1 ja"), vocabulary("no n false 0 nein")
_NUMBERED = re.compile(r"(?:state|stage|condition|grade|level|class|cs|s)? ?(\d{1,2})\W*(.*)")


class Meaning(NamedTuple):
    event: Event | None = None
    state: int | None = None
    left_out: bool = False


class UnknownWords(Question):
    """Cells whose meaning the user has to give, as `RecordAnswers.words`."""

    def __init__(self, message: str, words: Sequence[str], meanings: Sequence[str]) -> None:
        flags = f'--word "{words[0]}=MEANING", with {listing(map(quoted, meanings), "or")}'
        super().__init__(message, "words", flags=flags)
        self.words, self.meanings = list(words), list(meanings)


def event_in(text: str) -> Event | None:
    """The event that the text names, if each of its words is accounted for."""
    words = words_of(text)
    if words in _PHRASES:
        return _PHRASES[words]
    if "?" in text or re.search(r"\b(or|possible|potential)\b", text.casefold()):
        return None
    named = [event for event, signs in _SIGNS.items() if signs.intersection(words)]
    rest = set(words).difference(_IDLE, *_SIGNS.values())
    if rest and not rest <= _FORCED:
        return None
    if "failure" in named and {"inspection", "repair"}.intersection(named):
        return None  # "Failed inspection" is no failure, and a repair brings no new component
    if rest and named[:1] != ["failure"]:
        return "failure" if named[:1] == ["replacement"] else None
    return named[0] if named else None


def key_of(text: str) -> str:
    return " ".join(text.casefold().split())


class Glossary:
    """What cells mean for one study. It keeps those that it does not know, to ask about all."""

    def __init__(self, study: Study, answers: RecordAnswers) -> None:
        self._names = [state.name for state in study.states]
        self._states = {key_of(name): index for index, name in enumerate(self._names)}
        self._loose = {words_of(name): index for index, name in enumerate(self._names)}
        if len(self._loose) < len(self._names) or () in self._loose:  # such as "A" and "A+"
            self._loose = {}
        self.given = {key_of(word): meaning for word, meaning in answers.words.items()}
        self.unknown: dict[str, str] = {}
        """Each such cell, and the place where it first stands."""

    def knows(self, text: str) -> bool:
        """Whether the study or the user has given exactly this text a meaning."""
        return key_of(text) in self._states or key_of(text) in self.given

    def meaning(self, text: str, *, of_event: bool) -> Meaning | None:
        """`of_event` settles a word that is both, such as a state called "New"."""
        key = key_of(text)
        if key in self.given:
            return self._as_given(text, self.given[key])
        state = self._state_in(key)
        if state is None and (key in BLANKS or (of_event and words_of(key) in _NOTHING)):
            return Meaning()
        event = event_in(text) if of_event or state is None else None
        if event:
            return Meaning(event)
        return None if state is None or (of_event and key.isdigit()) else Meaning(state=state)

    def ask(self) -> None:
        """Raise the question about all the unknown cells, if there are any."""
        if self.unknown:
            words, place = list(self.unknown), next(iter(self.unknown.values()))
            raise UnknownWords(
                f"{name_values(words)} {'are' if words[1:] else 'is'} neither an event nor one of "
                f"the states {name_values(self._names)} (first in {place}). Say what is meant.",
                words,
                [*self._names, *EVENTS, LEAVE_OUT],
            )

    def _state_in(self, key: str) -> int | None:
        if key in self._states:
            return self._states[key]
        if re.fullmatch(r"[^\W\d][\w .-]*(?<!-)", key) and words_of(key) in self._loose:
            return self._loose[words_of(key)]
        numbered = _NUMBERED.fullmatch(key)
        if not numbered or key.isdigit():
            return None
        number, name = int(numbered[1]) - 1, numbered[2].strip(" )")
        if name:
            return self._states.get(name)
        return number if 0 <= number < len(self._names) and key[0].isalpha() else None

    def _as_given(self, text: str, meaning: str) -> Meaning:
        key = key_of(meaning)
        if meaning in self._names:
            return Meaning(state=self._names.index(meaning))
        if key == LEAVE_OUT:
            return Meaning(left_out=True)
        if (event := key.replace(" ", "_").replace("-", "_")) in EVENTS:
            return Meaning(event)
        if key in self._states:
            return Meaning(state=self._states[key])
        meanings = listing(map(quoted, [*self._names, *EVENTS, LEAVE_OUT]), "or")
        raise InputError(f"{quoted(text)} cannot mean {quoted(meaning)}. Choose {meanings}.")
