"""The robustness analysis as sections of the report."""

from wearwise.documents import Block, Callout, KeyFigure, KeyFigures, Paragraph
from wearwise.report.outline import Section, Supplement
from wearwise.report.robustness import answers, regret, scenarios
from wearwise.report.robustness.axes import choice_text
from wearwise.robustness import Robustness
from wearwise.study.schema import Study


def supplement_of(study: Study, analysis: Robustness) -> Supplement:
    return Supplement([_summary(study, analysis)], sections_of(study, analysis))


def sections_of(study: Study, analysis: Robustness) -> list[Section]:
    robust: list[Block] = [
        _figures(study, analysis),
        regret.regret_chart(study, analysis),
        *regret.lateness(study, analysis),
    ]
    bands: list[Block] = [
        Paragraph(analysis.uncertainty.sentence),
        regret.bands_chart(study, analysis, "unavailability"),
        regret.bands_chart(study, analysis, "cost"),
        regret.carried_note(analysis),
    ]
    sensitivity: list[Block] = [answers.tornado(study, analysis), *answers.questions(analysis)]
    return [
        Section("robust", "The robust interval", robust),
        Section("uncertainty", "The expert’s uncertainty", bands),
        Section("sensitivity", "Which answers matter", sensitivity),
        Section("scenarios", "Scenarios", scenarios.comparisons(study, analysis)),
        Section("policies", "Other policies", scenarios.policies(study, analysis)),
    ]


def _summary(study: Study, analysis: Robustness) -> Callout:
    robust = analysis.robust
    sentences = [robust.sentence, robust.warning]
    if analysis.policies.beaten:
        sentences.append(analysis.policies.sentence)
    return Callout(
        " ".join(filter(None, sentences)),
        "warning" if robust.warning else "info",
        f"Robust interval: {choice_text(study, robust.interval)} · "
        f"Best as stated: {choice_text(study, analysis.interval)}",
    )


def _figures(study: Study, analysis: Robustness) -> KeyFigures:
    robust = analysis.robust
    return KeyFigures(
        [
            KeyFigure(label, choice_text(study, interval), regret.loss_note(analysis, worst))
            for label, interval, worst in (
                ("Robust interval", robust.interval, robust.worst_regret),
                ("Best as stated", analysis.interval, robust.nominal_worst_regret),
            )
        ]
    )
