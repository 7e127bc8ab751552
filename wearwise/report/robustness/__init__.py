"""The robustness analysis as sections of the report."""

from wearwise.documents import Block, Callout, KeyFigure, KeyFigures, Paragraph
from wearwise.report.outline import Section, Supplement
from wearwise.report.robustness import answers, regret, scenarios
from wearwise.report.robustness.axes import choice_text
from wearwise.robustness import Robustness
from wearwise.study.schema import Study

# Each section opens with its terms, since a report may reach someone who knows none of them.
ROBUST = (
    "An answer such as “three to four years” can be read in many ways, and each reading has its "
    "own best interval. An interval’s loss is how much worse it does than that one. The robust "
    "interval is the one whose greatest loss is least."
)
LEVELS = (
    "α says how closely a reading keeps to the expert’s answers: at 1 it lies within what was "
    "said, and towards 0 it reaches the least and the most that the expert would believe."
)
SCENARIOS = (
    "Each chart changes one assumption and keeps all the others. A dot marks a curve’s best "
    "interval."
)
POLICIES = (
    "A policy is what is done in each state that an inspection can find. The recommendation "
    "keeps to the expert’s; here others are tried, each at its own best interval."
)


def supplement_of(study: Study, analysis: Robustness) -> Supplement:
    return Supplement(_summary(study, analysis), sections_of(study, analysis), ["--robustness"])


def sections_of(study: Study, analysis: Robustness) -> list[Section]:
    robust: list[Block] = [
        Paragraph(ROBUST),
        _figures(study, analysis),
        regret.regret_chart(study, analysis),
        Paragraph(LEVELS, muted=True),
        *regret.lateness(study, analysis),
    ]
    bands: list[Block] = [
        Paragraph(analysis.uncertainty.sentence),
        regret.bands_chart(study, analysis, "unavailability"),
        regret.bands_chart(study, analysis, "cost"),
        Paragraph(LEVELS, muted=True),
        regret.carried_note(analysis),
    ]
    sensitivity: list[Block] = [answers.tornado(study, analysis), *answers.questions(analysis)]
    compared = scenarios.comparisons(study, analysis)
    if analysis.comparisons:
        compared.insert(0, Paragraph(SCENARIOS))
    policies = [Paragraph(POLICIES), *scenarios.policies(study, analysis)]
    return [
        Section("robust", "The robust interval", robust),
        Section("uncertainty", "The expert’s uncertainty", bands),
        Section("sensitivity", "Which answers matter", sensitivity),
        Section("scenarios", "Scenarios", compared),
        Section("policies", "Other policies", policies),
    ]


def _summary(study: Study, analysis: Robustness) -> list[Block]:
    robust = analysis.robust
    title = f"Robust interval: {choice_text(study, robust.interval)}"
    if robust.interval == analysis.interval:
        title += ", the same as the best"
    else:
        title += f", against {choice_text(study, analysis.interval)} as stated"
    notes: list[Block] = [Callout(robust.sentence, "info", title), *regret.late_warning(analysis)]
    if analysis.policies.beaten:
        notes.append(Callout(analysis.policies.sentence, "info", "To discuss with the expert"))
    return notes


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
