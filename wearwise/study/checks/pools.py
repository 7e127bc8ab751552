"""Checks that each pooled expert's answers make a whole study with the states and factors."""

from collections.abc import Callable, Iterator

from wearwise.study import limits
from wearwise.study.checks.factors import check_names
from wearwise.study.findings import Finding, FindingLog
from wearwise.study.forms import Draft
from wearwise.study.pools import STATE_ANSWERS
from wearwise.text import quoted

_FAULTS_NAMED = 3

Check = Callable[[object], list[Finding]]


def check_pool(draft: Draft, log: FindingLog, check_study: Check) -> None:
    """Call it last: the study's own errors would be repeated for every expert."""
    if (pool := draft["pool"]) is None or log.has_errors:
        return
    opinions = pool["opinions"]
    check_names(opinions, ("pool", "opinions"), "expert", log)
    if len(opinions) >= limits.EXPERTS:
        log.error(("pool", "opinions"), f"A pool has at most {limits.EXPERTS} experts.")
        return
    if not (pool["own_weight"] or any(opinion["weight"] for opinion in opinions)):
        log.error(("pool", "own_weight"), "Every weight is 0, so no expert is left.")
    for index, opinion in enumerate(opinions):
        for fault in list(_faults(draft, opinion, check_study))[:_FAULTS_NAMED]:
            log.error(("pool", "opinions", index), f"These answers do not fit the study. {fault}")


def _faults(draft: Draft, opinion: Draft, check_study: Check) -> Iterator[str]:
    wanted, given = ([state["name"] for state in each["states"]] for each in (draft, opinion))
    if given != wanted:
        yield (
            f"They are for the states {', '.join(map(quoted, given)) or 'of no name'}, and the "
            f"study has {', '.join(map(quoted, wanted))}."
        )
        return
    states = [
        {**state, **{key: answers[key] for key in STATE_ANSWERS}}
        for state, answers in zip(draft["states"], opinion["states"], strict=True)
    ]
    bases = {
        base: {**draft[base], **{key: opinion[base][key] for key in keys}}
        for base, keys in (("ageing", ("range", "sets", "rules")), ("repair", ("sets", "rules")))
    }
    findings = check_study({**draft, **bases, "states": states, "pool": None})
    yield from (str(finding) for finding in findings if finding.severity == "error")
