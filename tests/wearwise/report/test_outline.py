import io
import json
import math
import re
import shlex
import sys
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader

from wearwise.documents import (
    Callout,
    Chart,
    Heading,
    PageBreak,
    Table,
    plotly_figure,
    to_pdf,
)
from wearwise.examples import example_document, example_names, load_example
from wearwise.formatting import MISSING
from wearwise.montecarlo.intervals import parse_intervals
from wearwise.plans import run_plan
from wearwise.report import Report
from wearwise.report.comparison import Compared, comparison_chart, comparison_table
from wearwise.report.outline import Section, Supplement
from wearwise.report.plan import advised_plan, report_plan
from wearwise.study import parse_study
from wearwise.study.schema import Clock

OUTAGE = {"duration": 0, "cost": 0}
ONE_STATE = {
    "name": "Lamp",
    "mission": 1000,
    "states": [{"name": "Working", "failure_rate": 0}],
    "actions": {"inspection": OUTAGE, "corrective_replacement": OUTAGE},
}


def report_on(study, intervals=(2000, 3500, 5000)):
    return Report(study, *run_plan(report_plan(study, intervals, 100, 1), threads=1))


@pytest.fixture(scope="module")
def breaker():
    return report_on(load_example("circuit-breaker"))


def test_the_pdf_has_its_whole_summary_on_page_one_and_names_as_typed():
    text = json.dumps(example_document("circuit-breaker"))
    names = {"As new": "<b>x</b>", "Worn": "=1+1", "Heavily worn": "$5_ #a", "Good": "Ωμέγα Жук"}
    for old, new in names.items():
        text = text.replace(f'"{old}"', json.dumps(new))
    report = report_on(parse_study(json.loads(text) | {"current_interval": 2000}))
    pdf = PdfReader(io.BytesIO(to_pdf(report.document())))
    first, *rest = (" ".join(page.extract_text().split()) for page in pdf.pages)
    for expected in ("Inspect every 3,500 h", *report.decision.savings, "Expert review", "Today"):
        assert expected in first
    assert "not any error in the answers" in first
    charts, assumptions = " ".join(rest).split("Assumptions")
    assert all(name in assumptions for name in names.values())
    assert all(name in charts for name in ("<b>x</b>", "=1+1", "$5_ #a"))


@pytest.mark.parametrize(
    "study",
    [
        *map(load_example, example_names()),
        parse_study(ONE_STATE),
        parse_study(ONE_STATE | {"clock": {"kind": "operations"}}),
    ],
    ids=lambda study: study.name,
)
def test_any_study_gives_labelled_charts_and_whole_tables(study):
    plan = advised_plan(study, [round(study.mission / 7)], 100, 1, quick=True)
    advice, result, detail = run_plan(plan, threads=1)
    reports = Report(study, result, detail), Report(study, result, detail, advice=advice)
    blocks = [block for report in reports for block in report.document().blocks]
    charts = [block for block in blocks if isinstance(block, Chart)]
    assert len(charts) >= 9 + 11
    for chart in charts:
        assert chart.sentence and chart.x.label and chart.y.label
        assert json.dumps(plotly_figure(chart), allow_nan=False)
    assert not gaps_in([*blocks, *reports[0].tables()])


def gaps_in(blocks):
    """The blocks that hold a NaN, or the dash that a NaN is written as."""
    with np.printoptions(threshold=sys.maxsize):
        return [block for block in blocks if re.search(rf"\bnan\b|{MISSING}", repr(block))]


def test_a_figure_that_is_not_a_number_would_be_noticed(breaker):
    result = breaker.result
    broken = [point.model_copy(update={"failures": math.nan}) for point in result.intervals]
    report = replace(breaker, result=result.model_copy(update={"intervals": tuple(broken)}))
    kinds = {type(block).__name__ for block in gaps_in(report.document().blocks)}
    assert kinds >= {"Chart", "KeyFigures", "Table"}


def test_the_causes_stack_up_to_the_unavailability(breaker):
    areas = breaker.sections()[0].blocks[0].layers[:4]
    totals = [sum(shares) for shares in zip(*(area.y for area in areas), strict=True)]
    assert totals == pytest.approx([point.unavailability for point in breaker.result.intervals])


def test_the_results_table_puts_each_figure_under_its_heading(breaker):
    table, point = breaker.tables()[0], breaker.result.at(3500)
    row = dict(zip(table.headings, table.rows[1], strict=True))
    assert row["Interval (h)"] == 3500
    assert row["Cost a year (EUR)"] == pytest.approx(point.cost / 15)
    assert row["Repairs, standard error"] == point.repairs_se
    assert row["Unavailability from repair"] == point.downtime["repair"]
    assert row["Share of time in Worn"] == point.time_in_state[1]


@pytest.mark.parametrize("intervals", [[2000, 3500, 5000], [1500, 2250.5, 4000], [1500]])
def test_the_command_to_repeat_it_names_the_same_intervals(breaker, intervals):
    facts = dict(report_on(breaker.study, intervals).sections()[-1].blocks[0].items)
    words = shlex.split(facts["Command"])
    assert parse_intervals(words[words.index("--intervals") + 1]) == intervals


def test_a_supplement_reaches_the_first_page_the_body_and_the_workbook(breaker):
    note, table = Callout("A note"), Table("More", ["a"], [[1]])
    extended = replace(breaker, supplements=[Supplement([note], [Section("x", "Extra", [table])])])
    blocks = extended.document().blocks
    order = [note, PageBreak(), Heading("Extra"), table, Heading("Assumptions")]
    assert [block for block in blocks if block in order] == order
    assert table in extended.tables()


def test_versions_on_other_clocks_and_missions_are_compared_by_the_hour_and_year(breaker):
    clock = Clock(kind="operations", operations_per_hour=10)
    other = breaker.study.model_copy(update={"clock": clock, "currency": "USD"})
    entries = [Compared("A", breaker.study, breaker.result), Compared("B", other, breaker.result)]
    first, _, second, _ = comparison_chart(entries, "cost").layers
    assert second.x == pytest.approx([200, 350, 500])
    assert second.y == pytest.approx([10 * cost for cost in first.y])
    assert [row[0] for row in comparison_table(entries).rows] == ["A (EUR)", "B (USD)"]
