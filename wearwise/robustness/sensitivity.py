"""Each answer moved to both ends of its range, one at a time."""

from collections.abc import Sequence

from wearwise.formatting import percent
from wearwise.plans import Plan
from wearwise.robustness.answers import Answer
from wearwise.robustness.results import Curve, Extreme, Influence, Sensitivity
from wearwise.robustness.variants import Bench, Variant, relative

_NOTABLE_SHARE = 0.01


def sensitivity_plan(
    bench: Bench, answers: Sequence[Answer], nominal: Curve, share: float
) -> Plan[Sensitivity]:
    given = Variant(bench.study)
    variants = [answer.apply(given, value) for answer in answers for value in answer.span]
    curves = iter((yield from bench.attempts(variants, "Varying each answer", share)))
    influences = []
    negligible = _NOTABLE_SHARE * float(bench.yearly(nominal)[bench.examined])
    for answer in answers:
        low, high = (_extreme(bench, answer.say(end), next(curves), nominal) for end in answer.span)
        influences.append(
            Influence(
                label=answer.label,
                question=answer.question,
                location=answer.location,
                stated=answer.cut is not None,
                notable=any(end.regret > negligible for end in (low, high) if end),
                low=low,
                high=high,
            )
        )
    # Regrets that differ only by rounding are ranked by their effect on the objective.
    influences.sort(key=lambda each: (-round(each.regret, 9), -each.change))
    return Sensitivity(
        influences=tuple(influences),
        sentence=_sentence(bench, influences),
    )


def _extreme(bench: Bench, setting: str, curve: Curve | None, nominal: Curve) -> Extreme | None:
    if curve is None:
        return None
    at = bench.examined
    # The examined interval may miss the nominal least by noise, which is no answer's doing.
    regret = bench.regrets(curve)[at] - bench.regrets(nominal)[at]
    return Extreme(
        setting=setting,
        regret=max(float(regret), 0),
        change=relative(bench.objective(curve)[at], bench.objective(nominal)[at]),
        best=bench.best(curve),
    )


def _sentence(bench: Bench, influences: Sequence[Influence]) -> str:
    notable = [each for each in influences if each.notable]
    if not notable:
        return (
            f"No single answer changes the decision: {bench.say(bench.interval)} stays within "
            f"{percent(_NOTABLE_SHARE)} of the best over the range of each."
        )
    top = notable[0]
    worst = max((end for end in (top.low, top.high) if end), key=lambda end: end.regret)
    return (
        f"One answer matters most: {top.label}. If it were {worst.setting}, the best would "
        f"be {bench.say(worst.best)}, and keeping to {bench.say(bench.interval)} would lose "
        f"{bench.say_regret(worst.regret)}. Of {len(influences)} answers, {len(notable)} can "
        f"cost more than {percent(_NOTABLE_SHARE)} of the {bench.study.objective}."
    )
