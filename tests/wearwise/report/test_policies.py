"""Each optional policy reaches the report, on the invented studies that test the simulation."""

import io
import json
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from wearwise.advice.results import Policy
from wearwise.documents import Area, Chart, Points, plotly_figure, to_pdf, to_xlsx
from wearwise.formatting import every
from wearwise.plans import run_plan
from wearwise.report import Report, workbook
from wearwise.report.advice.policies import changes_of, pace_sentence
from wearwise.report.advice.words import most_downtime
from wearwise.report.approval import Approved
from wearwise.report.plan import advised_plan
from wearwise.study import load_document, parse_study

STUDIES = Path(__file__).parents[2] / "data/policies"


def study_of(name, **changes):
    return parse_study(load_document(STUDIES / f"{name}.json") | changes)


def report_on(study):
    intervals = [round(study.mission / n) for n in (20, 10)]
    advice, result, detail = run_plan(advised_plan(study, intervals, 50, 1, quick=True), threads=1)
    return Report(study, result, detail, advice=advice)


def text_of(report):
    """All that the PDF holds, whose charts must be drawable."""
    blocks = report.document().blocks
    for chart in (block for block in blocks if isinstance(block, Chart)):
        assert json.dumps(plotly_figure(chart), allow_nan=False)
    return str(blocks)


def test_hidden_downtime_and_a_limit_are_on_page_one_and_in_the_workbook():
    free = report_on(study_of("hidden")).advice
    hours = study_of("hidden").clock.year
    report = report_on(
        study_of("hidden", max_unavailability=0.8 * free.downtime_a_year.expected / hours)
    )
    advice = report.advice
    assert advice.limit.binds and advice.limit.met
    pages = PdfReader(io.BytesIO(to_pdf(report.document()))).pages
    first, second = (" ".join(page.extract_text().split()) for page in pages[:2])
    for expected in ("Test every", "The limit decides", "failed and unnoticed", "(over the limit)"):
        assert expected in first
    assert "Stays failed" in first and "No inspections" not in first
    assert "Running to failure" not in first and "How the interval matters" in second

    over = next(layer for layer in report.curve().layers if isinstance(layer, Points))
    assert min(over.x) > report.curve().layers[0].x[0]
    mission = next(each for each in report.sections() if each.key == "written")
    areas = [layer for layer in mission.blocks[1].layers if isinstance(layer, Area)]
    totals = [sum(shares) for shares in zip(*(area.y for area in areas), strict=True)]
    assert totals == pytest.approx([point.unavailability for point in report.result.intervals])

    book = load_workbook(io.BytesIO(to_xlsx(workbook(report))))
    summary = {row[0]: row[1] for row in book["Summary"].values}
    hidden = advice.at(advice.interval).hidden_a_year.expected
    assert summary["Of that, failed and unnoticed (h)"] == pytest.approx(hidden, rel=0.01)
    assert "Test for hidden failure" in {row[0] for row in book["Kinds of task"].values}
    sure = [
        each for each in advice.curve if each.downtime_a_year.high <= most_downtime(report.study)
    ]
    cheapest = min(sure, key=lambda each: each.cost_a_year.expected)
    assert f"nine readings of ten, test {every(cheapest.interval, report.study.clock)}" in first
    assert "does not meet it, so do not act on it" in mission.blocks[0].text
    too_late = next(each for each in advice.curve[::-1] if each.interval)
    approved = Approved("Test seldom", "A manager", "today", False, interval=too_late.interval)
    decided = replace(report, approved=approved)
    assert decided.alerts()[0].title == "Over the limit"
    assert decided.summary()[-1].texts()[0][0] == "Approved (over the limit)"
    assert "The limit decides" not in str(decided.summary())
    assert "noticed at once" not in text_of(report)


def test_a_limit_that_no_interval_meets_is_read_with_the_headline():
    report = report_on(study_of("paced", max_failures_a_year=1e-9))
    assert [note.title for note in report.alerts()] == ["The limit cannot be met"]
    assert report.decision.reason.startswith("No interval meets the limit")


def test_an_age_limit_discounting_and_a_states_own_repair_are_stated():
    document = load_document(STUDIES / "age-limit.json")
    document["states"][1] |= {"repair_cost": 4321}
    report = report_on(parse_study(document | {"discount_rate": 0.07}))
    text = text_of(report)
    assert "of running" in report.decision.headline
    assert "Rely on the age limit" in text and "Running to failure lies" not in text
    assert "discounted at 7 % a year" in text and "not discounted" not in text
    assert f"Repair when “{document['states'][1]['name']}”" in text
    assert report.advice.strategy_sentence in text and report.advice.pf_interval.sentence in text


def test_waits_that_differ_from_the_interval_are_given_as_lengths():
    document = load_document(STUDIES / "paced.json") | {"first_interval_factor": 2}
    for state in document["states"]:
        state |= {"interval_factor": 1, "action": "none"}
    document["states"][1] |= {"name": "Worn", "interval_factor": 0.25}
    document["states"][-1] |= {"action": "replace", "interval_factor": 0.5}
    study = study_of("paced").model_validate(document)
    assert pace_sentence(study, study.clock.year) == (
        f"Leave a new component for 2 years ({2 * study.clock.year:,.0f} h). After finding “Worn”, "
        f"come back in 3 months ({study.clock.year / 4:,.0f} h)."
    )


def test_all_that_another_policy_drops_is_listed():
    study = study_of("age-limit", replace_at_age=None, first_interval_factor=2, schedule="restart")
    study = study.model_copy(update={"replace_at_age": 4 * study.clock.year})
    actions = [state.action for state in study.states]
    policy = Policy(actions=("replace", *actions[1:]), replace_after_repairs=None, description="")
    assert changes_of(study, policy) == [
        f"Found “{study.states[0].name}”: a replacement, instead of no action.",
        "The wait while new: the usual interval, instead of twice the interval.",
        f"The age limit: none, instead of 4 years ({study.replace_at_age:,.0f} h).",
    ]
