"""What the advice assumes beyond the study: a spread in each state, and the long run."""

from wearwise.advice.doubt import width_of
from wearwise.montecarlo.model import Model, unattended_life

LEAST_ASSUMED_SPREAD = 0.3
"""About that of a Weibull wear-out of shape 3.6: of ten units, the last takes 2.8 times as long as
the first."""
SLACK = 0.1
"""Each inspection falls early or late by up to this share of the interval."""


def spreads_of(model: Model) -> list[float]:
    """The spread of each state but the last: as stated, or as wide as its answers are."""
    study, spreads = model.study, []
    for state, shares in zip(study.states, model.ageing.set_shares, strict=False):
        width = sum(
            share * width_of(study.ageing.sets[word], study.ageing.range)
            for word, share in shares.items()
        )
        assumed = min(max(round(width * 20) / 20, LEAST_ASSUMED_SPREAD), 1)
        spreads.append(assumed if state.spread is None else state.spread)
    return spreads


def life_of_plan(model: Model) -> float:
    """About how long a component lasts unattended: the scale of the intervals and the long run.

    Unlike the model's typical life it may exceed the mission. A last state that hardly ever fails
    counts for a few times the states before it, since only those can be caught by inspecting.
    """
    wearing = float((1 / model.component.rates[:-1]).sum())
    return unattended_life(model.component, 3 * wearing or model.study.mission)
