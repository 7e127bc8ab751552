"""What a plan is judged by: the objective, and the limits that the studies set."""

import numpy as np

from wearwise.arrays import Floats
from wearwise.assets.schema import Asset
from wearwise.assets.walk.machine import COST, DOWNTIME, FAILURES, HIDDEN
from wearwise.montecarlo.results import OTHER_OBJECTIVE
from wearwise.study.schema import Objective


def objective_of(asset: Asset) -> Objective:
    """The objective that decides: the asset's own, unless that is zero whatever is done."""
    studies = [mode.study for mode in asset.modes]
    outages = [asset.stop, *(outage for study in studies for _, outage in study.actions)]
    hidden = [study for study in studies if study.hidden_failures]
    takes_time = any(outage.duration for outage in outages)
    matters = {
        "unavailability": takes_time or hidden,
        "cost": any(outage.cost for outage in outages)
        or (takes_time and asset.downtime_cost)
        or any(study.downtime_cost for study in hidden),
    }
    return asset.objective if matters[asset.objective] else OTHER_OBJECTIVE[asset.objective]


def burden_of(yearly: Floats, objective: Objective) -> Floats:
    """What the objective minimises, from yearly figures (..., columns).

    Time spent failed unnoticed counts beside downtime, or no hidden mode would ever be tested.
    """
    if objective == "cost":
        return yearly[..., COST]
    return np.asarray(yearly[..., DOWNTIME] + yearly[..., HIDDEN])


def outage_burden(asset: Asset, objective: Objective, hours: float, cost: float) -> float:
    return cost + hours * asset.downtime_cost if objective == "cost" else hours


def use_of_limits(asset: Asset, position: int, yearly: Floats) -> Floats:
    """(...) A mode's own figures (..., columns) as a share of its study's limits; 0 with none."""
    study, clock = asset.modes[position].study, asset.clock
    unavailability = burden_of(yearly, "unavailability") * clock.hour / clock.year
    return np.asarray(
        np.maximum(
            unavailability / (study.max_unavailability or np.inf),
            yearly[..., FAILURES] / (study.max_failures_a_year or np.inf),
        )
    )
