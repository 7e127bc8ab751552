"""Say how far a study's advice can be trusted."""

import argparse

from portal.commands._simulation import add_simulation_arguments, study_and_intervals, timed
from portal.console import add_json_option, print_json, print_table
from wearwise.formatting import number
from wearwise.robustness import Robustness
from wearwise.robustness.analysis import robustness_plan

_ANSWERS_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_simulation_arguments(
        parser, None, "histories for each variant (default: 336, or fewer for a heavy study)"
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    study, intervals = study_and_intervals(args)
    plan = robustness_plan(study, intervals, args.trials, args.seed)
    analysis, seconds = timed(study, plan, args.threads)
    if args.json:
        print_json(analysis.model_dump(mode="json") | {"seconds": seconds})
    else:
        print(study.name)
        _print(analysis)
        print(f"\n{analysis.trials:,} histories a variant, seed {analysis.seed}, {seconds:.1f} s.")


def _print(analysis: Robustness) -> None:
    sections = [
        (
            "What the advice could lose",
            f"{analysis.robust.sentence} {analysis.robust.warning}".strip(),
        ),
        ("The expert’s uncertainty", analysis.uncertainty.sentence),
        ("Other policies", analysis.policies.sentence),
        *((comparison.title, comparison.sentence) for comparison in analysis.comparisons),
        ("Sensitivity", analysis.sensitivity.sentence + "\n"),
    ]
    for title, text in sections:
        print(f"\n{title}\n  {text}")
    print_table(
        ["Answer", "From", "To", "Range", f"Loss ({analysis.regret_unit})"],
        [
            [
                influence.label,
                *(end.setting if end else "–" for end in (influence.low, influence.high)),
                "stated" if influence.stated else "default",
                number(influence.regret, 2),
            ]
            for influence in analysis.sensitivity.influences[:_ANSWERS_SHOWN]
            if influence.regret > 0
        ],
    )
