"""What validation finds, and where, in the field's words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from typing import Any, Literal

from wearwise.errors import InputError
from wearwise.study import limits
from wearwise.study.forms import Draft
from wearwise.study.options import option_named
from wearwise.text import quoted

Location = tuple[str | int, ...]
Severity = Literal["error", "warning"]

_LABELS = {
    "clock": "calendar",
    "factors": "influencing factors",
    "nominal": "nominal value",
    "process": "variation",
    "normal": "normal level",
    "sd": "standard deviation",
    "mode": "most likely value",
    "low": "lowest value",
    "high": "highest value",
    "if": "conditions",
    "then": "conclusion",
    "downtime_cost": "cost of an hour’s downtime",
    "failure_rate_low": "lowest failure rate",
    "failure_rate_high": "highest failure rate",
    "duration_low": "shortest duration",
    "duration_high": "longest duration",
    "cost_low": "lowest cost",
    "cost_high": "highest cost",
    "replace_after_repairs": "number of repairs before replacement",
    "hours_per_day": "number of hours in a day",
    "days_per_month": "number of days in a month",
    "months_per_year": "number of months in a year",
    "operations_per_hour": "number of operations in an hour",
    "samples": "number of samples",
    "actions": "outages",
    "corrective_replacement": "replacement after failure",
    "current_interval": "interval used today",
    "interval_factor": "wait after this state is seen",
    "first_interval_factor": "wait of a new component",
    "replace_at_age": "age of replacement",
    "repair_duration": "duration of a repair",
    "repair_cost": "cost of a repair",
    "max_unavailability": "highest unavailability",
    "max_failures_a_year": "most failures a year",
}
_MEMBERS = {
    "states": "state",
    "factors": "factor",
    "indicators": "indicator",
    "rules": "rule",
    "steps": "step",
    "values": "value",
    "weights": "weight",
    "sets": "set",
    "if": "condition on",
    "coefficients": "coefficient of",
    "words": "answer",
    "effects": "effect of",
    "opinions": "answers of",
    "limits": "limits on",
}
INTERVIEW_KEYS = ("primer", "states", "factors", "ageing", "maintenance", "parameters")


@dataclass(frozen=True)
class Finding:
    """An error or a warning, with its place. An error stops a run; a warning is a likely slip."""

    severity: Severity
    location: Location
    message: str
    place: str = ""
    """The location in words, with the study's own names."""
    state: str | None = None
    """The state concerned, where the location is a whole list of rules."""

    @property
    def interview(self) -> str:
        return interview_at(self.location)

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


class InvalidStudy(InputError):
    """A study with errors. `findings` holds its warnings too."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        self.findings = tuple(findings)
        errors = [f"- {finding}" for finding in findings if finding.severity == "error"]
        heading = f"The study has {len(errors)} error{'s' if len(errors) > 1 else ''}:"
        super().__init__("\n".join([heading, *errors]))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.findings,)


class FindingLog:
    """Collects findings. After an unreadable value, further findings within it are dropped."""

    def __init__(self) -> None:
        self._found: list[tuple[Severity, Location, str, str | None]] = []
        self.unreadable: set[Location] = set()
        self.has_errors = False

    @property
    def full(self) -> bool:
        return len(self._found) >= limits.FINDINGS

    def refuse(self, at: Location, message: str) -> None:
        """Log an error that leaves the value at this place unknown."""
        self.error(at, message)
        self.unreadable.add(at)

    def error(self, at: Location, message: str, state: str | None = None) -> None:
        first, self.has_errors = not self.has_errors, True
        if first or not (self.full or self._silenced(at)):
            self._found.append(("error", at, message, state))

    def warn(self, at: Location, message: str, state: str | None = None) -> None:
        # Warnings leave room for the errors.
        if len(self._found) < limits.FINDINGS // 2 and not self._silenced(at):
            self._found.append(("warning", at, message, state))

    def warn_instead(self, at: Location, message: str) -> None:
        """A warning that says more than those already at this place, and so replaces them."""
        self._found = [each for each in self._found if each[:2] != ("warning", at)]
        self.warn(at, message)

    def is_sound(self, key: str) -> bool:
        """Whether this part of the study is known to have no error."""
        spoilt = (at[:1] in ((), (key,)) for severity, at, *_ in self._found if severity == "error")
        return not (self.full or any(spoilt))

    def _silenced(self, at: Location) -> bool:
        return any(at[:length] in self.unreadable for length in range(len(at) + 1))

    def findings(self, draft: Draft) -> list[Finding]:
        found = [
            Finding(severity, at, message, place_of(at, draft), state)
            for severity, at, message, state in self._found
        ]
        if self.full:
            message = f"Only the first {limits.FINDINGS:,} findings are listed."
            found.append(Finding("warning", (), message, "Study"))
        return sorted(found, key=lambda finding: finding.severity)


def interview_at(location: Sequence[str | int]) -> str:
    """The interview in which this part of a study is answered."""
    match location:
        case [] | ["format" | "name" | "component" | "description" | "clock", *_]:
            return "primer"
        case ["calendar_unanswered"]:
            return "primer"
        case [key] | ["states", _, key] if option := option_named(key):
            return option.interview
        case ["replace_at_age_words"]:
            return "maintenance"
        case ["states", _, "repair_duration_words"]:
            return "parameters"
        case ["states", _, "spread" | "spread_words"] | ["factors", _, "normal" | "effects", *_]:
            return "ageing"
        case ["words", *keys]:
            prefix = str(keys[0]).partition(".")[0] if keys else ""
            return prefix if prefix in INTERVIEW_KEYS else "primer"
        case ["states", _, "action", *_] | ["repair" | "schedule" | "replace_after_repairs", *_]:
            return "maintenance"
        case ["states", _, str(key), *_] if key.startswith("failure"):
            return "parameters"
        case ["factors", _, "process", *_] | ["ageing", "scatter"]:
            return "parameters"
        case ["states" | "indicators", *_]:
            return "states"
        case ["factors" | "ageing" as key, *_]:
            return str(key)
    return "parameters"


def label_of(key: str) -> str:
    """A field's name in the words that users see."""
    return _LABELS.get(key) or key.replace("_", " ")


def place_of(location: Location, draft: Draft) -> str:
    """("states", 1, "failure_rate") as "State “Worn” › failure rate"."""
    parts: list[str] = []
    node: Any = draft
    holder = ""
    for step in location:
        try:
            node = node[step]
        except (LookupError, TypeError):
            node = None
        if holder in _MEMBERS:
            parts[-1] = _member(_MEMBERS[holder], step, node)
            holder = ""
        elif isinstance(step, int):
            parts.append(f"number {step + 1}")
        else:
            holder = step
            in_repair = step == "factors" and parts
            parts.append("factors" if in_repair else quoted(label_of(step))[1:-1])
    text = " › ".join(parts) or "study"
    return text[0].upper() + text[1:]


def _member(noun: str, step: str | int, node: object) -> str:
    if isinstance(step, str):
        return f"{noun} {quoted(step)}"
    if isinstance(node, dict) and (node.get("name") or "").strip():
        return f"{noun} {quoted(node['name'])}"
    if isinstance(node, dict) and node.get("state"):
        return f"{noun} {step + 1} (state {quoted(node['state'])})"
    return f"{noun} {step + 1}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence, with a space before it, that helps with a word that is not among the known."""
    return _suggestion(word[: limits.NAME_LENGTH], tuple(known))


@lru_cache(maxsize=256)
def _suggestion(word: str, known: tuple[str, ...]) -> str:
    folded = {name.casefold().strip(): name for name in known}
    if close := get_close_matches(word.casefold().strip(), list(folded)[:50], n=1, cutoff=0.7):
        name = folded[close[0]]
        remark = " The spaces differ." if name.split() == word.split() else ""
        return f" Did you mean {quoted(name)}?{remark}"
    if 0 < len(known) <= 8:
        return f" Choose from {', '.join(map(quoted, known))}."
    return ""
