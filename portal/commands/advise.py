"""Advise on a study's inspection interval, allowing for spread, doubt and the long run."""

import argparse
import textwrap

from portal.commands._simulation import add_study_arguments, study_of, timed
from portal.console import add_json_option, print_json, print_table
from wearwise.advice import Advice
from wearwise.advice.choosing import ROUNDING_LOSS
from wearwise.advice.planning import advice_plan
from wearwise.advice.results import Alternative, Estimate
from wearwise.formatting import every, number
from wearwise.montecarlo.optimum import without_inspections
from wearwise.report.advice.decision import window_sentence
from wearwise.report.advice.words import range_text
from wearwise.report.rounding import AMOUNT, FAILURES, chance
from wearwise.study import Study

_ROLES = {"advised": "advised", "today": "today", "better_policy": "better policy"}
_WIDTH = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_study_arguments(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    study = study_of(args)
    advice, seconds = timed(study, advice_plan(study, args.seed), args.threads)
    if args.json:
        unstored = {"samples": True, "groups": {"__all__": {"advice": {"samples"}}}}
        print_json(
            advice.model_dump(mode="json", exclude=unstored)  # type: ignore[arg-type]
            | {"unit": study.clock.unit, "currency": study.currency, "seconds": seconds}
        )
    else:
        _print(study, advice)
        print(f"\nSeed {advice.seed}, {seconds:.2f} s.")


def _print(study: Study, advice: Advice) -> None:
    lines = [advice.sentence]
    if advice.gain and advice.gain.share > ROUNDING_LOSS:
        baseline = "today’s interval" if advice.gain.over == "today" else without_inspections(study)
        lines.append(f"The chance of a gain over {baseline} is {chance(advice.gain.chance)}.")
    lines.append(window_sentence(study, advice))
    print(study.name, _wrapped(" ".join(lines)), sep="\n\n", end="\n\n")
    print_table(
        [
            "Test" if study.hidden_failures else "Inspect",
            f"Cost a year {study.currency}".strip(),
            "Downtime a year (h)",
            "Failures a year",
            "",
        ],
        [_row(study, each) for each in advice.alternatives],
    )
    price = f"{number(advice.downtime_cost, 6)} {study.currency}".strip()
    priced = f" Costs include downtime at {price} an hour." if advice.downtime_cost else ""
    print(f"In brackets, the range that holds 8 chances in 10.{priced}")
    for title, items in (
        (
            "A better policy",
            [
                f"{x.instruction} {x.policy.description}" if x.outlook.interval else x.instruction
                for x in advice.alternatives
                if x.policy
            ],
        ),
        ("The limit", [advice.limit.sentence] if advice.limit else []),
        ("Which kind of task", _tasks(advice)),
        ("For each group", [f"{group.name}: {group.advice.sentence}" for group in advice.groups]),
        ("Take care", advice.cautions),
        ("Assumed", advice.assumptions),
    ):
        if items:
            print(f"\n{title}")
        for item in items:
            print(_wrapped(f"- {item}", indent="  "))


def _wrapped(text: str, indent: str = "") -> str:
    """In lines, none of which parts a number from its per cent sign."""
    joined = text.replace(" %", "\xa0%")
    return textwrap.fill(joined, _WIDTH, subsequent_indent=indent).replace("\xa0%", " %")


def _tasks(advice: Advice) -> list[str]:
    at_best = [
        f"{each.name}, at its best: {each.instruction}"
        for each in advice.strategies
        if each.kind != "run_to_failure"
    ]
    warning = [advice.pf_interval.sentence] if advice.pf_interval else []
    return [advice.strategy_sentence, *at_best, *warning]


def _row(study: Study, alternative: Alternative) -> list[str]:
    outlook, age = alternative.outlook, (alternative.policy or study).replace_at_age
    stays_failed = study.hidden_failures and not (outlook.interval or age)
    return [
        every(outlook.interval, study.clock) if outlook.interval else "never",
        _ranged(outlook.cost_a_year, AMOUNT),
        _ranged(outlook.downtime_a_year, AMOUNT),
        "stays failed" if stays_failed else _ranged(outlook.failures_a_year, FAILURES),
        ", ".join(
            filter(
                None, [_ROLES.get(alternative.role), "" if outlook.meets_limit else "over limit"]
            )
        ),
    ]


def _ranged(estimate: Estimate, figures: int) -> str:
    return f"{number(estimate.expected, figures)} ({range_text(estimate, figures)})"
