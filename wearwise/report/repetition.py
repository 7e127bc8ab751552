"""What is needed to repeat a result."""

from collections.abc import Sequence
from itertools import pairwise

from wearwise import __version__
from wearwise.documents import Facts
from wearwise.formatting import count
from wearwise.montecarlo.results import Detail, Result
from wearwise.report.curves import intervals_of
from wearwise.report.terms import where_simulated
from wearwise.study import fingerprint
from wearwise.study.schema import (
    Ageing,
    Operators,
    Repair,
    Study,
)


def repetition(
    study: Study,
    result: Result,
    detail: Detail,
    origin: Sequence[tuple[str, str]],
    further_options: Sequence[str] = (),
    command: str = "report",
) -> Facts:
    """The settings behind a result. `origin` names its run and version, or its file."""
    intervals = intervals_of(result)
    options = f"--trials {result.trials} --seed {result.seed}"
    if command == "report":
        options = " ".join([options, *further_options, "--output report.pdf"])
    if not result.automatic:
        options = f"--intervals {_interval_option(intervals)} {options}"
    chosen = "found by the automatic search" if result.automatic else "as requested"
    bases: dict[str, Ageing | Repair] = {"Ageing": study.ageing, "Repair": study.repair}
    return Facts(
        [
            *origin,
            ("Study fingerprint", fingerprint(study)[:16]),
            ("Intervals", f"{len(intervals):,} for the model as written, {chosen}"),
            ("Histories", f"{result.trials:,} {where_simulated(result)}; {_over_time(detail)}"),
            ("Seed", str(result.seed)),
            *(
                (f"{name} operators", _operators(base.operators))
                for name, base in bases.items()
                if base.rules
            ),
            ("Software", f"Wearwise {__version__}, simulation engine {result.engine_version}"),
            ("Command", f"wearwise {command} STUDY {options}"),
        ]
    )


def _over_time(detail: Detail) -> str:
    return f"{count(detail.trials, 'history', 'histories')} for the charts over the mission"


def _interval_option(intervals: list[float]) -> str:
    steps = {f"{high - low:.12g}" for low, high in pairwise(intervals)}
    if len(intervals) > 2 and len(steps) == 1:
        return f"{intervals[0]:.12g}:{intervals[-1]:.12g}:{steps.pop()}"
    return '"{}"'.format("; ".join(f"{interval:.12g}" for interval in intervals))


def _operators(operators: Operators) -> str:
    precision = f"on {operators.samples:,} samples" if operators.samples else "exact"
    text = (
        f"AND by {operators.conjunction}, implication by {operators.implication}, aggregation by "
        f"{operators.aggregation}, defuzzified by {operators.defuzzifier} ({precision})"
    )
    return text.replace("_", " ")
