"""The ways of wearing out that a register's units have: one for a study, several for an asset."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from elicitation.studies.models import StateRow, StoredStudy
from elicitation.studies.rows import StudyRows
from plant.assets.models import ModeRow
from plant.units.models import Register
from simulation.runs.freshness import problems_of
from wearwise.clock import Clock
from wearwise.readback.readings import describe_limits
from wearwise.study.groups import groups_of
from wearwise.study.indicators import indicators_with_limits
from wearwise.study.schema import Study


@dataclass(frozen=True)
class Mode:
    """A study, as it stands now."""

    rows: StudyRows
    name: str
    part: str = ""
    """Modes of the same part are renewed together."""

    @property
    def stored(self) -> StoredStudy:
        return self.rows.study

    @property
    def key(self) -> tuple[int | None, str]:
        """As `Record.mode_key`. An asset may have the same study for two parts."""
        return self.stored.pk, self.part

    @property
    def states(self) -> list[StateRow]:
        return self.rows.states

    @cached_property
    def clock(self) -> Clock:
        return self.rows.clock

    @cached_property
    def study(self) -> Study | None:
        """None while it is a draft."""
        document = self.rows.document()
        return None if problems_of(document) else Study.model_validate(document)

    @cached_property
    def indicators(self) -> dict[str, str]:
        """The unit of each indicator whose readings give a state, by its name."""
        if self.study is None:
            return {}
        units = {indicator.name: indicator.unit for indicator in self.study.indicators}
        return {name: units[name] for name in indicators_with_limits(self.study)}

    def signs_of(self, state: StateRow) -> str:
        """How to know a state: the expert's symptoms, and the readings that mean it."""
        limits = state.answers.get("limits", {})
        signs = [
            f"{name}: {describe_limits(limits[name], unit)}"
            for name, unit in self.indicators.items()
            if limits.get(name)
        ]
        return ". ".join(filter(None, [state.answers.get("symptoms", "").rstrip(". "), *signs]))


def modes_of(register: Register) -> list[Mode]:
    """In the asset's order, without any whose study has been deleted."""
    if register.study:
        return [Mode(StudyRows.load(register.study), register.study.name)]
    listed = ModeRow.objects.filter(asset=register.asset_id).select_related("study")
    names = Counter(str(row) for row in listed)
    return [
        Mode(
            StudyRows.load(row.study),
            f"{row} ({row.part})" if names[str(row)] > 1 else str(row),
            row.part,
        )
        for row in listed
        if row.study
    ]


def group_names(modes: list[Mode]) -> list[str]:
    """The groups that a unit can belong to. None, unless a factor differs across the fleet."""
    studies = [mode.study for mode in modes if mode.study]
    return list(dict.fromkeys(group.name for study in studies for group in groups_of(study)))
