"""A stored asset with its studies as they stand: its file, its problems and its fingerprint."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from django.urls import reverse

from elicitation.studies.models import StoredStudy
from elicitation.studies.progress import progress_of
from elicitation.studies.rows import document_of
from plant.assets.lengths import in_clock_units
from plant.assets.models import ModeRow, StoredAsset
from wearwise.assets import Asset
from wearwise.assets.checks import FORMAT, examine
from wearwise.assets.files import asset_fingerprint
from wearwise.clock import Clock
from wearwise.study import Finding
from wearwise.study.forms import StudyDocument
from wearwise.text import quoted

_ASKED = {
    ("mission",): "Say how long the asset’s mission is.",
    ("stop", "duration"): "Say how long a stop takes before any inspection. 0 is an answer.",
    ("stop", "cost"): "Say what a stop costs before any inspection. 0 is an answer.",
    ("downtime_cost",): "Say what an hour of downtime is worth. 0 is an answer.",
}


class Problem(NamedTuple):
    """Something to put right, and the page on which to do it."""

    text: str
    url: str
    is_error: bool = True


@dataclass(frozen=True)
class Reading:
    """Each part is worked out when it is first asked for."""

    stored: StoredAsset

    @cached_property
    def modes(self) -> list[ModeRow]:
        return list(self.stored.modes.select_related("study"))

    @cached_property
    def documents(self) -> dict[int, StudyDocument]:
        """By the study's id."""
        studies = {mode.study.pk: mode.study for mode in self.modes if mode.study}
        return {pk: document_of(study) for pk, study in studies.items()}

    @property
    def clock(self) -> Clock | None:
        return clock_of([mode.study for mode in self.modes if mode.study])

    @property
    def currency(self) -> str:
        currencies = (mode.study.answers.get("currency") for mode in self.modes if mode.study)
        return next(filter(None, currencies), "")

    @cached_property
    def document(self) -> dict[str, Any]:
        """As the asset's file has it. A mode whose study is deleted has none."""
        clock, answers = self.clock or Clock(), dict(self.stored.answers)
        if "mission" in answers:
            answers["mission"] = in_clock_units(answers["mission"], clock)
        if "windows" in answers:
            answers["windows"] = [
                each | {"every": in_clock_units(each["every"], clock)}
                for each in answers["windows"]
            ]
        modes = [
            {"part": mode.part}
            | ({"current_interval": in_clock_units(mode.today, clock)} if mode.today else {})
            | ({"study": self.documents[mode.study_id]} if mode.study_id else {})
            for mode in self.modes
        ]
        return {"format": FORMAT, "name": self.stored.name, "stop": {}, **answers, "modes": modes}

    @property
    def asset(self) -> Asset | None:
        """None while anything keeps it from being run."""
        return None if any(each.is_error for each in self.problems) else self._examined[0]

    @cached_property
    def fingerprint(self) -> str | None:
        return asset_fingerprint(self.asset) if self.asset else None

    @cached_property
    def problems(self) -> list[Problem]:
        """Errors first. A study that is not ready counts once, however much it lacks."""
        edit_url = reverse("assets:edit", args=[self.stored.pk])
        problems, unready = [], set()
        for position, mode in enumerate(self.modes):
            name = quoted(str(mode), 200)
            if mode.study is None:
                text = f"The study {name} has been deleted. Choose another, or remove the mode."
                problems.append(Problem(text, edit_url))
            elif not (progress := progress_of(mode.study, self.documents[mode.study.pk])).ready:
                text = f"The study {name} is not ready: {progress.sentence.lower()}."
                problems.append(Problem(text, progress.next_url))
            else:
                continue
            unready.add(position)
        problems += [Problem(text, edit_url) for at, text in _ASKED.items() if self._lacks(at)]
        for finding in self._examined[1]:
            match finding.location:
                case ["modes", int(position), "study", *_]:
                    if position not in unready and (study := self.modes[position].study):
                        problems.append(_problem(finding, study.get_absolute_url()))
                case at if not (at in _ASKED and self._lacks(at)):
                    problems.append(_problem(finding, edit_url))
        return sorted(dict.fromkeys(problems), key=lambda problem: not problem.is_error)

    @cached_property
    def _examined(self) -> tuple[Asset | None, list[Finding]]:
        return examine(self.document)

    def _lacks(self, at: Sequence[Any]) -> bool:
        if at[0] == "downtime_cost" and self.stored.answers.get("objective") != "cost":
            return False
        holder = self.stored.answers.get("stop", {}) if len(at) > 1 else self.stored.answers
        return at[-1] not in holder


def clock_of(studies: Sequence[StoredStudy]) -> Clock | None:
    """That of the first study whose calendar has been given."""
    for study in studies:
        if not study.answers.get("calendar_unanswered"):
            return Clock.model_validate(study.answers.get("clock", {}))
    return None


def current_fingerprint(stored: StoredAsset) -> str | None:
    """None while the asset cannot be run. The studies are read only if one has changed."""
    studies = tuple(stored.modes.values_list("study", "study__revision", "study__changed_at"))
    return _fingerprint(stored.pk, (stored.revision, stored.changed_at, studies))


@lru_cache(maxsize=2048)
def _fingerprint(asset_id: int, edition: object) -> str | None:
    stored = StoredAsset.objects.filter(pk=asset_id).first()
    return Reading(stored).fingerprint if stored else None


def _problem(finding: Finding, url: str) -> Problem:
    return Problem(str(finding), url, finding.severity == "error")
