"""The asset file, format `wearwise-asset/1`, as frozen records.

Lengths of time are in the clock's unit, except a `duration`, which is in working hours.
"""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat

from wearwise.clock import Clock
from wearwise.records import Record
from wearwise.study.schema import Objective, Outage, Study

Work = Literal["in_turn", "at_once"]


class Mode(Record):
    """One way of wearing out. Modes with the same `part` are renewed together."""

    part: str
    study: Study
    current_interval: NonNegativeFloat | None = None
    """Today's interval in this asset, with 0 for never. By default, the study's own."""

    @property
    def name(self) -> str:
        return self.study.name

    @property
    def today(self) -> float | None:
        """Today's interval: 0 for never, and None if nobody has said."""
        own = self.current_interval
        return self.study.current_interval if own is None else own


class Window(Record):
    """A shutdown that the plant has anyway, on every multiple of `every`."""

    every: PositiveFloat
    duration: PositiveFloat | None = None
    """The working hours that a stop's inspections must fit into. By default, any."""


class Asset(Record):
    """Several studies, its modes, that stop together."""

    format: Literal["wearwise-asset/1"] = "wearwise-asset/1"
    name: str
    description: str = ""
    mission: PositiveFloat
    objective: Objective = "unavailability"
    downtime_cost: NonNegativeFloat = 0
    """The price of a working hour for which the asset stands still."""
    stop: Outage = Outage(duration=0, cost=0)
    """What a planned stop takes, before any inspection."""
    work: Work = "in_turn"
    """Whether the parts' hours add up, or the longest counts."""
    windows: tuple[Window, ...] = ()
    """If there are any, the advised stops fall only on these."""
    retired_at_end: bool | None = None
    """Whether the advice looks no further than the mission. By default, if every study says so."""
    discount_rate: Annotated[float, Field(ge=0, le=1)] | None = None
    """A year's rate, in place of the studies' own. By default, the one that they share."""
    modes: tuple[Mode, ...]

    @property
    def clock(self) -> Clock:
        return self.modes[0].study.clock

    @property
    def currency(self) -> str:
        return self.modes[0].study.currency

    @property
    def yearly_discount(self) -> float:
        own = self.discount_rate
        return self.modes[0].study.discount_rate if own is None else own

    @property
    def labels(self) -> list[str]:
        """A distinct name for each mode: its study's, with its part or number only if need be."""
        own = [mode.name.removeprefix(f"{mode.part}: ") or mode.name for mode in self.modes]
        names = [
            f"{mode.part}: {name}" if own.count(name) > 1 else name
            for mode, name in zip(self.modes, own, strict=True)
        ]
        return [
            f"{name} (mode {number})" if names.count(name) > 1 else name
            for number, name in enumerate(names, 1)
        ]

    @property
    def long_run(self) -> bool:
        if self.retired_at_end is None:
            return not all(mode.study.retired_at_end for mode in self.modes)
        return not self.retired_at_end

    @property
    def parts(self) -> dict[str, list[int]]:
        """The positions of each part's modes, by the part's name."""
        parts: dict[str, list[int]] = {}
        for position, mode in enumerate(self.modes):
            parts.setdefault(mode.part, []).append(position)
        return parts
