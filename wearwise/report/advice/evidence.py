"""The sections that back the advice up."""

from functools import partial

from wearwise.advice.results import Advice
from wearwise.documents import Block, Heading, Paragraph
from wearwise.report.advice.decision import advised_decision
from wearwise.report.advice.tables import alternatives_table
from wearwise.report.advice.words import Setting, choice_name, short_name
from wearwise.report.frontier import frontier_section
from wearwise.report.sections import Section

ROUNDER = (
    " The advice may name another interval than this table: it keeps today’s, or takes a rounder "
    "one, where that costs at most 3 % more."
)


def price_section(setting: Setting, advice: Advice) -> Section:
    """The advice's whole frontier of cost against downtime."""
    names = partial(choice_name, clock=setting.clock), partial(short_name, clock=setting.clock)
    return frontier_section(
        advice.frontier, *names, setting.currency, advice.downtime_cost, ROUNDER
    )


def groups_section(setting: Setting, advice: Advice) -> Section:
    """Each group of a fleet, with its own decision."""
    blocks: list[Block] = []
    for group in advice.groups:
        decision = advised_decision(setting, group.advice)
        blocks += [
            Heading(group.name, 2),
            Paragraph(decision.sentence),
            decision.figures,
            alternatives_table(setting, group.advice),
        ]
    return Section("groups", "The advice for each group", blocks)
