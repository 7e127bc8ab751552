"""The work of learning: fit with and without the expert, find intervals, and compare the advice."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from wearwise.advice.planning import advice_plan
from wearwise.errors import InputError
from wearwise.inspections import UnitRecord
from wearwise.inspections.records import EVENTS
from wearwise.learning import checking
from wearwise.learning.comparing import experts_times, states_learnt
from wearwise.learning.fitting import Fit, Problem
from wearwise.learning.intervals import interval
from wearwise.learning.kernel import Grid
from wearwise.learning.likelihood import Likelihood, histories_of
from wearwise.learning.notes import notes_on, source_of
from wearwise.learning.pace import correlation_in
from wearwise.learning.prior import prior_of
from wearwise.learning.results import AdviceChange, Learning
from wearwise.learning.screening import odd_spells, without
from wearwise.learning.shares import shares_by_age
from wearwise.learning.spells import Cutter, Improvements
from wearwise.learning.updating import updated
from wearwise.learning.wear import LEAST_SPREAD, MOST_SPREAD, Setting, Wear
from wearwise.plans import Plan, Round, part_of, run_plan
from wearwise.study import parse_study, to_document
from wearwise.study.schema import Study
from wearwise.text import quoted

_SCREENS = 3
"""How often odd spells are sought, since the worst of them can hide the others."""


@dataclass(frozen=True, kw_only=True)
class LearningOptions:
    """How to learn."""

    records_alone: bool = False
    """Leave the expert's answers out, and give the maximum likelihood."""
    spread: float | None = None
    """Fix every spread at this."""
    improvements: Improvements = "judge"
    """What to assume of a finding that is better than the last, with no repair between."""
    ignore_failures: bool | None = None
    """Failures are not all recorded, so the failure rates stay as the expert gave them.

    By default that holds if no failure or replacement is recorded, except for records alone.
    """
    keep_odd: bool = False
    """Keep histories that are next to impossible beside the rest."""
    check: bool = False
    """Check the forecasts on units that are left out of the fit."""
    advice: bool = False
    """Work out the advice before and after the update."""


def learn(
    study: Study,
    records: Sequence[UnitRecord],
    options: LearningOptions | None = None,
    *,
    groups: Mapping[str, str] | None = None,
    threads: int | None = None,
) -> Learning:
    """What the records say of the study's mean times, spreads and failure rates.

    Give all the records, old and new. `groups` names the fleet's group of each unit that has one.
    """
    return run_plan(learning_plan(study, records, options, groups), threads)


def learning_plan(
    study: Study,
    records: Sequence[UnitRecord],
    options: LearningOptions | None = None,
    groups: Mapping[str, str] | None = None,
) -> Plan[Learning]:
    """The plan behind `learn`."""
    options = options or LearningOptions()
    _refuse_nonsense(study, records, options)
    unrecorded = options.ignore_failures
    if unrecorded is None:
        renewed = any(record.event in ("failure", "replacement") for record in records)
        unrecorded = bool(records) and not (renewed or options.records_alone)
    setting = Setting(study, steady=options.spread is not None)
    cutter, prior = Cutter(setting, options.improvements), prior_of(setting)
    histories, counts = histories_of(cutter, records, groups, unrecorded)
    known: dict[str, Any] = {
        "counts": counts,
        "pooled": study.pool is not None,
        "records_alone": options.records_alone,
        "fixed_spread": options.spread,
        "ignores_failures": unrecorded,
        "notes": notes_on(setting, records, counts, options.records_alone, unrecorded),
    }
    if not histories:
        states = states_learnt(study, records, prior, [], [], options.records_alone)
        return Learning(states=states, log_likelihood=0, document=to_document(study), **known)
    priors, known["odd"] = [None] if options.records_alone else [None, prior], []
    screens = 0 if options.keep_odd or options.spread else _SCREENS
    for attempt in range(screens + 1):
        likelihood = Likelihood(cutter, histories)
        problems = [Problem(likelihood, each, options.spread, unrecorded) for each in priors]
        pieces = [partial(_solve, each, attempt < screens) for each in problems]
        solved = yield Round("Fitting the records", pieces, 0 if attempt else 0.15)
        rest, odd = without(study, histories, solved[0]["odd"])
        if not (odd and rest):
            break
        histories, known["odd"] = rest, known["odd"] + odd
    fits = [Fit(*each["fit"]) for each in solved]
    numbers = range(2 * problems[0].stays if unrecorded else len(prior.said))
    ends = [
        partial(interval, p, f, n) for p, f in zip(problems, fits, strict=True) for n in numbers
    ]
    ranges = yield Round("Finding the intervals", ends, 0.3)
    wear = problems[-1].wear(fits[-1].logs)
    stays = len(wear.times)
    expert = Wear(*np.split(np.exp(prior.logs[0]), [stays, 2 * stays]))
    [compared] = yield Round(
        "Comparing by age", [partial(_compare, problems[-1], expert, wear)], 0.05
    )
    alone, both = ranges[: len(numbers)], ranges[-len(numbers) :]
    states = states_learnt(study, records, prior, alone, both, options.records_alone)
    known["experts"] = experts_times(study, states)
    document = updated(setting, prior, states, compared["correlation"], source_of(counts))
    if options.check and len(histories) >= checking.FOLDS:
        sample = problems[-1].on(likelihood.sample(checking.MOST_SPELLS))
        check = partial(checking.check_fold, sample, fits[-1], expert)
        label = "Checking forecasts on units left out"
        folds = yield Round(label, [partial(check, fold) for fold in range(checking.FOLDS)], 0.15)
        known["check"] = checking.check_from(sample.likelihood, folds)
    learning = Learning(states=states, document=document, **compared, **known)
    if not options.advice:
        return learning
    try:
        change = yield from _advice_change(study, parse_study(document))
    except InputError as error:
        note = f"The advice could not be worked out. {error}"
        return learning.model_copy(update={"notes": [*learning.notes, note]})
    return learning.model_copy(update={"advice": change})


def _refuse_nonsense(study: Study, records: Sequence[UnitRecord], options: LearningOptions) -> None:
    if options.spread is not None and not LEAST_SPREAD <= options.spread <= MOST_SPREAD:
        raise InputError(f"A fixed spread must be from {LEAST_SPREAD:g} to {MOST_SPREAD:g}.")
    states = {None, *range(len(study.states))}
    for record in records:
        if record.state not in states or record.event not in EVENTS or not 0 <= record.time < 1e15:
            raise InputError(
                f"A record of {quoted(record.unit)} has an impossible time, event or state: "
                f"{record.time:g}, {quoted(record.event)}, {record.state}."
            )


def _solve(problem: Problem, screen: bool) -> dict[str, Any]:
    fit = problem.solve()
    screen = screen and problem.prior is None
    return {
        "fit": list(fit),
        "odd": odd_spells(problem.likelihood, problem.wear(fit.logs)) if screen else [],
    }


def _compare(problem: Problem, expert: Wear, wear: Wear) -> dict[str, Any]:
    likelihood = problem.likelihood
    # Under a spread that does not suit the records, a correlation would only make up for it.
    correlation = 0.0 if problem.spread else correlation_in(likelihood, wear)
    steps, fewest, most = likelihood.grid(wear)
    shares = shares_by_age(likelihood, expert, wear, correlation)
    return {
        "log_likelihood": likelihood(wear, Grid(steps / 4, 4 * fewest, 4 * most)),
        "correlation": correlation,
        "shares": shares and shares.model_dump(mode="json"),
    }


def _advice_change(study: Study, learnt: Study) -> Plan[AdviceChange]:
    before = yield from part_of(advice_plan(study), 0.17, "Advising as the study stands")
    after = before
    if learnt != study:
        after = yield from part_of(advice_plan(learnt), 0.17, "Advising with the records")
    keeping = after.at(before.interval)
    tried = math.isclose(keeping.interval or 0, before.interval or 0)
    return AdviceChange(
        before=before.interval,
        after=after.interval,
        headline_before=before.headline,
        headline_after=after.headline,
        objective=after.objective,
        believed=before.at(before.interval),
        keeping=keeping if tried else None,
        changing=after.at(after.interval),
    )
