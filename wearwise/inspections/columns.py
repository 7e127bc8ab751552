"""The columns that a table of records may have, and the headings by which they are known."""

from dataclasses import replace

from wearwise.study.schema import Study
from wearwise.tables import Column
from wearwise.tables.headings import words_of


def phrases(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(","))


COLUMNS = (
    Column(
        "unit",
        "Unit",
        phrases(
            "tag, unit id, unit no, unit number, tag no, tag number, assetnum, asset id, asset no, "
            "asset number, asset, equipment id, equipment no, equipment number, equipment, "
            "functional location, position, id, machine id, machine, pump, motor, specimen, item, "
            "device, component, serial number, serial, structure, bridge, name, Einheit, Anlage"
        ),
        across=True,
    ),
    Column(
        "time",
        "Running hours or operations",
        phrases(
            "hours, running hours, run hours, operating hours, hour meter, meter, counter, age, "
            "runtime, hrs, h, t, operations, cycles, kilocycles, starts, days, weeks, months, "
            "odometer, km, miles, Betriebsstunden, Stunden, Zeit"
        ),
    ),
    Column(
        "date",
        "Date",
        phrases(
            "measuredate, actfinish, actual finish, completed, completion date, date completed, "
            "date done, finished, inspection date, "
            "date inspected, inspected on, event date, reading date, "
            "timestamp, datetime, date time, when, year, Datum, fecha"
        ),
    ),
    Column(
        "event",
        "Event",
        phrases("event type, record type, activity, worktype, what happened, Ereignis"),
    ),
    Column(
        "finding",
        "State found",
        phrases(
            "state, condition state, condition, observation, found, result, grade, rating, health, "
            "status, Zustand, Befund"
        ),
    ),
    Column(
        "reading",
        "Reading",
        phrases("measurementvalue, measured value, measurement, value, Messwert"),
        holds="numbers",
    ),
    Column("action", "Action taken", phrases("work done, outcome, Maßnahme"), rare=True),
    Column(
        "indicator",
        "Name of the indicator",
        phrases("metername, parameter, characteristic, quantity measured"),
        holds="text",
        whole=True,
        rare=True,
    ),
    Column(
        "measure",
        "Unit of the reading",
        phrases("measureunitid, uom, unit of measure, measurement unit"),
        holds="text",
        whole=True,
        rare=True,
    ),
    Column(
        "installed",
        "Installed",
        phrases(
            "install date, installation date, date installed, installed on, year installed, "
            "commissioned, commissioning date, in service since, year built, built"
        ),
        whole=True,
        rare=True,
    ),
    Column("spell", "Spell between repairs", whole=True, rare=True),
    Column("group", "Group", phrases("fleet group, Gruppe"), whole=True, rare=True),
)


def columns_for(study: Study) -> list[Column]:
    """`COLUMNS`, where a column may also be headed by the name of one of the study's indicators."""
    names = tuple(indicator.name for indicator in study.indicators)
    return [
        replace(column, synonyms=names + column.synonyms) if column.key == "reading" else column
        for column in COLUMNS
    ]


def vocabulary(text: str) -> frozenset[str]:
    """Words as `words_of` spells them."""
    return frozenset(word for each in text.split() for word in words_of(each))
