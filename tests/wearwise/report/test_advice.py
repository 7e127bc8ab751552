"""A report that leads with the advice, on a made-up curve whose figures can be worked out by hand.

The calendar is the thesis's: 1,600 working hours a year. Each figure has eleven readings, from
half its mean to one and a half times it, so the plausible range is 0.6 to 1.4 times the mean.
"""

import io
import json
from dataclasses import replace

import numpy as np
import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from wearwise.advice import reprice
from wearwise.advice.choosing import Evidence, advice_from
from wearwise.advice.policies import experts_policy
from wearwise.advice.results import GroupAdvice
from wearwise.documents import Callout, Chart, Line, plotly_figure, to_pdf, to_xlsx
from wearwise.examples import load_example
from wearwise.plans import run_plan
from wearwise.report import Report, workbook
from wearwise.report.advice.charts import curve_charts
from wearwise.report.advice.decision import advised_decision
from wearwise.report.advice.words import comparison_sentence
from wearwise.report.approval import Approved
from wearwise.report.plan import report_plan
from wearwise.report.sections import Section, Supplement
from wearwise.study.schema import Clock

# Cost, downtime and failures a year.
CURVE = {
    800: (4000, 8, 0.02),
    1600: (2600, 10, 0.05),
    3200: (2012.3, 20, 0.1234),
    4800: (3000, 40, 0.3),
    np.inf: (5000, 60, 0.5),
}


def case(curve=CURVE, **changes):
    changes = {"objective": "cost", "current_interval": 1600} | changes
    study = load_example("circuit-breaker").model_copy(update=changes)
    figures = np.array(list(curve.values())).T[:, :, None] * np.linspace(0.5, 1.5, 11)
    evidence = Evidence(experts_policy(study), list(curve), figures)
    notes = {"assumptions": ("A spread of 0.4 is assumed.",), "cautions": ()}
    return study, advice_from(study, [evidence], seed=1, **notes)


@pytest.fixture(scope="module")
def report():
    study, advice = case()
    result, detail = run_plan(report_plan(study, (2000, 3500, 5000), 100, 1), threads=1)
    return Report(study, result, detail, advice=advice)


def pages_of(report):
    pdf = PdfReader(io.BytesIO(to_pdf(report.document())))
    return [" ".join(page.extract_text().split()) for page in pdf.pages]


def test_the_decision_is_in_calendar_terms_with_its_gain_range_and_chance():
    decision = advised_decision(*case())
    assert decision.headline == "Inspect every 2 years (3,200 working hours)"
    assert decision.savings[0] == (
        "Against today’s inspection every year (1,600 working hours), expect to save 590 EUR a "
        "year (23 %). The plausible range is 350 to 820 EUR, and the chance of a gain is over 95 %."
    )
    # Between intervals on a log scale, 5 % more is at 2,842 h and 3,335 h.
    assert "any gap from 22 to 25 months adds at most 5 % to the cost" in decision.savings[1]
    assert [(each.value, each.note) for each in decision.figures.items[1:]] == [
        ("2,010 EUR", "Plausibly 1,210 to 2,820, lost output not counted"),
        ("20 h", "Plausibly 12 to 28 working hours"),
        ("0.12", "Plausibly 0.074 to 0.17; one in 8.1 years"),
    ]


@pytest.mark.parametrize(
    ("changes", "headline"),
    [
        ({"current_interval": 3200}, "Keep inspecting every 2 years (3,200 working hours)"),
        ({"clock": Clock(kind="operations")}, "Inspect every 3,200 operations (2 years)"),
        (
            {"clock": Clock(kind="operations", operations_per_hour=0.35)},
            "Inspect every 3,200 operations (about 5.7 years)",
        ),
        ({"curve": CURVE | {np.inf: (100, 60, 0.5)}}, "Run to failure"),
    ],
)
def test_each_kind_of_advice_has_its_headline(changes, headline):
    decision = advised_decision(*case(**changes))
    assert decision.headline == headline
    assert ("Safety" in str(decision.cautions)) == (headline == "Run to failure")


def test_the_price_of_downtime_is_stated_wherever_it_is_counted():
    study, advice = case()
    decision = advised_decision(study, reprice(study, advice, 2000))
    assert decision.headline == "Inspect every 6 months (800 working hours)"
    assert decision.figures.items[1].value == "20,000 EUR"
    for text in (decision.savings[0], decision.figures.items[1].note):
        assert "with downtime at 2,000 EUR an hour" in text


def test_another_interval_is_priced_against_the_advice():
    study, advice = case()
    assert comparison_sentence(study, advice, advice.at(None)) == (
        "Against the advice, running to failure adds 3,000 EUR a year (148 %) to the expected cost."
    )


def test_the_frontier_has_every_choice_that_some_price_favours(report):
    table = next(each for each in report.sections() if each.key == "price").blocks[1]
    assert [row[:2] for row in table.texts()] == [
        ["Below 59 EUR", "Every 2 years (3,200 working hours)"],
        ["From 59 to 700 EUR", "Every year (1,600 working hours)"],
        ["Above 700 EUR", "Every 6 months (800 working hours)"],
    ]


def test_the_axis_is_in_months_and_holds_a_spike():
    chart = curve_charts(*case(CURVE | {1600: (90_000, 10, 0.05)}))["cost"]
    line = next(layer for layer in chart.layers if isinstance(layer, Line))
    assert chart.x.label == "Inspection interval (months)"
    assert line.x == pytest.approx([6, 12, 24, 36])
    assert chart.y.range[0] < min(line.y) and chart.y.range[1] > 90_000


def test_page_one_has_one_decision_and_the_models_own_optimum_is_inside(report):
    approved = Approved("Inspect every year", "A manager", "1 May 2026", False, "The <b>stop</b>")
    grave = Supplement([Callout("The records disagree.", "danger")])
    first, *rest = pages_of(replace(report, approved=approved, supplements=[grave]))
    order = [
        "Inspect every 2 years",
        "records disagree",
        "The <b>stop</b>",
        "2,010 EUR",
        "Less often",
    ]
    places = [first.index(text) for text in order]
    assert places == sorted(places)
    assert "simply wrong" in first
    optimum = f"{report.result.recommended.interval:,.0f} h"
    assert optimum not in first and optimum in " ".join(rest)
    assert "working month" not in " ".join([first, *rest]).split("Assumptions")[0]
    assert "A spread of 0.4 is assumed." in " ".join(rest)


def test_the_workbook_opens_on_the_decision_rounded_as_the_page_is(report):
    extra = Supplement(
        sections=[Section("x", "First", []), Section("y", "Second", [])], name="More"
    )
    book = load_workbook(
        io.BytesIO(to_xlsx(workbook(replace(report, supplements=[extra], awaits_approval=True))))
    )
    assert book.sheetnames == [
        *("Summary", "Intervals", "Kinds of task", "Price of downtime", "Model as written"),
        *("Over the mission", "More", "Study"),
    ]
    summary = {row[0]: row[1:] for row in book["Summary"].values}
    assert summary["Decision"][0] == report.decision.headline
    assert summary["Cost a year (EUR)"][:3] == (2010, 1210, 2820)
    assert "Not yet approved" in summary
    assert summary["The advice"][2:5] == (2010, 20, 0.12)
    assert summary["Less often"][1] == 990
    assert summary["Inspection"][:2] == (8, 200)
    assert "A spread of 0.4 is assumed." in summary
    intervals = {row[1]: row[2] for row in book["Intervals"].values}
    assert intervals[3200] == pytest.approx(2012.3, abs=0.1)


def test_each_group_of_a_fleet_has_its_advice(report):
    _, harsh = case(CURVE | {800: (1000, 8, 0.02)})
    groups = [
        GroupAdvice(name="Indoors", share=0.75, advice=report.advice),
        GroupAdvice(name="Coastal", share=0.25, advice=harsh),
    ]
    fleet = replace(report, advice=report.advice.model_copy(update={"groups": groups}))
    assert fleet.summary()[-1].texts()[1][:4] == [
        *("Coastal", "25 %", "Every 6 months (800 working hours)", "1,000")
    ]
    assert "groups" in [section.key for section in fleet.sections()]
    assert "Groups" in [sheet.name for sheet in workbook(fleet)]
    for chart in (block for block in fleet.document().blocks if isinstance(block, Chart)):
        assert json.dumps(plotly_figure(chart), allow_nan=False)


def test_an_axis_that_spans_units_names_them():
    axis = curve_charts(*case({40: (9000, 8, 0.01)} | CURVE))["cost"].x
    assert list(axis.ticks.values()) == ["1 week", "1 month", "3 months", "1 year", "3 years"]


def test_where_the_objective_ties_the_gain_is_given_in_the_other():
    tied = {1600: (2000, 20, 0.1), 3200: (3000, 20, 0.2), np.inf: (5000, 20, 0.5)}
    decision = advised_decision(*case(tied, objective="unavailability", current_interval=None))
    assert decision.savings[0] == (
        "Against running to failure, the downtime stays about the same, but the cost should fall "
        "by 3,000 EUR a year (60 %)."
    )


def test_a_small_rise_in_failures_is_said_with_the_gain():
    decision = advised_decision(*case(CURVE | {1600: (2600, 10, 0.114)}))
    assert decision.savings[0].endswith("Failures rise from 0.11 to 0.12 a year.")


def test_a_managers_other_choice_is_the_one_decision_until_it_lapses(report):
    approved = Approved("Inspect every year", "A manager", "1 May 2026", False, interval=1600)
    decided = replace(report, approved=approved)
    assert decided.decision.headline == "Inspect every year"
    assert "The advice was: inspect every 2 years" in decided.decision.reason
    assert "It takes 10 h a year off the downtime." in decided.decision.savings[0]
    assert "replace it if it is “Heavily worn”" in decided.decision.savings[-1]
    assert decided.decision.figures.items[1].value == "2,600 EUR"
    book = load_workbook(io.BytesIO(to_xlsx(workbook(decided))))
    summary = {row[0]: row[1] for row in book["Summary"].values}
    assert (summary["Decision"], summary["Cost a year (EUR)"]) == ("Inspect every year", 2600)
    assert replace(report, approved=replace(approved, lapsed=True)).decision == report.decision


def test_no_chart_of_the_model_as_written_marks_a_rival_interval(report):
    written = next(section for section in report.sections() if section.key == "written")
    charts = [block for block in written.blocks if isinstance(block, Chart)]
    labels = {getattr(layer, "label", "") for chart in charts for layer in chart.layers}
    assert labels == {"", "Running to failure", "Today: 1 year"}
