"""What had to be assumed in learning, in sentences."""

from collections.abc import Iterator, Sequence

from wearwise.advice.doubt import learnt_time_factor
from wearwise.formatting import count, listing, percent
from wearwise.inspections import UnitRecord
from wearwise.inspections.readings import improved_readings
from wearwise.learning.results import Counts
from wearwise.learning.wear import Setting
from wearwise.study.processes import ConstantProcess, FleetProcess
from wearwise.study.schema import Study
from wearwise.text import quoted


def source_of(counts: Counts) -> str:
    """Such as "212 records of 40 units"."""
    return f"{count(counts.records, 'record')} of {count(counts.units, 'unit')}"


def notes_on(
    setting: Setting,
    records: Sequence[UnitRecord],
    counts: Counts,
    records_alone: bool,
    ignores_failures: bool,
) -> list[str]:
    study = setting.study
    notes = [*_on_records(counts), improved_readings(study, records), *_on_model(setting, counts)]
    if ignores_failures:
        notes.insert(0, "Failures were taken as unrecorded, so the expert’s failure rates stay.")
    return list(filter(None, [*notes, *(() if records_alone else _on_prior(study))]))


def _on_records(counts: Counts) -> Iterator[str]:
    if improved := counts.misreadings + counts.unrecorded_repairs:
        taken = [
            f"{number:,} as {singular if number == 1 else plural}"
            for number, singular, plural in (
                (counts.misreadings, "a misreading", "misreadings"),
                (counts.unrecorded_repairs, "an unrecorded repair", "unrecorded repairs"),
            )
            if number
        ]
        yield (
            f"The state was better than before, with no repair between, in "
            f"{count(improved, 'finding')}. Taken: {listing(taken)}."
        )
    if counts.mid_life:
        yield (
            f"First seen in mid-life: {count(counts.mid_life, 'component')}. How long each had "
            "been in its state is unknown, and was allowed for."
        )
    if counts.undescribed_repairs:
        yield (
            f"The study does not say what comes of {count(counts.undescribed_repairs, 'repair')} "
            "in the records. The state that was found next was taken to begin at the repair."
        )
    if counts.unplaced_failures:
        yield (
            f"Not counted: {count(counts.unplaced_failures, 'failure')} with no earlier record of "
            "the component, since the time in which it could fail is unknown."
        )


def _on_model(setting: Setting, counts: Counts) -> Iterator[str]:
    study = setting.study
    if setting.group_names:
        yield "The groups of the fleet keep their ratios. A time here is the mean over the fleet."
    if counts.unknown_groups:
        yield (
            f"The group of {count(counts.unknown_groups, 'unit')} is unknown. Each group was "
            "allowed for, by its share of the fleet."
        )
    steady = (ConstantProcess, FleetProcess)
    if varying := [f.name for f in study.factors if not isinstance(f.process, steady)]:
        apart = " What their changes add to the spread was set apart." * any(setting.unsteadiness)
        yield (
            f"The records do not hold {listing(map(quoted, varying))}. Times are for the study’s "
            f"usual mix of conditions.{apart}"
        )
    if setting.miss:
        yield (
            f"An inspection reports the state before the true one {percent(setting.miss, 2)} of "
            "the time, as the study says."
        )
    if study.hidden_failures:
        yield "Failures are hidden, so each happened at some time since the previous inspection."


def _on_prior(study: Study) -> Iterator[str]:
    if learnt := [state for state in study.states if state.learnt]:
        source = learnt[0].learnt.source if learnt[0].learnt else ""
        yield (
            f"The study has already learnt from {source}. So that no record counts twice, this "
            "starts again from the expert’s answers before that, with all the records given now."
        )
    edited = [
        quoted(state.name)
        for state in learnt
        if state.learnt and state.learnt.time_factor and not learnt_time_factor(study, state)
    ]
    if edited:
        yield (
            f"The time in {listing(edited)} was changed after the records had been seen, so it is "
            "no evidence of its own. Adopting replaces it."
        )
    for state in study.states:
        if state.failure_source and not state.learnt:
            yield (
                f"The failure rate in {quoted(state.name)} came from {state.failure_source}. If "
                "those failures are among these records too, they count twice."
            )
    if study.pool:
        yield (
            "“The expert” is the pool of experts, by their weights. Adopting gives them all the "
            "same times, spreads and failure rates; their repair odds stay their own."
        )
