"""A state's failure rate, from what the expert says of failures."""

from typing import Any

from elicitation.interviews.kinds import SENTENCE, Kind, bounded
from elicitation.interviews.sheet import Sheet, key_of
from elicitation.studies.edits import Edit
from elicitation.studies.models import StateRow
from elicitation.studies.rows import read
from wearwise.errors import InputError
from wearwise.phrases.proposals import propose_rate
from wearwise.phrases.rereading import reread_rate, scaled
from wearwise.readback.wording import describe_rate
from wearwise.study.schema import Clock

RATES = ("failure_rate", "failure_rate_low", "failure_rate_high")


def failure_line(sheet: Sheet, state: StateRow) -> dict[str, Any]:
    clock, rate = sheet.clock, _rate(sheet.clock)
    return {
        "id": key_of(state, "failures"),
        "row": state,
        "words": sheet.field(
            state,
            "failure_words",
            "What the expert says",
            Kind(str, explain=lambda words: _reading(words, read(state, "failure_rate"), clock)),
            write=lambda edit, words: _take_statement(edit, state, words),
            guard=[read(state, key) for key in RATES],
            placeholder="e.g. about once in 30 years",
        ),
        "rate": sheet.field(
            state,
            "failure_rate",
            "Failure rate",
            rate,
            write=lambda edit, new: _take_rate(edit, state, new),
        ),
        "low": sheet.field(state, "failure_rate_low", "At the rarest", rate),
        "high": sheet.field(state, "failure_rate_high", "At the most frequent", rate),
        "source": sheet.field(state, "failure_source", "Source, if not the expert", SENTENCE),
        "has_details": any(read(state, key) for key in (*RATES[1:], "failure_source")),
    }


def reread_rates(edit: Edit, before: Clock) -> int:
    """Make each rate mean on the draft's clock what was said under `before`. Counts the moves."""
    moved = 0
    for state in edit.rows.states:
        rate, words = read(state, "failure_rate"), read(state, "failure_words")
        if not (rate and words) or read(state, "failure_source"):
            continue
        if (new := reread_rate(rate, words, before, edit.rows.clock)) != rate:
            for key in RATES[1:]:
                if bound := read(state, key):
                    edit.set(state, [key], scaled(bound, new / rate))
            edit.set(state, ["failure_rate"], new)
            moved += 1
    return moved


def _rate(clock: Clock) -> Kind:
    """Typed as a number or as a statement."""
    return Kind(
        lambda text: bounded(propose_rate(text, clock).rate, minimum=0),
        lambda rate: f"{rate:.5g}",
        unit="per h" if clock.kind == "time" else "per operation",
        explain=lambda rate: describe_rate(rate, clock).partition(" (")[0].capitalize(),
    )


def _take_statement(edit: Edit, state: StateRow, words: str | None) -> None:
    """The words are kept for the record even if no rate can be read from them."""
    edit.set(state, ["failure_words"], words)
    try:
        proposal = propose_rate(words or "", edit.rows.clock)
    except InputError:
        return
    _take_rate(edit, state, proposal.rate)
    if proposal.low is not None or proposal.high is not None:
        edit.set(state, ["failure_rate_low"], proposal.low)
        edit.set(state, ["failure_rate_high"], proposal.high)
    rate = describe_rate(proposal.rate, edit.rows.clock)
    edit.record(f"Failure rate ({state.name}): {rate}, from “{words}”")


def _take_rate(edit: Edit, state: StateRow, rate: float | None) -> None:
    if read(state, "failure_rate") not in (None, rate):
        edit.set(state, ["failure_source"], None)  # which vouched for the old rate
    edit.set(state, ["failure_rate"], rate)


def _reading(words: str, rate: float | None, clock: Clock) -> str:
    try:
        proposal = propose_rate(words, clock)
    except InputError as error:
        return f"Noted, but no rate was read from it. {error}"
    return (
        proposal.reading if proposal.rate == rate else "The rate was changed after this was said."
    )
