"""A state's failure rate, from what the expert says of failures."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from elicitation.interviews.exposure import split_share, with_share
from elicitation.interviews.kinds import NAME, SENTENCE, Kind, about_input, bounded
from elicitation.interviews.lengths import Said, store
from elicitation.interviews.sheet import Input, Sheet, key_of
from elicitation.studies.edits import Edit
from elicitation.studies.hearing import forget_unread, mark_checked
from elicitation.studies.models import StateRow
from elicitation.studies.rows import StudyRows, read
from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.formatting import count, percent
from wearwise.numbers import parse_number
from wearwise.phrases import Offer, Unclear
from wearwise.phrases.measures import figure
from wearwise.phrases.proposals import RateProposal, propose_rate
from wearwise.phrases.reader import understood
from wearwise.phrases.relative import read_relative
from wearwise.phrases.rereading import ROUNDING, reread_rate, scaled
from wearwise.readback.ageing_sentences import mean_stay
from wearwise.readback.failure_counts import failures_among, fleet_named
from wearwise.readback.wording import describe_rate
from wearwise.text import quoted

RATES = ("failure_rate", "failure_rate_low", "failure_rate_high")


def failure_line(sheet: Sheet, state: StateRow) -> dict[str, Any]:
    clock, bound = sheet.clock, _rate(sheet.clock)
    words = sheet.field(
        state,
        "failure_words",
        "What the expert says",
        Kind(str, explain=lambda said: _reading(sheet.rows, state, said), on_calendar=True),
        write=lambda edit, said: take_statement(edit, state, said),
        guard=[read(state, key) for key in RATES],
        placeholder="e.g. about once in 30 years",
    )
    return {
        "id": key_of(state, "failures"),
        "row": state,
        "words": words,
        "rate": sheet.field(
            state,
            "failure_rate",
            "Failure rate",
            _rate(clock, takes_range=True),
            write=lambda edit, new: _take_rate_by_hand(edit, state, new),
        ),
        "consequence": lambda: _consequence(state, clock, mean_stay(sheet.draft, state.name)),
        "exposure": _exposure(sheet, state),
        "low": sheet.field(state, "failure_rate_low", "At the rarest", bound),
        "high": sheet.field(state, "failure_rate_high", "At the most frequent", bound),
        "source": sheet.field(state, "failure_source", "Source, if not the expert", SENTENCE),
        "has_details": any(read(state, key) for key in (*RATES[1:], "failure_source")),
    }


def _exposure(sheet: Sheet, state: StateRow) -> dict[str, Any] | None:
    """A count in a fleet is read as if every unit had been in this state throughout. Say so."""
    words = read(state, "failure_words") or ""
    readings = understood("rate", words, sheet.clock)
    if len(sheet.rows.states) < 2 or len(readings) != 1 or (readings[0].fleet or 0) < 2:
        return None

    def run(edit: Edit, share: str) -> None:
        with about_input("share"):
            take_statement(edit, state, with_share(words, share))

    share = Input("share", "If not, for what part of the time?", NAME, "e.g. 1 in 6, or 20 %")
    return {
        "units": count(readings[0].fleet or 0, "unit"),
        "action": sheet.action(
            key_of(state, "exposure"),
            "Allow for it",
            run,
            inputs=[share],
            subject=state.name,
            guard=words,
        ),
    }


def reread_rates(edit: Edit, before: Clock) -> int:
    """Make each rate mean on the draft's clock what was said under `before`. Counts the moves."""
    rows, moved = edit.rows, 0
    old = {state.pk: read(state, "failure_rate") for state in rows.states}
    for state in rows.states:
        rate, words = old[state.pk], read(state, "failure_words")
        if not (rate and words) or read(state, "failure_source"):
            continue
        new = reread_rate(rate, words, before, rows.clock)
        with suppress(InputError):
            statement, share = split_share(words)
            if statement != words:
                new = scaled(reread_rate(rate * share, statement, before, rows.clock), 1 / share)
                mark_checked(edit, words, new)
            elif (compared := _comparison(rows, state, words)) and old[compared[0].pk]:
                new = scaled(rate, read(compared[0], "failure_rate") / old[compared[0].pk])
                mark_checked(edit, words, new)
        if new != rate:
            for key in RATES[1:]:
                if bound := read(state, key):
                    edit.set(state, [key], scaled(bound, new / rate))
            edit.set(state, ["failure_rate"], new)
            moved += 1
    return moved


def _rate(clock: Clock, takes_range: bool = False) -> Kind:
    """Typed as a number or as a statement."""

    def parse(text: str) -> float:
        try:
            value = parse_number(text)
        except InputError:
            proposal = propose_rate(text, clock)
        else:
            if clock.kind == "operations" and value >= 1:
                raise InputError("A probability per operation must be below 1.")
            return bounded(value, minimum=0)
        if not takes_range and None not in (proposal.low, proposal.high):
            ends = (end for end in (proposal.low, proposal.high) if end is not None)
            offers = [Offer(describe_rate(end, clock), figure(end)) for end in ends]
            raise Unclear(f"{quoted(text)} is a range. Which end is this?", offers)
        return _said(proposal) if takes_range else bounded(proposal.rate, minimum=0)

    return Kind(
        parse,
        lambda rate: f"{rate:.5g}",
        unit="per h" if clock.kind == "time" else "per operation",
        explain=lambda rate: describe_rate(rate, clock).partition(" (")[0].capitalize(),
        on_calendar=True,
    )


def _said(proposal: RateProposal) -> Said:
    rate = Said(bounded(proposal.rate, minimum=0))
    if (proposal.low, proposal.high) != (None, None):
        rate.bounds = proposal.low, proposal.high
    return rate


def take_statement(edit: Edit, state: StateRow, words: str | None) -> None:
    """Store the words with the rate that they give. Clearing them leaves the rate."""
    edit.set(state, ["failure_words"], words)
    if words is None:
        return
    proposal = _propose(edit.rows, state, words)
    _take_rate(edit, state, _said(proposal))
    if not understood("rate", words, edit.rows.clock):  # a comparison, or a part of the time
        mark_checked(edit, words, proposal.rate)
    rate = describe_rate(proposal.rate, edit.rows.clock)
    edit.record(f"Failure rate ({state.name}): {rate}, from “{words}”")


def _propose(rows: StudyRows, state: StateRow, words: str) -> RateProposal:
    statement, share = split_share(words)
    if statement != words:
        return _within_share(propose_rate(statement, rows.clock), share, rows.clock)
    compared = _comparison(rows, state, words)
    if compared is None:
        return propose_rate(words, rows.clock)
    other, factor = compared
    if (base := read(other, "failure_rate")) is None:
        raise Unclear(f"{quoted(other.name)} has no failure rate yet to compare with.", form="rate")
    rate, low, high = (scaled(read(other, key) or 0, factor) for key in RATES)
    how = "As often" if factor == 1 else f"{figure(factor)} times as often"
    reading = f"{how} as in “{other.name}”: {describe_rate(base * factor, rows.clock)}."
    return RateProposal(rate, low or None, high or None, reading)


def _within_share(whole: RateProposal, share: float, clock: Clock) -> RateProposal:
    """The same failures, in the part of the time that was spent in the state."""
    rate = scaled(whole.rate, 1 / share)
    if clock.kind == "operations" and rate >= 1:
        raise InputError("That is a failure at every operation. The probability must be below 1.")
    low, high = (end and scaled(end, 1 / share) for end in (whole.low, whole.high))
    told = describe_rate(rate, clock).partition(" (")[0]
    reading = f"In the {percent(share, 2)} of the time spent in this state, it fails {told}."
    return replace(whole, rate=rate, low=low, high=high, reading=reading)


def _comparison(rows: StudyRows, state: StateRow, words: str) -> tuple[StateRow, float] | None:
    """The state that words such as "twice as often" refer to, and the factor."""
    others = {other.name: other for other in rows.states if other != state}
    relative = read_relative(words, rows.clock, list(others), "rate")
    if relative is None:
        return None
    if relative.reference:
        return others[relative.reference], relative.factor
    if state == rows.states[0]:
        raise Unclear("There is no state before this one to compare with.", form="rate")
    index = 0 if relative.points_to == "new" else rows.states.index(state) - 1
    return rows.states[index], relative.factor


def _take_rate_by_hand(edit: Edit, state: StateRow, rate: float | None) -> None:
    """Words beside it that could not be read become the note on this rate."""
    if rate is not None and (unread := forget_unread(edit, key_of(state, "failure_words"))):
        edit.set(state, ["failure_words"], unread.text)
    _take_rate(edit, state, rate)
    if rate is not None and (words := read(state, "failure_words")):
        mark_checked(edit, words, rate)


def _take_rate(edit: Edit, state: StateRow, rate: float | None) -> None:
    if read(state, "failure_rate") not in (None, rate):
        edit.set(state, ["failure_source"], None)  # which vouched for the old rate
    store(edit, state, ["failure_rate"], rate, keeps_words=False)


def _reading(rows: StudyRows, state: StateRow, words: str) -> str:
    try:
        proposal = _propose(rows, state, words)
    except InputError:
        return "Kept as a note. No rate was read from these words."
    rate = read(state, "failure_rate")
    if rate is not None and abs(rate - proposal.rate) <= ROUNDING * rate:
        return proposal.reading
    said = describe_rate(proposal.rate, rows.clock).partition(" (")[0]
    return f"The rate beside this differs from these words, which read as {said}."


def _consequence(state: StateRow, clock: Clock, stay: float | None) -> str:
    rate, words = read(state, "failure_rate"), read(state, "failure_words") or ""
    readings = understood("rate", words, clock)
    fleet = readings[0].fleet if readings else fleet_named(words)
    return "" if rate is None else failures_among(rate, clock, fleet, stay)
