"""Find a study's best inspection interval, or simulate the intervals given."""

import argparse

from portal.commands._simulation import add_simulation_arguments, study_and_intervals, timed
from portal.console import add_json_option, print_json, print_table
from wearwise.formatting import exact, with_error
from wearwise.montecarlo import Point, Result
from wearwise.montecarlo.search import curve_plan
from wearwise.study import Study
from wearwise.study.schema import OBJECTIVES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_simulation_arguments(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> None:
    study, intervals = study_and_intervals(args)
    plan = curve_plan(study, intervals, args.trials, args.seed)
    result, seconds = timed(study, plan, args.threads)
    if args.json:
        print_json(
            result.model_dump(mode="json")
            | {"unit": study.clock.unit, "currency": study.currency, "seconds": seconds}
        )
    else:
        _print(study, result, seconds)


def _print(study: Study, result: Result, seconds: float) -> None:
    print(study.name, end="\n\n")
    print_table(
        [
            f"Interval ({study.clock.unit})",
            "Unavailability (%)",
            f"Cost ({study.currency})" if study.currency else "Cost",
            "Failures",
            "Repairs",
            "Replacements",
            "",
        ],
        [_row(point, result) for point in (*result.intervals, result.run_to_failure)],
    )
    print()
    for objective in sorted(OBJECTIVES, key=lambda each: each != result.objective):
        print(result.optima[objective].sentence)
    print(
        f"Totals over a mission of {exact(study.mission)} {study.clock.unit}, ± one standard "
        f"error. {result.trials:,} histories, seed {result.seed}, {seconds:.2f} s."
    )


def _row(point: Point, result: Result) -> list[str]:
    least = [objective for objective in OBJECTIVES if result.best_for(objective) == point]
    return [
        "never" if point.interval is None else exact(point.interval),
        with_error(100 * point.unavailability, 100 * point.unavailability_se),
        with_error(point.cost, point.cost_se),
        *(f"{each:.2f}" for each in (point.failures, point.repairs, point.replacements)),
        f"least {' and '.join(least)}" if least else "",
    ]
