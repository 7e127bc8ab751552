"""What was learnt, in sentences."""

import math
from collections.abc import Iterator

from wearwise.formatting import TimeUnit, count, listing, money, number, quantity, time_unit
from wearwise.learning.results import Comparison, ExpertsTimes, Learning, Range, StateLearnt
from wearwise.report.advice.words import choice_name
from wearwise.study.schema import Study
from wearwise.text import quoted

VERDICTS = {"agree": "They agree", "conflict": "They conflict", "too_few": "Too few to tell"}
_LOWERED, _MANY_GUESSED, _MOST_NAMED = 0.9, 0.1, 5
_FATES = {"agree": "borne out", "conflict": "not borne out", "too_few": "too few records to tell"}
_NOUNS = {"time": "time", "spread": "spread", "failure_rate": "failure rate"}


def comparisons(learning: Learning) -> Iterator[tuple[str, StateLearnt, Comparison]]:
    """Each number that was free to move: its key, its state and what is said of it."""
    held = {"spread": learning.fixed_spread, "failure_rate": learning.ignores_failures}
    for key in _NOUNS:
        for state in learning.states:
            if (own := getattr(state, key)) and not held.get(key):
                yield key, state, own


def source_name(learning: Learning) -> str:
    return "the pool of experts" if learning.pooled else "the expert"


def unit_for(time: Comparison, study: Study) -> TimeUnit:
    """One unit for all that is said of a time."""
    return time_unit(
        2 * min(each.value for each in (time.expert, time.both) if each.value), study.clock
    )


def span(ends: Range, size: float = 1, figures: int = 0) -> str:
    """A 90 % interval in multiples of `size`: "2.1 to 2.4", "over 3" or "under 0.02"."""
    if ends.high is None:
        return f"over {number(ends.low / size, 2)}" if ends.low else "nothing"
    if not ends.low:
        return f"under {number(ends.high / size, 2)}" if ends.high else "0"
    low, high = (_rounded(end, ends, size, figures) for end in (ends.low, ends.high))
    return low if low == high else f"{low} to {high}"


def estimate(ends: Range, size: float = 1, figures: int = 0) -> str:
    """The value with its interval: "2.2 (2.1 to 2.4)"."""
    interval = span(ends, size, figures)
    if ends.value is None:
        return "–" if interval == "nothing" else interval
    value = _rounded(ends.value, ends, size, figures)
    return value if interval in (value, "nothing") else f"{value} ({interval})"


def _rounded(value: float, ends: Range, size: float, figures: int) -> str:
    """The numbers of a narrow interval have a third figure, and the same decimals."""
    if figures or not (ends.low and ends.high and ends.low < ends.high < 1.1 * ends.low):
        return number(value / size, figures or 2)
    decimals = 2 - math.floor(math.log10(ends.high / size))
    return f"{value / size:,.{decimals}f}" if 0 < decimals < 7 else number(value / size, 3)


def time_sentences(study: Study, learning: Learning) -> list[str]:
    """For each state: what the expert said of its mean time, what the records say, and both."""
    inspections = learning.counts.inspections
    says = f"{count(inspections, 'inspection')} {'says' if inspections == 1 else 'say'}"
    sentences = []
    for state in learning.states:
        if not (time := state.time):
            continue
        name, size = unit_for(time, study)
        text = f"Time in {quoted(state.name)}: {source_name(learning)} said "
        text += f"{span(time.expert, size)} {name}; "
        text += f"{says if inspections else 'the records say'} {span(time.records, size)}"
        if not learning.records_alone and time.both != time.expert:
            text += f"; together, {span(time.both, size)}"
        sentences.append(f"{text}.")
    return sentences + [_experts_sentence(study, learning, each) for each in learning.experts]


def _experts_sentence(study: Study, learning: Learning, expert: ExpertsTimes) -> str:
    parts = []
    for state, said, verdict in zip(learning.states, expert.times, expert.verdicts, strict=False):
        if state.time:
            name, size = unit_for(state.time, study)
            parts.append(f"{span(said, size)} {name} in {quoted(state.name)} ({_FATES[verdict]})")
    return f"{expert.name} said {listing(parts)}."


def conflict_sentence(learning: Learning) -> str:
    """Empty if there is no conflict."""
    named = _named(learning, "conflict")
    return named and f"The records conflict with {source_name(learning)} on {named}."


def verdict_sentences(learning: Learning) -> list[str]:
    if not learning.counts.spells:
        return ["The records are too few to tell anything: no component is followed over time."]
    few = _named(learning, "too_few")
    if not (conflict_sentence(learning) or _named(learning, "agree")):
        return [f"The records are too few to tell whether {source_name(learning)} is right."]
    first = conflict_sentence(learning)
    first = first or f"The records agree with {source_name(learning)} wherever they tell."
    return [first, *[f"They say too little about {few}."] * bool(few)]


def cautions_of(learning: Learning) -> list[str]:
    """What should be known before the update is adopted."""
    counts, odd, cautions = learning.counts, learning.odd, [failures_doubt(learning)]
    if odd:
        histories = count(len(odd), "history", "histories")
        more = f"; and {len(odd) - _MOST_NAMED:,} more" * (len(odd) > _MOST_NAMED)
        cautions.append(
            f"Left out {histories} as next to impossible beside the rest. Look for a mistyped "
            f"time or state. {'; '.join(odd[:_MOST_NAMED])}{more}."
        )
    if counts.unrecorded_repairs > max(_MANY_GUESSED * counts.spells, 2):
        cautions.append(
            f"{counts.unrecorded_repairs:,} repairs or replacements had to be guessed from the "
            "findings. Renewals that leave no trace make the times too long, which the intervals "
            "do not allow for. Add the installations, replacements and failures to the records."
        )
    return list(filter(None, cautions))


def failures_doubt(learning: Learning) -> str:
    """A warning if records without a failure lower the failure rates. Otherwise empty."""
    rates = (own for key, _, own in comparisons(learning) if key == "failure_rate")
    lowered = any((own.both.value or 0) < _LOWERED * (own.expert.value or 0) for own in rates)
    if learning.counts.failures or learning.records_alone or not lowered:
        return ""
    return (
        "The records hold no failure, which lowers the failure rates. That is wrong if failures "
        "happened and were not recorded."
    )


def _named(learning: Learning, verdict: str) -> str:
    states: dict[str, list[str]] = {}
    for key, state, own in comparisons(learning):
        if own.verdict == verdict:
            states.setdefault(key, []).append(quoted(state.name))
    parts = [
        f"every {_NOUNS[key]}"
        if len(names) == len(learning.states) - (key != "failure_rate") > 2
        else f"the {_NOUNS[key]} in {listing(names)}"
        for key, names in states.items()
    ]
    return ", ".join([*parts[:-1], f"and {parts[-1]}"] if parts[1:] else parts)


def advice_sentences(study: Study, learning: Learning) -> list[str]:
    """Whether the advice changes, and what that is worth. Empty if it was not worked out."""
    change = learning.advice
    if change is None:
        return []

    def yearly(amount: float) -> str:
        if change.objective == "cost":
            return f"{money(amount, study.currency, 2)} a year"
        return f"{quantity(amount, 'h', 2)} of downtime a year"

    before, after = (
        _lower(choice_name(each, study.clock)) for each in (change.before, change.after)
    )
    believed, changing = (
        each.burden(change.objective).expected for each in (change.believed, change.changing)
    )
    if change.before == change.after:
        worth = f"For each unit, expect {yearly(changing)}, and not {yearly(believed)} as before."
        return [f"The advice stays: {after}.", *[worth] * (yearly(changing) != yearly(believed))]
    sentences = [
        f"The advice changes from {before} to {after}.",
        f"For each unit, expect {yearly(changing)}.",
    ]
    if change.keeping:
        keeping = yearly(change.keeping.burden(change.objective).expected)
        promised = f", and not {yearly(believed)} as it promised" * (keeping != yearly(believed))
        sentences.append(f"The earlier advice would bring {keeping}{promised}.")
    return sentences


def _lower(text: str) -> str:
    return text[:1].lower() + text[1:]


def pace_sentence(learning: Learning) -> str:
    """On whether a component that is quick through one state is quick through the next."""
    if len(learning.states) < 3 or not learning.counts.spells or learning.fixed_spread:
        return ""
    if learning.correlation:
        return (
            "A component that is quick through one state is quick through the next (a correlation "
            f"of {learning.correlation:g}). Once adopted, each unit’s forecast allows for that. "
            "The advice on the interval does not."
        )
    return (
        "The records do not show that a component which is quick through one state is quick "
        "through the next, so a unit’s forecast does not allow for that."
    )
