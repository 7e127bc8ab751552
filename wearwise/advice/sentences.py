"""The advice in words."""

from itertools import repeat

from wearwise.advice.figures import is_lost_function_free
from wearwise.advice.policies import Candidate, at_age, experts_policy
from wearwise.advice.results import LimitStanding, Outlook
from wearwise.formatting import count, every, listing, number
from wearwise.montecarlo.optimum import without_inspections
from wearwise.montecarlo.results import OTHER_OBJECTIVE
from wearwise.study.schema import Objective, Study

NOUNS: dict[Objective, str] = {"cost": "cost", "unavailability": "downtime"}
FAILURES_RISE = "Failures are expected to rise"
AT_THE_EDGE = (
    "The advice is the shortest interval tried, so a shorter one, or monitoring all the time, may "
    "be better still. Check that an inspection’s duration and cost are complete."
)
_LOST_FOR_FREE = (
    "Failures are hidden, but the time spent failed has no price and no limit. By cost alone it "
    "would never pay to test, so the advice is for the least downtime. To weigh the cost, give "
    "the price of an hour without the function, or the highest unavailability allowed."
)
_LEFT_HIDDEN = (
    "With no tests, a failure stays hidden. If this protects people, the environment or other "
    "equipment, do not follow this advice: give the highest unavailability allowed, or a price "
    "of downtime that covers what it protects against."
)
_MAY_BREAK = "The limit is met on average, but not for certain"
OF_THE_DECISION = (FAILURES_RISE, _MAY_BREAK, AT_THE_EDGE, _LOST_FOR_FREE, _LEFT_HIDDEN)
"""How the cautions begin that depend on the choice, and so on the price of downtime."""
_MORE_FAILURES = 1.1
_SAFE_CHANCE = 0.85
_VERBS = {"none": "doing nothing", "repair": "repairing", "replace": "replacing"}


def instruction(study: Study, interval: float | None, keeps_today: bool = False) -> str:
    """What to do at this interval under the study's policy, without a full stop."""
    age = study.replace_at_age
    if interval is None:
        task = "tests" if study.hidden_failures else "inspections"
        if age:
            return f"Replace {at_age(age, study)}, with no {task}"
        return "Testing does not pay at this price" if study.hidden_failures else "Run to failure"
    verb = "test" if study.hidden_failures else "inspect"
    opening = f"Keep {verb}ing" if keeps_today else verb.capitalize()
    also = f", and replace {at_age(age, study)}" if age else ""
    return f"{opening} {every(interval, study.clock)}{also}"


def headline_of(study: Study, interval: float | None, keeps_today: bool) -> str:
    """The instruction without its working hours, such as "Inspect every 2 years"."""
    before, _, rest = instruction(study, interval, keeps_today).partition(" (")
    return before + rest.partition(")")[2]


def sentence_of(
    study: Study,
    objective: Objective,
    advised: Outlook,
    baseline: Outlook,
    keeps_today: bool,
    limit: LimitStanding | None,
) -> str:
    """The instruction with its reason.

    `baseline` is today's interval or, with none known, having no inspections.
    """
    what, noun = instruction(study, advised.interval, keeps_today), NOUNS[objective]
    against = "today’s interval" if baseline.interval else without_inspections(study)
    saving = _saving(advised, baseline, objective)
    if limit and not limit.met:
        return f"{what}: that comes about as close to the limit as any, but no interval meets it."
    if limit and limit.binds:
        sentence = f"{what}: no interval that meets the limit is clearly cheaper."
        if baseline.interval and not baseline.meets_limit:
            return f"{sentence} Today’s interval does not meet it."
        if saving <= 1 or not baseline.meets_limit:
            return sentence
        return f"{sentence} Against {against}, that should lower the {noun} by {saving} %."
    if keeps_today:
        return f"{what}: no other interval lowers the {noun} enough to be worth a change."
    if advised.interval is None:
        sentence = f"{what}: no inspection interval clearly lowers the {noun}."
        if saving > 0:
            sentence += f" Against {against}, that should lower it by {saving} %."
        until = " until the replacement" if study.replace_at_age else ""
        return sentence + (f" A failure then stays hidden{until}." if study.hidden_failures else "")
    if baseline.interval and not baseline.meets_limit:
        return f"{what}. Today’s interval does not meet the limit."
    if saving > 1:
        return f"{what}. Against {against}, that should lower the {noun} by {saving} %."
    other = OTHER_OBJECTIVE[objective]
    sentence = f"{what}. Against {against}, the {noun} stays about the same"
    saving = _saving(advised, baseline, other)
    return sentence + (
        f", and the {NOUNS[other]} should fall by {saving} %." if saving > 0 else "."
    )


def chances(share: float) -> str:
    """Such as "about 6 chances in 10"."""
    tenths = round(10 * share)
    if tenths in (0, 10):
        return "more than 9 chances in 10" if tenths else "less than 1 chance in 10"
    return f"about {count(tenths, 'chance')} in 10"


def limit_caution(limit: LimitStanding | None) -> list[str]:
    """A warning where a limit that is met on average may well be broken."""
    if not (limit and limit.met and limit.chance < _SAFE_CHANCE):
        return []
    return [
        f"{_MAY_BREAK}: the true figure has "
        f"{chances(1 - limit.chance)} of being above it. For a margin, give a "
        "stricter limit."
    ]


def hidden_cautions(study: Study, advised: Outlook) -> list[str]:
    """Warnings that keep a protective device from being left untested in silence."""
    cautions = [_LOST_FOR_FREE] if is_lost_function_free(study) else []
    if study.hidden_failures and advised.interval is None and not study.max_unavailability:
        cautions.append(_LEFT_HIDDEN)
    return cautions


def failures_caution(study: Study, advised: Outlook, baseline: Outlook) -> list[str]:
    """A warning where the advice brings clearly more failures than what it replaces."""
    more, before = advised.failures_a_year.expected, baseline.failures_a_year.expected
    # What stands failed cannot fail again, so finding failures sooner brings more of them.
    found_sooner = study.hidden_failures and _saving(advised, baseline, "unavailability") > 0
    if more <= _MORE_FAILURES * before or found_sooner:
        return []
    return [
        f"{FAILURES_RISE}, from {number(before, 2)} to {number(more, 2)} a year. The "
        "advice weighs only their cost and downtime, not safety or the law."
    ]


def better_sentence(
    study: Study, objective: Objective, advised: Outlook, better: Outlook, policy: Candidate
) -> str:
    """What another policy would change, and what that would bring."""
    other = OTHER_OBJECTIVE[objective]
    effect = "would meet the limit"
    if advised.meets_limit:
        effect = f"could lower the {NOUNS[objective]} by {_saving(better, advised, objective)} %"
        if (price := -_saving(better, advised, other)) > 0:
            effect += f", for {price} % more {NOUNS[other]}"
    change = _change(study, policy) or "another policy"
    return f"{change[0].upper()}{change[1:]} {effect}: ask the expert whether that can be done."


def _change(study: Study, policy: Candidate) -> str:
    own = experts_policy(study)
    age = f"replacing it {at_age(policy.age, study)}" if policy.age else "dropping the age limit"
    if policy.by_age:
        return f"{age}, with no {'tests' if study.hidden_failures else 'inspections'},"
    sooner, later = "inspecting sooner once wear is seen", "leaving a new component longer"
    changes = {
        "most_repairs": "changing the number of repairs before a replacement",
        "factors": sooner if not own.factors else "changing the wait once wear is seen",
        "first_factor": later if not own.first_factor else "changing a new component’s wait",
        "age": age,
    }
    if "repair" not in policy.actions:
        del changes["most_repairs"]
    waits = zip(own.factors, policy.factors or repeat(1), policy.actions, strict=False)
    if own.factors and all(old == new or action == "replace" for old, new, action in waits):
        del changes["factors"]
    others = [text for key, text in changes.items() if getattr(policy, key) != getattr(own, key)]
    return listing([*_new_actions(study, policy), *others])


def _new_actions(study: Study, policy: Candidate) -> list[str]:
    """Such as "replacing when “Worn”", for each action that a state does not have today."""
    states: dict[str, list[str]] = {}
    for state, action in zip(study.states, policy.actions, strict=True):
        if action != state.action:
            states.setdefault(action, []).append(f"“{state.name}”")
    return [f"{_VERBS[action]} when {listing(names, 'or')}" for action, names in states.items()]


def _saving(outlook: Outlook, baseline: Outlook, objective: Objective) -> int:
    """In whole per cent."""
    base = baseline.burden(objective).expected
    return round(100 * (1 - outlook.burden(objective).expected / base)) if base else 0
