"""Spells that are next to impossible beside the rest, as a mistyped year makes them.

One such spell would widen every spread. A spell is odd if a far quicker, slower or vaguer model
makes it so much likelier that chance would do so in one fleet of a thousand at most.
"""

import math

import numpy as np

from wearwise.formatting import calendar_time, clock_time
from wearwise.learning.likelihood import History, Likelihood
from wearwise.learning.spells import Spell
from wearwise.learning.wear import Wear
from wearwise.study.schema import Study
from wearwise.text import quoted

_STRETCHES = (0.1, 1, 10)
_FLEETS = 1000
# More than this are no slips, but wear that the model does not suit.
_MOST_ODD, _MOST_ODD_SHARE = 3, 0.02


def odd_spells(likelihood: Likelihood, wear: Wear) -> list[int]:
    """Their places among all the histories' spells. `wear` is the fit to the records alone."""
    vaguer = (
        Wear(wear.times * stretch, wear.spreads.clip(min=1), wear.rates / max(stretch, 1))
        for stretch in _STRETCHES
    )
    own, *others = (likelihood.by_spell(each, likelihood.grid(each)) for each in (wear, *vaguer))
    gains = np.max(others, axis=0) - own
    odd = np.flatnonzero(gains > math.log(_FLEETS * len(_STRETCHES) * len(own)))
    return odd.tolist() if len(odd) <= max(_MOST_ODD, _MOST_ODD_SHARE * len(own)) else []


def without(
    study: Study, histories: list[History], odd: list[int]
) -> tuple[list[History], list[str]]:
    """The histories without those spells, and each of them in words."""
    kept, told, place, doomed = [], [], 0, set(odd)
    for history in histories:
        own = dict(enumerate(history.spells, place))
        told += [_story(study, history.unit, own[n]) for n in own if n in doomed]
        if spells := [own[n] for n in own if n not in doomed]:
            kept.append(history._replace(spells=spells))
        place += len(own)
    return kept, told


def _story(study: Study, unit: str, spell: Spell) -> str:
    """Such as "“P-37”: new, Good after 19 years, failed after 20 years"."""
    clock, origin = study.clock, spell.points[0][0]
    length = clock_time if clock.kind == "operations" else calendar_time
    steps, last = ["new"] * spell.is_new, None
    for time, _, _, finding, _ in spell.points:
        is_end = time == spell.points[-1][0]
        if finding >= 0 and (finding != last or is_end):
            what, last = study.states[finding].name, finding
        elif finding < 0 and is_end:
            what = "failed" if spell.failed else "in service"
        else:
            continue
        steps.append(what + (f" after {length(time - origin, clock)}" if time > origin else ""))
    return f"{quoted(unit)}: {', '.join(steps[:6])}"
