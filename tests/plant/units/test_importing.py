from typing import get_args, get_type_hints

import pytest

from elicitation.studies.edits import create_study, replace_document
from plant.units.access import register_of
from plant.units.forms.importing import options_form
from plant.units.models import Record
from plant.units.modes import modes_of
from tests.plant.units.driving import Pages, bearing, findings, with_oils
from wearwise.inspections.answers import RecordAnswers

DATED = "Tag,Date,State\nP-1,2020-03-01,Good\nP-1,2021-03-01,Worn\nP-2,2021-03-01,Good\n"
METERED = (
    "unit,hours,event,state\nP-1,0,installed,\nP-1,9000,inspection,Worn\nP-1,9500,in service,\n"
)


def coded(kind, word):
    return f"{kind}-{word.encode().hex()}"


def test_the_preview_says_how_each_column_was_taken_and_saves_nothing(pages):
    page = pages.preview(DATED)
    assert "This adds 3 records and 2 new units." in page
    assert all(f'info">{use}</span>' in page for use in ("Unit", "Date", "State found"))
    assert not pages.register.units.exists()


@pytest.mark.parametrize("text", [DATED, METERED, "Tag,2020,2021\nP-1,Good,Worn\nP-2,Good,Good\n"])
def test_a_second_import_adds_nothing(pages, study, text):
    pages.take(text)
    before = findings(study)
    assert "Nothing was added" in pages.take(text.replace("P-1", "p-1"))
    assert findings(study) == before != [] and len(pages.log()) == 1


def test_an_old_file_undoes_no_correction_withdrawal_or_rename(pages, study):
    pages.take(DATED)
    first, second, _ = Record.objects.all()
    good = study.states.first().pk
    pages.post("correct", first.pk, event="inspection", date="2020-04-01", state=good)
    pages.post("withdraw", second.pk)
    pages.post("edit", first.unit_id, tag="Pump 1")
    assert "This adds 1 record and 0 new units." in pages.preview(DATED + "P-1,2022-01-01,Bad\n")


def test_a_typed_finding_is_not_doubled_by_a_file_that_also_has_the_meter(pages, study):
    pages.post("add", tags="P-1")
    pages.post(
        "inspect", pages.unit("P-1").pk, date="2021-03-01", **{"state-0": study.states.first().pk}
    )
    page = pages.preview("Tag,Date,Hours,State\nP-1,2021-03-01,700,Worn\nP-1,2021-09-01,900,Worn\n")
    assert "This adds 1 record" in page and "differs from the stored one in row 2." in page


def test_an_import_can_be_undone_and_repeated(pages, study):
    pages.take(DATED)
    entry = pages.register.log.get()
    pages.post("record", pages.unit("P-2").pk, event="failure", date="2022-01-01")
    pages.post("undo", entry.pk)
    assert findings(study) == [("P-2", "failure", None)] and pages.register.units.count() == 1
    assert "Imported 3 records and 1 new unit." in pages.take(DATED)


def test_an_unknown_word_is_asked_about(pages, study):
    text = DATED + "P-2,2022-03-01,Noisy\n"
    assert f'name="{coded("word", "Noisy")}"' in pages.take(text) and not findings(study)
    pages.take(text, **{coded("word", "Noisy"): "Bad"})
    assert findings(study)[-1] == ("P-2", "inspection", 2)


def test_a_date_that_is_still_to_come_is_asked_about(pages):
    assert "row 5 is still to come" in pages.take(DATED + "P-2,2999-01-01,Good\n")


def test_a_reading_follows_the_limits_as_they_change(pages, study, analyst):
    pages.take("Tag,Date,Vibration\nP-1,2020-03-01,2.5\nP-1,2021-03-01,6\n")
    assert [each[2] for each in findings(study)] == [0, 1]
    document = bearing()
    document["states"][1]["limits"]["Vibration"]["high"] = 5
    document["states"][2]["limits"]["Vibration"]["low"] = 5
    replace_document(study, analyst, document, "Tightened the limits")
    assert [each[2] for each in findings(study)] == [0, 2]


def test_pasted_columns_go_to_the_preview_and_groups_are_known_by_their_level(
    project, analyst, analyst_client
):
    pages = Pages(analyst_client, register_of(create_study(project, analyst, with_oils())))
    text = "Tag\tInstalled\tGroup\nA\t2020-01-31\tEster\nB\t\tcastor\n"
    assert "“castor” is not among the fleet’s groups" in pages.post("add", tags=text)
    pages.take(text, "import_units", **{coded("group", "castor"): "Oil: mineral"})
    assert list(pages.register.units.values_list("group", flat=True)) == [
        "Oil: ester",
        "Oil: mineral",
    ]
    assert findings(pages.register.study) == [("A", "installed", None)]


def test_hours_are_dated_only_by_what_the_analyst_says(pages, study):
    pages.take(METERED + "P-2,300,inspection,Good\n")
    assert "2 units have meter readings but no date" in pages.listing()
    assert "P-1: 9500\nP-2: <" in pages.get("meters")
    assert "Line 1: “P-1” has a record at 9,500 h" in pages.post(
        "meters", date="2022-01-01", readings="P-1: 9,400.5"
    )
    page = pages.post("meters", date="2022-01-01", readings="P-1: 9500\nP-2:")
    assert "1 unit has meter readings but no date" in page and "Worn, about 10 Dec 2021" in page
    assert "Nothing was added" in pages.take(METERED)


def test_the_shared_records_arrive_whole(pages, study, shared):
    lines = (shared / "plant" / "records.csv").read_text().splitlines()[:300]
    pages.take("\n".join(lines))
    assert [each[:2] for each in findings(study)] == [
        (line.split(",")[0], line.split(",")[2].replace(" ", "_")) for line in lines[1:]
    ]


def test_the_preview_shows_what_looks_like_a_slip(pages):
    pages.take("Tag,Date,Event\nP-001,2020-01-01,installed\nP-001,2021-06-01,failure\n")
    page = pages.preview(
        "Tag,Date,Event,Vibration\nP-001,2021-06-02,failure,\nP-001,2002-01-01,inspection,9\n"
        "P1,2021-01-01,inspection,8\nP-10,2021-01-01,inspection,1\n"
    )
    assert "New: “P1” and “P-10”. Findings: 1 “Good” and 2 “Bad”. It has 1 failure." in page
    assert "different units: “P1” beside “P-001”." in page
    assert "row 3 is before the unit was installed" in page and "row 2 is within a week" in page
    assert "Nothing to import" in pages.preview("Tag,Date,Event\nP-001,2021-06-01,failure\n")


def test_every_answer_that_the_reader_can_ask_for_has_a_field(pages):
    form = options_form(pages.register, modes_of(pages.register))()
    hints = get_type_hints(RecordAnswers)
    assert form.fields.keys() == hints.keys() - {"words"}
    for name in form.fields.keys() - {"indicator"}:
        assert {key for key, _ in form.fields[name].choices[1:]} == set(
            get_args(get_args(hints[name])[0])
        )


def test_a_list_needs_no_headings_and_may_give_the_last_inspection(pages, study):
    assert "2 installation dates and 3 new units" in pages.post(
        "add", tags="A\t2020-03-01\nB\t2020-04-01\nC"
    )
    pages.take("Tag,Last inspection\nA,2024-01-31\n", "import_units")
    assert "before the installation" in pages.post(
        "add", tags="B", installed="2024-01-01", inspected="2023-01-01"
    )
    pages.post("add", tags="B", installed="2020-01-01", inspected="2023-05-06")
    assert all(f"Inspected, {day}" in pages.listing() for day in ("31 Jan 2024", "6 May 2023"))
