"""The warnings that put a study's results in doubt, and so belong beside its advice."""

from wearwise.formatting import listing
from wearwise.study.beginning import USUAL_SPREAD
from wearwise.study.checks.blends import warn_of_blends
from wearwise.study.checks.factors import check_factors
from wearwise.study.checks.slips import warn_of_cut_times, warn_of_short_lives
from wearwise.study.findings import FindingLog
from wearwise.study.schema import Study
from wearwise.study.structure import draft_of
from wearwise.study.terms import clock_of
from wearwise.text import quoted


def cautions_of(study: Study) -> list[str]:
    """Sentences that each name their place, and say what to put right."""
    draft, log = draft_of(study), FindingLog()
    factors = check_factors(draft["factors"], ("factors",), clock_of(draft), FindingLog())
    warn_of_short_lives(draft, log)
    warn_of_cut_times(draft, log)
    warn_of_blends(draft, factors, log)
    cautions = [finding.message for finding in log.findings(draft)]
    unasked = [s.name for s in study.states[:-1] if s.spread == USUAL_SPREAD and not s.spread_words]
    if unasked:
        cautions.append(
            f"The spread between units in {listing(map(quoted, unasked))} is a default, and not "
            "the expert’s answer. Ask for it in the ageing interview."
        )
    return cautions
