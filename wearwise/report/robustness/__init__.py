"""The robustness analysis as sections of the report."""

from wearwise.documents import Block, Paragraph
from wearwise.report.outline import Section, Supplement
from wearwise.report.robustness import answers, as_written, regret, scenarios
from wearwise.robustness import Robustness
from wearwise.study.schema import Study

# Each section opens with its terms, since a report may reach someone who knows none of them.
LOSS = (
    "An answer such as “three to four years” can be read in many ways, and each reading has its "
    "own best interval. An interval’s loss is how much worse it does than that one. The figures "
    "are estimates from a sample of readings, so a greater loss is possible."
)
SCENARIOS = (
    "Each chart changes one assumption and keeps all the others. It shows the model as written, "
    "over the mission and with no allowance for doubt, so read it for the size of an effect and "
    "not for an interval to use. A dot marks a curve’s lowest point."
)


def supplement_of(study: Study, analysis: Robustness) -> Supplement:
    summary = regret.late_warning(analysis)
    if analysis.footing == "as_written":
        summary = as_written.summary(study, analysis)
    return Supplement(summary, sections_of(study, analysis), ["--robustness"], name="Robustness")


def sections_of(study: Study, analysis: Robustness) -> list[Section]:
    sensitivity: list[Block] = [answers.tornado(study, analysis), *answers.questions(analysis)]
    compared = scenarios.comparisons(study, analysis)
    if analysis.comparisons:
        compared.insert(0, Paragraph(SCENARIOS))
    shared = [
        Section("sensitivity", "Which answers matter", sensitivity),
        Section("scenarios", "Scenarios", compared),
    ]
    if analysis.footing == "as_written":
        policies = as_written.policies_section(study, analysis)
        return [*as_written.robust_sections(study, analysis), *shared, policies]
    losses = [
        Paragraph(LOSS),
        regret.regret_chart(study, analysis),
        *regret.lateness(study, analysis),
    ]
    return [Section("robust", "What the advice could lose", losses), *shared]
