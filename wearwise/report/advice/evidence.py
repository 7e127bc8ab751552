"""The sections that back the advice up."""

from functools import partial

from wearwise.advice.results import Advice
from wearwise.documents import Block, Heading, Paragraph
from wearwise.report.advice.decision import advised_decision
from wearwise.report.advice.tables import alternatives_table
from wearwise.report.advice.words import Setting, choice_name, short_name
from wearwise.report.frontier import frontier_chart, frontier_table
from wearwise.report.sections import Section

NEGLIGIBLE = 0.02


def price_section(setting: Setting, advice: Advice) -> Section:
    """The whole frontier of cost against downtime."""
    bands, clock, currency = advice.frontier, setting.clock, setting.currency
    table = frontier_table(bands, partial(choice_name, clock=clock), currency, advice.downtime_cost)
    if bands[0].downtime_a_year <= (1 + NEGLIGIBLE) * bands[-1].downtime_a_year:
        text = "The price of downtime hardly matters: the cheapest choice also has about the least."
        return Section("price", "The price of downtime", [Paragraph(text), table])
    text = (
        "Less downtime costs more money, so the best interval depends on what an hour of downtime "
        "is worth. The advice may differ a little from the table, as it prefers a round interval, "
        "or today’s, where that loses little."
    )
    chart = frontier_chart(bands, partial(short_name, clock=clock), currency)
    return Section("price", "The price of downtime", [Paragraph(text), table, chart])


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
