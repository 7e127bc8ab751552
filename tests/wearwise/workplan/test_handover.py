import csv
from datetime import date

import icalendar

from tests.wearwise.montecarlo.builders import outages
from tests.wearwise.workplan.fleets import MONTH, alone, planned, pump, study, unit
from wearwise.workplan.handover import Work, atlas_table, maximo_table, to_icalendar, work_table
from wearwise.workplan.status import Status


def works(regime, *units):
    return [Work("key", Status("approved"), planned(regime, *units))]


def rows(table):
    return [dict(zip(table.headings, row, strict=True)) for row in table.rows]


def test_maximo_gets_a_whole_frequency_and_the_next_date():
    [row] = rows(maximo_table(works(alone(study(), 18), unit(("2024-03-15", 0))), "NORTH"))
    assert len(row.pop("PMNUM")) == 8
    assert row == {
        "SITEID": "NORTH",
        "DESCRIPTION": "Inspect Bearing.",
        "ASSETNUM": "A",
        "FREQUENCY": 18,
        "FREQUNIT": "MONTHS",
        "USETARGETDATE": 0,
        "NEXTDATE": "2025-09-15",
    }


def test_what_a_whole_frequency_cannot_say_is_in_the_description():
    regime = alone(study(factors=(1, 0.5, 1), replace_at_age=30_000), 1000 / MONTH)
    [row] = rows(atlas_table(works(regime, unit((500, 0)))))
    assert (row["Frequency"], row["Recurrence Type"], row["Starts On"]) == (42, "daily", None)
    assert row["Description"] == (
        "Stands for every 1,000 working hours. The wait changes with the finding. "
        "An age limit applies too."
    )


def test_an_asset_has_a_round_for_each_interval_and_its_stop_counts_once():
    mode = study(durations=outages(inspection=2))
    regime = pump(mode, mode, stop={"duration": 5, "cost": 0})
    found = rows(atlas_table(works(regime, unit(("2023-07-01", "installed"), modes=2))))
    keys = "Title", "Frequency", "Recurrence Type", "Starts On", "Estimated Hours"
    assert [[row[key] for key in keys] for row in found] == [
        ["Inspect Leak", 6, "monthly", "2024-06-01", 7],  # overdue, so today
        ["Inspect Spalling", 1, "yearly", "2024-07-01", 2],
    ]
    assert {row["Recurrence Based On"] for row in found} == {"Scheduled Date"}


def test_atlas_gets_only_headings_and_words_of_its_own_template(outside):
    with (outside / "cmms" / "atlas_preventive_maintenance_template.csv").open() as file:
        template = list(csv.DictReader(file))
    [row] = rows(atlas_table(works(alone(study()), unit(("2024-03-15", 0)))))
    assert row.keys() <= template[0].keys()
    for key in ("Recurrence Type", "Recurrence Based On"):
        assert row[key] in {each[key] for each in template}


def test_the_calendar_keeps_text_as_text_and_an_event_keeps_its_id():
    tag = "A;1,\r\nEND:VEVENT"

    def events(day):
        content = to_icalendar(
            "Works", works(alone(study()), unit((day, 0), tag=tag), unit((9, 0), tag="B"))
        )
        return icalendar.Calendar.from_ical(content).walk("VEVENT")

    [early], [late] = events("2023-01-01"), events("2024-05-01")
    assert (early.decoded("dtstart"), late.decoded("dtstart")) == (
        date(2024, 6, 1),
        date(2024, 11, 1),
    )
    assert early["description"].startswith("Overdue since 1 Jul 2023.")
    assert early["uid"] == late["uid"] and late["summary"].startswith("A;1,")


def test_a_unit_that_runs_to_failure_is_listed_but_has_no_round():
    idle = works(alone(study(), None), unit(("2024-03-15", 0)))
    assert len(work_table(idle).rows) == 1 and not maximo_table(idle).rows


def test_a_replacement_that_is_due_is_not_hidden_behind_the_next_inspection():
    due = works(alone(study()), unit(("2024-05-20", 2)))
    [maximo], [atlas] = rows(maximo_table(due)), rows(atlas_table(due))
    assert maximo["NEXTDATE"] == atlas["Starts On"] == "2024-06-01"
    assert maximo["DESCRIPTION"] == f"{atlas['Description']} Inspect Bearing."
    assert atlas["Description"] == "DUE NOW: Replace: found “S2”."
