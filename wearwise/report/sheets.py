"""A report as a workbook: a summary first, then a sheet for each kind of evidence."""

from dataclasses import replace

from wearwise.documents import Block, Facts, Heading, Paragraph, Sheet
from wearwise.report.advice.evidence import groups_section, price_section
from wearwise.report.advice.policies import task_section
from wearwise.report.advice.tables import curve_table, figures_table
from wearwise.report.assumptions import assumptions, main_inputs
from wearwise.report.outline import Report
from wearwise.report.tables import results_table
from wearwise.report.written import mission_charts, optimum_sentence, written_price_section


def workbook(report: Report) -> list[Sheet]:
    """For `to_xlsx`. The summary is rounded as the report is; other sheets keep every digit."""
    study, advice, result = report.study, report.advice, report.result
    sheets = [Sheet("Summary", _summary(report), rounded=True)]
    results = results_table(study, result)
    if advice is None:
        sheets.append(Sheet("Results", [results]))
        sheets.append(Sheet("Price of downtime", written_price_section(study, result).blocks[:2]))
    else:
        sheets.append(Sheet("Intervals", [curve_table(study, advice)]))
        sheets += [Sheet("Kinds of task", each.blocks) for each in task_section(study, advice)]
        sheets.append(Sheet("Price of downtime", price_section(study, advice).blocks[:2]))
        if advice.groups:
            sheets.append(Sheet("Groups", groups_section(study, advice).blocks))
        optimum = Paragraph(optimum_sentence(study, advice, result))
        sheets.append(Sheet("Model as written", [optimum, replace(results, title="")]))
    sheets.append(Sheet("Over the mission", mission_charts(study, report.detail)))
    for supplement in report.supplements:
        blocks = [
            block
            for section in supplement.sections
            for block in (Heading(section.title), *section.blocks)
        ]
        if blocks:
            sheets.append(Sheet(supplement.name or supplement.sections[0].title, blocks))
    repeating: list[Block] = [Heading("To repeat this result", 2), report.repetition()]
    return [*sheets, Sheet("Study", [*assumptions(study, whole=True), *repeating])]


def _summary(report: Report) -> list[Block]:
    study, advice, decision = report.study, report.advice, report.decision
    origin: list[Block] = [Facts(list(report.origin))] if report.origin else []
    return [
        Heading(report.study.name),
        Facts(
            [
                ("Decision", decision.headline),
                ("Why", " ".join([decision.reason, *decision.savings])),
            ]
        ),
        *report.alerts(printed=True),
        figures_table(study, advice, report.departure) if advice else decision.figures,
        *report.summary(),
        Paragraph(report.basis()),
        Heading("What the study says", 2),
        *main_inputs(study),
        *report.assumed(),
        *origin,
    ]
