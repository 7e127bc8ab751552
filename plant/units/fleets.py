"""A register read in full: its modes, what holds for it, and each unit's plan for today."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from django.utils import timezone

from plant.units.histories import Histories, histories_of
from plant.units.models import Register, Unit
from plant.units.modes import Mode, group_names, modes_of
from plant.units.standing import Standing, standing_of
from wearwise.workplan.due import FleetPlan, UnitPlan, forecast, schedule_fleet


@dataclass
class Fleet:
    """Each part is worked out when it is first used."""

    register: Register
    only: Unit | None = None
    """Read this unit alone."""
    without: Collection[str] = ()
    """The keys of units to leave out of the plan."""

    @cached_property
    def modes(self) -> list[Mode]:
        return modes_of(self.register)

    @cached_property
    def groups(self) -> list[str]:
        return group_names(self.modes)

    @cached_property
    def standing(self) -> Standing:
        return standing_of(self.register.owner, self.modes)

    @cached_property
    def histories(self) -> Histories:
        if not self.modes:
            return Histories(
                [self.only] if self.only else list(self.register.units.all()), [], {}, set()
            )
        return histories_of(self.register, self.modes, self.only, recent=True)

    @cached_property
    def plan(self) -> FleetPlan | None:
        """Of the units in service. None while a study is a draft."""
        if self.standing.regime is None:
            return None
        pairs = zip(self.histories.units, self.histories.facts, strict=True)
        facts = [each for unit, each in pairs if not (unit.retired or unit.key in self.without)]
        return forecast(schedule_fleet(self.standing.regime, facts, timezone.localdate()))

    @cached_property
    def plans(self) -> dict[str, UnitPlan]:
        """By tag."""
        return {each.unit.tag: each for each in self.plan.units} if self.plan else {}
