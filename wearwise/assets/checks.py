"""Checks an asset's structure and meaning, with those of its studies, and lists all it finds."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from pydantic import create_model

from wearwise.assets.agreement import check_together
from wearwise.assets.schema import Asset, Mode
from wearwise.errors import InputError
from wearwise.study import Finding, InvalidStudy, Study, check_study, parse_study
from wearwise.study.findings import FindingLog, Location, place_of
from wearwise.study.forms import Draft
from wearwise.study.structure import FORMAT as STUDY_FORMAT
from wearwise.study.structure import record_reader
from wearwise.text import quoted

FORMAT = Asset.model_fields["format"].default
MOST_MODES = 50
MOST_WINDOWS = 8

OpenStudy = Callable[[str], object]
"""From a path in an asset file to that study file's content. It may raise `InputError`."""

# The studies are checked apart, so here each is a mere piece of text.
_Link = create_model("_Link", __base__=Mode, study=(str, ...))
_Layout = create_model("_Layout", __base__=Asset, modes=(tuple[_Link, ...], ...))  # type: ignore[valid-type]


class InvalidAsset(InputError):
    """An asset with errors. `findings` holds its warnings too."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(str(InvalidStudy(findings)).replace("study", "asset", 1))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.findings,)


def check_asset(document: object, open_study: OpenStudy | None = None) -> list[Finding]:
    """All the errors, then all the warnings, of an asset file's content, however incomplete."""
    return examine(document, open_study, warn_of_studies=True)[1]


def parse_asset(document: object, open_study: OpenStudy | None = None) -> Asset:
    """The asset, or `InvalidAsset` with everything that is wrong with it."""
    asset, findings = examine(document, open_study)
    if asset is None:
        raise InvalidAsset(findings)
    return asset


def examine(
    document: object, open_study: OpenStudy | None = None, *, warn_of_studies: bool = False
) -> tuple[Asset | None, list[Finding]]:
    """The asset, if it has no errors, and the findings."""
    log = FindingLog()
    layout, given = _read_layout(document, log)
    studies: list[Study | None] = []
    names, within = [], []
    for position, source in enumerate(given):
        content = _content(source, layout, open_study, ("modes", position, "study"), log)
        study, found = _study(content, warn_of_studies) if content is not None else (None, [])
        studies.append(study)
        name = content.get("name") if isinstance(content, Mapping) else None
        names.append(name if isinstance(name, str) else "")
        within += [_within(each, position, names[-1]) for each in found]
    check_together(layout, studies, log, stated=document if isinstance(document, Mapping) else {})
    own = [
        replace(each, place=_place(each.location, layout, names)) for each in log.findings(layout)
    ]
    findings = sorted(own + within, key=lambda finding: finding.severity)
    if any(finding.severity == "error" for finding in findings):
        return None, findings
    modes = [{**mode, "study": study} for mode, study in zip(layout["modes"], studies, strict=True)]
    answered = {key: value for key, value in layout.items() if value is not None}
    return Asset.model_validate(answered | {"modes": modes}), findings


def layout_faults(document: object) -> tuple[Draft, list[Finding]]:
    """All but the studies, as a draft, and the errors that go beyond a missing mission or stop."""
    log = FindingLog()
    layout, given = _read_layout(document, log)
    check_together(layout, [None] * len(given), log, stated={})
    unanswered = (("mission",), ("stop", "duration"), ("stop", "cost"))
    return layout, [
        replace(each, place=_place(each.location, layout, [""] * len(given)))
        for each in log.findings(layout)
        if each.severity == "error"
        and not (each.location in unanswered and each.message.endswith("is missing."))
    ]


def _read_layout(document: object, log: FindingLog) -> tuple[Draft, list[object]]:
    """All but the studies, as a draft, and what each mode gives as its study."""
    if not isinstance(document, Mapping):
        log.refuse((), "An asset file holds a group of named fields, and this does not.")
        document = {}
    elif document.get("format") not in (None, FORMAT) or "states" in document:
        is_study = document.get("format", STUDY_FORMAT) == STUDY_FORMAT
        found = "a study" if is_study else quoted(str(document["format"]))
        log.refuse((), f"An asset has the format “{FORMAT}”, but this is {found}.")
        document = {}
    modes = document.get("modes")
    given: list[object] = []
    if isinstance(modes, list | tuple):
        if len(modes) > MOST_MODES:
            log.refuse(("modes",), f"There are {len(modes):,} modes; the limit is {MOST_MODES}.")
        modes = modes[:MOST_MODES]
        given = [mode.get("study") if isinstance(mode, Mapping) else None for mode in modes]
        links = [
            mode if study is None else {**mode, "study": ""}
            for mode, study in zip(modes, given, strict=True)
        ]
        document = {**document, "modes": links}
    layout: Draft = record_reader(_Layout)(document, (), log)
    if len(layout["windows"]) > MOST_WINDOWS:
        log.error(("windows",), f"The limit is {MOST_WINDOWS} kinds of shutdown window.")
    return layout, given


def _content(
    source: object, layout: Draft, open_study: OpenStudy | None, at: Location, log: FindingLog
) -> object:
    """A mode's study as plain values, or None if it cannot be had."""
    if isinstance(source, str):
        try:
            if open_study is None:
                raise InputError("There is no folder to look in. Put the study itself here.")
            source = open_study(source) or {}
        except InputError as error:
            log.error(at, f"The file {quoted(str(source))} cannot be read. {error}")
            return None
    if isinstance(source, Mapping) and "mission" not in source:
        return {**source, "mission": layout["mission"] or 1}  # the asset's replaces it anyway
    return source


def _study(content: object, with_warnings: bool) -> tuple[Study | None, Sequence[Finding]]:
    try:
        return parse_study(content), check_study(content) if with_warnings else ()
    except InvalidStudy as error:
        return None, error.findings


def _within(finding: Finding, position: int, name: str) -> Finding:
    """A study's finding as one of the asset."""
    place = f"{_mode_name(position, name)} › {finding.place[0].lower()}{finding.place[1:]}"
    return replace(finding, location=("modes", position, "study", *finding.location), place=place)


def _place(location: Location, layout: Any, names: Sequence[str]) -> str:
    match location:
        case []:
            return "Asset"
        case ["modes", int(position), *rest]:
            head = _mode_name(position, names[position])
        case ["windows", int(position), *rest]:
            head = f"Shutdown window {position + 1}"
        case _:
            return place_of(location, layout)
    return " › ".join([head, *([place_of(tuple(rest), Draft({})).lower()] if rest else [])])


def _mode_name(position: int, name: str) -> str:
    return f"Mode {position + 1} {quoted(name) if name.strip() else ''}".strip()
