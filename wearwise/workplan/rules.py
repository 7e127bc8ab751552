"""A regime as the arrays that the walk through the coming years reads."""

import math
from collections.abc import Sequence

import numpy as np

from wearwise.advice.footing import SLACK
from wearwise.advice.readings import Readings
from wearwise.arrays import Floats
from wearwise.montecarlo.component import CORRECTIVE, INSPECTION, PREVENTIVE, Component
from wearwise.montecarlo.model import Model
from wearwise.study.groups import groups_of
from wearwise.study.pools import members_of
from wearwise.study.schema import Study
from wearwise.workplan import kernel
from wearwise.workplan.regime import Regime

READINGS = 100
"""Of the experts' answers, drawn over their doubt as the advice draws them."""
_ACTIONS = {"none": kernel.NOTHING, "repair": kernel.REPAIR, "replace": kernel.REPLACE}
_CAUSES = [INSPECTION, PREVENTIVE, CORRECTIVE]
_MOST_REPAIR_COUNTS = 50


def group_shares(regime: Regime) -> dict[str, float]:
    """The share of the fleet in each group. Without groups there is one, named ""."""
    shares = {g.name: g.share for duty in regime.duties for g in groups_of(duty.study)} or {"": 1}
    return {name: share / sum(shares.values()) for name, share in shares.items()}


def parts_of(regime: Regime) -> list[str]:
    return list(dict.fromkeys(duty.part for duty in regime.duties))


def rules_of(regime: Regime, group: str, planned_as: str, seed: int) -> kernel.Rules:
    """For units that wear as `group` does, and have the intervals of the group `planned_as`."""
    studies, asset, hour = [duty.study for duty in regime.duties], regime.asset, regime.clock.hour
    read = [_readings(study, group, seed + mode) for mode, study in enumerate(studies)]
    states = max(len(study.states) for study in studies)
    counts = min(max(c.outcomes.shape[1] for own in read for c in own), _MOST_REPAIR_COUNTS)
    shape, paced = (READINGS, len(studies)), not regime.on_calendar(regime.duties[0])
    stays = np.full((*shape, states, read[0][0].thresholds.shape[1]), np.inf)
    hazards, outcomes = np.zeros((*shape, states)), np.zeros((*shape, states, counts, states))
    hours, costs = np.zeros((2, *shape, kernel.TO_REPAIR + states))
    actions, waits = np.zeros((len(studies), states), np.int64), np.ones((len(studies), states + 1))
    for mode, (study, components) in enumerate(zip(studies, read, strict=True)):
        own = len(study.states)
        for reading, each in enumerate(components):
            at = reading, mode
            stays[at][: own - 1] = each.thresholds[:-1] / each.rates[:-1, None]
            hazards[at][:own] = each.hazards
            done = np.arange(counts).clip(max=each.outcomes.shape[1] - 1)
            outcomes[at][:own, :, :own] = each.outcomes[:, done]
            hours[at][: kernel.TO_REPAIR + own] = [*each.durations[_CAUSES], *each.repair_durations]
            costs[at][: kernel.TO_REPAIR + own] = [*each.costs[_CAUSES], *each.repair_costs]
        actions[mode, :own] = [_ACTIONS[state.action] for state in study.states]
        if paced:
            waits[mode, :own] = components[0].interval_factors
            waits[mode, -1] = components[0].first_interval_factor
        waits[mode] *= regime.duties[mode].interval_of(planned_as) or math.inf
    parts = parts_of(regime)
    return kernel.Rules(
        stays=stays,
        hazards=hazards,
        hours=hours,
        costs=costs,
        outcomes=outcomes,
        misses=np.array([[each.miss_probability for each in own] for own in read]).T.copy(),
        actions=actions,
        waits=waits[:, :-1].copy(),
        first_waits=waits[:, -1].copy(),
        most_repairs=_floats([own[0].most_repairs for own in read]),
        age_limits=_floats([own[0].replace_at_age for own in read]),
        hidden_prices=_floats(
            [s.downtime_cost / hour if s.hidden_failures else -1 for s in studies]
        ),
        parts=np.array([parts.index(duty.part) for duty in regime.duties], np.int64),
        on_calendar=not paced,
        at_once=asset is not None and asset.work == "at_once",
        stop_hours=float(asset.stop.duration * hour if asset else 0),
        stop_cost=float(asset.stop.cost if asset else 0),
        downtime_price=float((asset or studies[0]).downtime_cost / hour),
        slack=SLACK,
        shortest_wait=float(waits.min()),
    )


def _floats(values: Sequence[float]) -> Floats:
    return np.array(values, dtype=float)


def _readings(study: Study, group: str, seed: int) -> list[Component]:
    """Each expert of a pool has a share of the readings, by weight."""
    members = members_of(study)
    ends = np.rint(np.cumsum([member.weight for member in members]) * READINGS).astype(int)
    components: list[Component] = []
    for member, end in zip(members, ends.tolist(), strict=True):
        if count := end - len(components):
            own = next((g.study for g in groups_of(member.study) if g.name == group), member.study)
            readings = Readings(model := Model(own), count, seed)
            components += [readings.component(model.component, each) for each in range(count)]
    return [components[each] for each in np.random.default_rng(seed).permutation(READINGS)]
