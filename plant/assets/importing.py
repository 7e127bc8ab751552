"""An asset from its file. Its studies join the project's, unless they are there already."""

import json
from collections.abc import Mapping, Sequence
from pathlib import PureWindowsPath
from typing import Any

from django.db import transaction

from accounts.models import Project, User
from elicitation.studies.edits import create_study
from elicitation.studies.models import StoredStudy
from elicitation.studies.rows import document_of
from elicitation.studies.storable import storable
from plant.assets.edits import create_asset
from plant.assets.layouts import Layout, ModeLayout
from plant.assets.lengths import length_of
from plant.assets.models import StoredAsset
from plant.assets.reading import clock_of
from wearwise.assets import InvalidAsset
from wearwise.assets.checks import layout_faults
from wearwise.errors import InputError
from wearwise.formatting import listing
from wearwise.study import read_document
from wearwise.study.structure import draft_of
from wearwise.text import quoted


def import_files(
    project: Project, user: User | None, files: Sequence[tuple[str, bytes]]
) -> StoredAsset:
    """From the names and contents of one asset file, and of the study files that it names."""
    documents = {}
    for name, content in files:
        try:
            if name in documents:
                raise InputError("Two files have this name.")
            documents[name] = read_document(content, name)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    assets = [n for n, each in documents.items() if isinstance(each, Mapping) and "modes" in each]
    if len(assets) != 1 and len(documents) > 1:
        found = listing(map(quoted, assets)) + " all have" if assets else "None of these files has"
        raise InputError(f"Choose one asset file, with its studies. {found} “modes”.")
    name = (assets or list(documents))[0]
    document = documents.pop(name)
    return import_asset(project, user, document, f"Imported the asset from {name}", documents)


@transaction.atomic
def import_asset(
    project: Project,
    user: User | None,
    document: Any,
    what: str,
    beside: Mapping[str, object] | None = None,
) -> StoredAsset:
    """The asset and its studies may be incomplete. `beside` are study files, by their names."""
    layout, faults = layout_faults(document)
    if faults:
        raise InvalidAsset(faults)
    sources = _opened([mode["study"] for mode in document["modes"]], beside or {})
    made: dict[str, StoredStudy] = {}
    studies = []
    for number, source in enumerate(sources, 1):
        key = json.dumps(source, default=str)  # One study may serve two parts.
        try:
            if isinstance(source, Mapping) and "mission" not in source and layout["mission"]:
                source = {**source, "mission": layout["mission"]}
            made[key] = (
                made.get(key) or _twin(project, source) or create_study(project, user, source, what)
            )
        except InputError as error:
            raise InputError(f"Mode {number}: {error}") from None
        studies.append(made[key])
    clock = clock_of(studies)
    given = {key: _given(layout[key]) for key in document if key not in ("format", "name", "modes")}
    answers = {key: value for key, value in given.items() if value not in (None, [])}
    answers.setdefault("stop", {"duration": 0, "cost": 0})
    if "mission" in answers:
        answers["mission"] = length_of(answers["mission"], clock)
    for window in answers.get("windows", ()):
        window["every"] = length_of(window["every"], clock)
    modes = [
        ModeLayout(
            part=mode["part"],
            study=study.pk,
            study_name=study.name,
            today=None if (today := mode["current_interval"]) is None else length_of(today, clock),
        )
        for mode, study in zip(layout["modes"], studies, strict=True)
    ]
    return create_asset(
        project, user, Layout(name=layout["name"], answers=answers, modes=modes), what
    )


def _twin(project: Project, source: object) -> StoredStudy | None:
    """A study that the project has already, with exactly these answers."""
    answers = draft_of(storable(source))
    namesakes = project.studies.filter(name=answers["name"])
    return next((each for each in namesakes if draft_of(document_of(each)) == answers), None)


def _opened(sources: Sequence[object], beside: Mapping[str, object]) -> list[object]:
    """With each path replaced by its file's content. A browser sends no folders, only names."""
    paths = {each: PureWindowsPath(each).name for each in sources if isinstance(each, str)}
    if missing := [name for name in dict.fromkeys(paths.values()) if name not in beside]:
        raise InputError(
            f"The asset’s studies are in other files. Choose {listing(map(quoted, missing))} "
            "together with it."
        )
    if len(set(paths.values())) < len({PureWindowsPath(each) for each in paths}):
        raise InputError("Two of the asset’s study files have one name. Rename one of them.")
    if unused := [name for name in beside if name not in paths.values()]:
        raise InputError(f"The asset does not name {listing(map(quoted, unused))}. Leave it out.")
    return [beside[paths[each]] if isinstance(each, str) else each for each in sources]


def _given(value: Any) -> Any:
    """A part of a draft without what it left out."""
    if isinstance(value, Mapping):
        return {key: _given(each) for key, each in value.items() if each not in (None, "")}
    return [_given(each) for each in value] if isinstance(value, list) else value
