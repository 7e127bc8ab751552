"""The intervals that hold for the units of one study or asset, and the units themselves."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from wearwise.assets.schema import Asset
from wearwise.clock import Clock
from wearwise.inspections import UnitRecord
from wearwise.study.schema import Study
from wearwise.workplan.timeline import Timeline


@dataclass(frozen=True)
class Duty:
    """How often one way of wearing out is inspected. An interval of None is never."""

    study: Study
    interval: float | None
    """In the clock's unit."""
    by_group: Mapping[str, float | None] = field(default_factory=dict)
    """The groups of the fleet that have an interval of their own."""
    part: str = ""
    name: str = ""
    """The mode's name in its asset."""

    @property
    def verb(self) -> str:
        return "Test" if self.study.hidden_failures else "Inspect"

    @property
    def state_names(self) -> list[str]:
        """Where failures are hidden, being failed is one more state that a unit may be in."""
        names = [state.name for state in self.study.states]
        return [*names, "Failed, unnoticed"] if self.study.hidden_failures else names

    def interval_of(self, group: str) -> float | None:
        return self.by_group.get(group, self.interval)


@dataclass(frozen=True)
class Regime:
    """A study's one duty, or a duty for each mode of an asset."""

    name: str
    duties: Sequence[Duty]
    asset: Asset | None = None
    """For its stop and its price of downtime. The duties stand in for its modes."""
    decided: bool = True
    """False while there is no advice. The intervals are then None, and nothing falls due."""

    @property
    def clock(self) -> Clock:
        return self.duties[0].study.clock

    @property
    def currency(self) -> str:
        return self.duties[0].study.currency

    def verb(self, duties: Iterable[int]) -> str:
        """For a visit to these duties."""
        verbs = {self.duties[index].verb for index in duties}
        return verbs.pop() if len(verbs) == 1 else "Inspect"

    def on_calendar(self, duty: Duty) -> bool:
        """Whether inspections keep to fixed dates. If not, each outage restarts the wait."""
        return self.asset is not None or duty.study.schedule == "calendar"

    def step(self, interval: float) -> float:
        """The time between the fixed dates on which a duty with this interval may fall."""
        intervals = [duty.interval for duty in self.duties if duty.interval and self.asset]
        shortest = min(intervals, default=interval)
        return (
            shortest if math.isclose(interval, round(interval / shortest) * shortest) else interval
        )

    def hours(self, duties: Sequence[int]) -> float:
        """The working hours of one visit that inspects these duties and finds nothing."""
        by_part: dict[str, float] = {}
        for duty in (self.duties[index] for index in duties):
            by_part[duty.part] = by_part.get(duty.part, 0) + duty.study.actions.inspection.duration
        if self.asset is None:
            return sum(by_part.values())
        work = max if self.asset.work == "at_once" else sum
        return self.asset.stop.duration + work(by_part.values())


@dataclass(frozen=True)
class UnitFacts:
    """What is known of one unit."""

    tag: str
    group: str = ""
    records: Sequence[Sequence[UnitRecord]] = ()
    """For each duty, in any order. Empty for a unit that has none."""
    timeline: Timeline | None = None

    def records_for(self, duty: int) -> Sequence[UnitRecord]:
        return self.records[duty] if self.records else ()


def with_findings(records: Sequence[UnitRecord]) -> list[UnitRecord]:
    """An inspection that gives no state still shows that the unit was in service."""
    return [
        each._replace(event="in_service", reading=None)
        if each.event == "inspection" and each.state is None
        else each
        for each in records
    ]
