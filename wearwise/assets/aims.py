"""What a plan is judged by: the objective, and the limits that the studies set."""

import numpy as np

from wearwise.arrays import Floats
from wearwise.assets.schema import Asset
from wearwise.assets.walk.machine import COST, DOWNTIME, FAILURES, HIDDEN
from wearwise.montecarlo.results import OTHER_OBJECTIVE
from wearwise.study.schema import Objective

_PENALTY = 1e6


def objective_of(asset: Asset) -> Objective:
    """The objective that decides: the asset's own, unless that is zero whatever is done."""
    studies = [mode.study for mode in asset.modes]
    outages = [asset.stop, *(outage for study in studies for _, outage in study.actions)]
    hidden = [study for study in studies if study.hidden_failures]
    takes_time = any(outage.duration for outage in outages)
    matters = {
        "unavailability": takes_time,
        "cost": any(outage.cost for outage in outages)
        or (takes_time and asset.downtime_cost)
        or any(study.downtime_cost for study in hidden),
    }
    return asset.objective if matters[asset.objective] else OTHER_OBJECTIVE[asset.objective]


def burden_of(yearly: Floats, objective: Objective) -> Floats:
    """What the objective minimises, from yearly figures (..., columns)."""
    return yearly[..., COST if objective == "cost" else DOWNTIME]


def outage_burden(asset: Asset, objective: Objective, hours: float, cost: float) -> float:
    return cost + hours * asset.downtime_cost if objective == "cost" else hours


def use_of_limits(asset: Asset, position: int, yearly: Floats) -> Floats:
    """(...) A mode's own figures (..., columns) as a share of its study's limits; 0 with none."""
    study, clock = asset.modes[position].study, asset.clock
    unavailability = (yearly[..., DOWNTIME] + yearly[..., HIDDEN]) * clock.hour / clock.year
    return np.asarray(
        np.maximum(
            unavailability / (study.max_unavailability or np.inf),
            yearly[..., FAILURES] / (study.max_failures_a_year or np.inf),
        )
    )


def penalty(excess: Floats, burdens: Floats) -> Floats:
    """For passing a limit by this share of it: far more than any of the burdens, even if all are 0.

    It grows with the excess, so that where no plan meets the limit, the nearest is chosen.
    """
    size = np.where(excess > 0, 0.1 + np.log1p(excess.clip(min=0)), 0)
    return np.asarray(_PENALTY * (1 + burdens.max()) * size)
