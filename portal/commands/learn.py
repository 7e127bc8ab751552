"""Learn a study's times, spreads and failure rates from inspection records."""

import textwrap
import time
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path
from typing import Any, get_args

from portal.commands._tables import account_of, add_table_arguments, choices_from, opened_table
from portal.console import add_json_option, print_json, print_table, progress
from wearwise import documents
from wearwise.errors import InputError
from wearwise.inspections import RecordAnswers, UnitRecord
from wearwise.inspections.answers import Findings, Meter, TimeUnit, Zeros
from wearwise.inspections.columns import COLUMNS, columns_for
from wearwise.inspections.reading import groups_in, records_in
from wearwise.learning import Learning, LearningOptions, report, wording
from wearwise.learning.notes import source_of
from wearwise.learning.planning import learning_plan
from wearwise.learning.results import Comparison, StateLearnt
from wearwise.learning.spells import Improvements
from wearwise.plans import run_plan
from wearwise.study import Study, load_study, parse_study, save_study
from wearwise.tables import Table
from wearwise.tables.reading import find_table, read_sheets
from wearwise.text import quoted

_WIDTH = 100


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("study", type=Path, metavar="STUDY", help="a study file, JSON or YAML")
    parser.add_argument("records", type=Path, metavar="RECORDS", help="a CSV, TSV or xlsx file")
    for flag, text in (
        ("--records-alone", "leave the expert out, and give the maximum likelihood"),
        ("--keep-odd", "keep histories that are next to impossible beside the rest"),
        ("--check", "check the forecasts on units that are left out of the fit"),
        ("--no-advice", "do not work out whether the advice changes"),
    ):
        parser.add_argument(flag, action="store_true", help=text)
    parser.add_argument(
        "--ignore-failures",
        action=BooleanOptionalAction,
        help="keep the expert's failure rates (default: if no failure or replacement is recorded)",
    )
    parser.add_argument("--spread", type=float, help="fix every spread; 1 is a Markov chain")
    parser.add_argument(
        "--improvements",
        choices=get_args(Improvements),
        default="judge",
        help="what a finding is that is better than the last (default: judge each by the others)",
    )
    parser.add_argument("--output", type=Path, metavar="FILE", help="write the updated study")
    add_json_option(parser)
    asked = parser.add_argument_group("answers, needed only where the table leaves a doubt")
    for flag, choices, text in (
        ("--time-unit", TimeUnit, "what the numbers of the times count"),
        ("--findings", Findings, "whether numbers are those of states, or readings"),
        ("--meter", Meter, "whether running hours begin again with each component"),
        ("--zeros", Zeros, "whether a reading of 0 stands for none"),
    ):
        asked.add_argument(flag, choices=get_args(choices), help=text)
    asked.add_argument("--indicator", metavar="NAME", help="the indicator that was read")
    asked.add_argument(
        "--word",
        action="append",
        default=[],
        metavar="WORD=MEANING",
        help="what a word means: a state, an event, an indicator, or “ignore” for its rows",
    )
    add_table_arguments(parser, ", ".join(column.key for column in COLUMNS), dates=True)


def run(args: Namespace) -> None:
    study = load_study(args.study)
    table, records, groups = _read(study, args)
    options = LearningOptions(
        records_alone=args.records_alone,
        spread=args.spread,
        improvements=args.improvements,
        ignore_failures=args.ignore_failures,
        keep_odd=args.keep_odd,
        check=args.check,
        advice=not (args.no_advice or args.records_alone),
    )
    with progress() as on_progress:
        started = time.perf_counter()
        learning = run_plan(learning_plan(study, records, options, groups), None, on_progress)
        seconds = time.perf_counter() - started
    if args.output:
        save_study(parse_study(learning.document), args.output)
    if args.json:
        notes = report.assumptions_of(learning)
        more = {
            "states": [_state(state) for state in learning.states],
            "unit": study.clock.unit,
            "columns": account_of(table, COLUMNS),
            "notes": [*table.notes, *(n for n in notes if n not in table.notes)],
            "cautions": wording.cautions_of(learning),
            "seconds": seconds,
        }
        print_json(learning.model_dump(mode="json") | more)
    else:
        _print(study, learning)


def _read(study: Study, args: Namespace) -> tuple[Table, list[UnitRecord], dict[str, str]]:
    """A table that has its headings and no rows yet is no fault: it holds no records."""
    columns, answers = columns_for(study), _answers(args)
    try:
        with opened_table(args.records, columns, args) as table:
            return table, records_in(table, study, answers), groups_in(table, study)
    except InputError:
        table = find_table(read_sheets(args.records), columns, choices_from(args))
        if len(table) or not table.has("unit"):
            raise
        return table, [], {}


def _answers(args: Namespace) -> RecordAnswers:
    pairs = [text.rpartition("=") for text in args.word]
    for text, (word, _, _) in zip(args.word, pairs, strict=True):
        if not word:
            raise InputError(f"{quoted(text)} gives no meaning. Write --word WORD=MEANING.")
    given = ("time_unit", "findings", "indicator", "meter", "zeros")
    words = {word.strip(): meaning.strip() for word, _, meaning in pairs}
    return RecordAnswers(words=words, **{key: getattr(args, key) for key in given})


def _state(state: StateLearnt) -> dict[str, Any]:
    """The estimates, then the same according to the expert and to the records alone."""
    numbers = {"mean_time": state.time, "spread": state.spread, "failure_rate": state.failure_rate}

    def according_to(source: str) -> dict[str, float | None]:
        figures = {}
        for key, own in numbers.items():
            prefix = "" if key == "mean_time" else f"{key}_"
            for name, end in ((key, "value"), (f"{prefix}low", "low"), (f"{prefix}high", "high")):
                figures[name] = _end(own, source, end)
        return figures

    return {
        "name": state.name,
        **according_to("both"),
        "findings": state.findings,
        "expert": according_to("expert"),
        "records": according_to("records"),
        "verdicts": {key: own and own.verdict for key, own in numbers.items()},
    }


def _end(own: Comparison | None, source: str, end: str) -> float | None:
    return None if own is None else getattr(getattr(own, source), end)


def _print(study: Study, learning: Learning) -> None:
    print(f"{study.name}: {source_of(learning.counts)}\n")
    _say(" ".join(wording.verdict_sentences(learning)))
    _list(wording.time_sentences(study, learning))
    for caution in wording.cautions_of(learning):
        _say(f"Take care: {caution}")
    if advice := wording.advice_sentences(study, learning):
        _say(" ".join(advice))
    _show(report.numbers_table(study, learning, in_clock_unit=True))
    print(f"Log-likelihood {learning.log_likelihood:,.2f}.")
    if learning.check:
        _show(report.check_table(learning.check))
    if notes := report.assumptions_of(learning):
        print("\nAssumed")
        _list(notes)


def _show(table: documents.Table) -> None:
    print()
    print_table(table.headings, table.texts())
    _say(table.note)


def _say(text: str) -> None:
    print(textwrap.fill(text, _WIDTH))


def _list(items: list[str]) -> None:
    for item in items:
        print(textwrap.fill(item, _WIDTH, initial_indent="- ", subsequent_indent="  "))
