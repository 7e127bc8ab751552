import pytest
from django.utils import timezone

from elicitation.studies.edits import editing, replace_document
from elicitation.studies.models import StateRow
from elicitation.studies.versions import restore_version, save_version
from plant.units.histories import evidence_of
from plant.units.models import Record, Register
from tests.plant.units.driving import bearing, findings


@pytest.fixture
def unit(pages):
    pages.post("add", tags="P-1", installed="2020-01-31")
    return pages.unit("P-1")


def inspect(pages, unit, state="", day="2021-03-01", **more):
    chosen = state and pages.register.study.states.get(name=state).pk
    fields = {name.replace("_", "-"): value for name, value in more.items()}
    return pages.post("inspect", unit.pk, date=day, **{"state-0": chosen} | fields)


@pytest.mark.parametrize(
    ("tags", "message"),
    [
        ("A\n\n a", "Line 3: “a” is in the list twice."),
        ("B\np-1", "Line 2: “p-1” is there already, as “P-1”."),
        ("A, B", "looks like more than one tag"),
    ],
)
def test_a_faulty_list_adds_no_unit_and_keeps_what_was_typed(pages, unit, tags, message):
    page = pages.post("add", tags=tags)
    assert message in page and tags in page and pages.register.units.count() == 1


def test_a_state_is_chosen_by_its_symptoms_and_sending_twice_stores_once(pages, study, unit):
    assert "Rattles and runs hot" in pages.get("inspect", unit.pk)
    assert "Recorded for P-1" in inspect(pages, unit, "Bad", done_0="replacement")
    assert "recorded for P-1 already" in inspect(pages, unit, "Bad", done_0="replacement")
    assert [each[1:] for each in findings(study)] == [
        ("installed", None),
        ("inspection", 2),
        ("replacement", None),
    ]


def test_a_reading_gives_the_state_unless_it_is_in_doubt(pages, study, unit):
    assert "within no state’s limits" in inspect(pages, unit, reading_0_0="60")
    assert "This reading means “Worn”" in inspect(pages, unit, "Good", reading_0_0="4,5")
    assert "Choose what you found" in inspect(pages, unit)
    assert "still to come" in inspect(pages, unit, "Good", "2999-01-01")
    assert "Worn, Vibration 4.5 mm/s" in inspect(pages, unit, reading_0_0="4,5")
    assert findings(study)[1:] == [("P-1", "inspection", 1)]


def test_a_meter_is_asked_for_where_a_date_could_not_be_placed(pages, study):
    pages.take("unit,hours,state\nM,9000,Good\n")
    unit, today = pages.unit("M"), timezone.localdate()
    assert "Give the reading" in inspect(pages, unit, "Worn")
    assert "cannot run backwards" in inspect(pages, unit, "Worn", today, meter="800")
    inspect(pages, unit, "Worn", "2021-03-01", meter="12 000")
    assert "On 1 Mar 2021 it read 12,000 h" in inspect(
        pages, unit, "Worn", "2021-04-01", meter="11000"
    )
    inspect(pages, unit, "Worn", "2022-03-01")
    times = sorted(each.time for each in evidence_of(study).records)
    assert times == pytest.approx([9000, 12_000, 12_000 + 8640 * 365 / 365.25])


def test_a_correction_and_a_withdrawal_are_logged_and_change_the_evidence(pages, study, unit):
    inspect(pages, unit, "Bad")
    record, digest = Record.objects.last(), evidence_of(study).digest
    worn = study.states.get(name="Worn").pk
    pages.post("correct", record.pk, event="inspection", date="2021-03-01", state=worn)
    assert findings(study)[-1][2] == 1 and evidence_of(study).digest != digest
    assert "Withdrawn" in pages.post("withdraw", record.pk) and len(findings(study)) == 1
    pages.post("withdraw", record.pk, restore="")
    assert len(findings(study)) == 2
    assert pages.log()[:3] == [
        "Restored for “P-1”: inspection, 1 Mar 2021, Worn",
        "Withdrew for “P-1”: inspection, 1 Mar 2021, Worn",
        "Corrected “P-1” from: inspection, 1 Mar 2021, Bad; to: inspection, 1 Mar 2021, Worn",
    ]


def test_a_finding_follows_a_rename_and_a_restored_version(pages, study, analyst, unit):
    inspect(pages, unit, "Worn")
    version = save_version(study, analyst, "First")
    with editing(study, analyst) as edit:
        edit.rename(edit.rows.states[1], "Rough")
    assert "Rough, recorded as “Worn”" in pages.get("unit", unit.pk)
    restore_version(version, analyst)
    assert findings(study)[-1] == ("P-1", "inspection", 1)


@pytest.mark.parametrize("change", ["add", "remove", "move"])
def test_findings_wait_for_the_analyst_once_the_states_change(pages, study, analyst, unit, change):
    inspect(pages, unit, "Bad")
    with editing(study, analyst) as edit:
        if change == "remove":
            edit.delete(edit.rows.states[1])
        else:
            edit.move(
                edit.add(StateRow(name="Rough")) if change == "add" else edit.rows.states[2], 1
            )
    assert findings(study)[-1] == ("P-1", "in_service", None)
    assert "since 1 finding was recorded" in pages.listing()
    # Correcting its date says nothing about what it means.
    record = Record.objects.last()
    pages.post("correct", record.pk, event="inspection", date="2021-03-02")
    assert evidence_of(study).left_out == {"waits": 1}
    bad, name = study.states.get(name="Bad"), f"states-{record.states_id}"
    pages.post("match", **{f"{name}-0": "none", f"{name}-1": "none", f"{name}-2": bad.pk})
    assert findings(study)[-1][2] == list(study.states.all()).index(bad)
    assert "“Bad” is “Bad”" in pages.log()[0]


def test_hours_stay_hours_when_the_study_begins_to_count_operations(pages, study, analyst):
    pages.take("unit,hours,state\nM,9000,Good\n")
    replace_document(
        study, analyst, bearing(clock={"kind": "operations", "operations_per_hour": 3}), "Counted"
    )
    assert [each.time for each in evidence_of(study).records] == [27_000]


def test_a_unit_out_of_service_leaves_the_plan_but_not_the_evidence(pages, study, unit):
    pages.post("edit", unit.pk, tag="P-1", retired="on")
    assert "Out of service" in pages.listing() and findings(study)
    assert pages.client.get(pages.url("work"), {"format": "ics"}).content.count(b"VEVENT") == 0


def test_records_outlast_an_account_and_go_with_their_project(pages, study, project, unit):
    inspect(pages, unit, "Good")
    pages.register.log.first().user.delete()
    assert pages.register.log.first().user_name == "Analyst" and len(findings(study)) == 2
    project.delete()
    assert not (Register.objects.exists() or Record.objects.exists())


def test_a_better_finding_is_asked_about(pages, study, unit):
    inspect(pages, unit, "Bad")
    assert "Last time it was “Bad”" in inspect(pages, unit, "Worn", "2021-04-01")
    assert len(findings(study)) == 2
    inspect(pages, unit, "Worn", "2021-04-01", between_0="neither")
    page = pages.get("unit", unit.pk)
    assert "“Worn” is taken to be a misreading" in page and "Replace: found “Bad”" in page
    inspect(pages, unit, "Good", "2021-05-01", between_0="replacement")
    assert [each[1] for each in findings(study)[-2:]] == ["replacement", "inspection"]
    assert "Replace: found" not in pages.listing()


def test_a_date_before_the_installation_is_asked_about(pages, study, unit):
    assert "before the unit was installed, on 31 Jan 2020" in inspect(
        pages, unit, "Bad", "2001-03-01"
    )
    assert "2002 is right" in inspect(pages, unit, "Bad", "2002-03-01", sure_2001_03_01="on")
    assert "1 Mar 1990 is right" in pages.post(
        "record", unit.pk, event="failure", date="1990-03-01"
    )
    assert len(findings(study)) == 1
    inspect(pages, unit, "Bad", "2001-03-01", sure_2001_03_01="on")
    assert len(findings(study)) == 2
