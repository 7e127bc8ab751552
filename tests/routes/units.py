from datetime import datetime

from plant.assets.models import StoredAsset
from plant.units.testing import store_records
from tests.routes import ANALYST, EXPERT, MEMBERS, Route
from wearwise.clock import Clock
from wearwise.inspections import UnitRecord, time_of

RECORDERS = ANALYST | EXPERT
ROUTES = [
    Route("units:study", get=MEMBERS),
    Route("units:asset", get=MEMBERS),
    Route("units:work", get=MEMBERS, query={"format": "ics"}),
    Route("units:sheet", get=MEMBERS),
    Route("units:log", get=MEMBERS),
    Route("units:add", get=ANALYST, post=ANALYST, data={"tags": "Q3"}),
    Route("units:import", get=ANALYST, post=ANALYST),
    Route("units:import_units", get=ANALYST, post=ANALYST),
    Route("units:meters", get=ANALYST, post=ANALYST),
    Route("units:match", get=ANALYST, post=ANALYST),
    Route("units:undo", get=ANALYST, post=ANALYST),
    Route("units:unit", get=MEMBERS),
    Route("units:edit", get=ANALYST, post=ANALYST),
    Route("units:delete", get=ANALYST, post=ANALYST),
    Route("units:inspect", get=RECORDERS, post=RECORDERS),
    Route("units:record", get=RECORDERS, post=RECORDERS),
    Route("units:correct", get=RECORDERS, post=RECORDERS),
    Route("units:withdraw", post=RECORDERS),
]


def arguments(world):
    day = datetime(2020, 3, 1)
    records = [
        UnitRecord("Q1", 900, state=1),
        UnitRecord("Q2", time_of(day, Clock()), state=0, date=day),
    ]
    register = store_records(world.study, world.analyst, records)
    asset = StoredAsset.objects.create(project=world.project, name="Bay")
    asset.modes.create(position=0, part="Breaker", study=world.study, study_name=world.study.name)
    unit = register.units.first()
    return {
        "register_id": register.pk,
        "asset_id": asset.pk,
        "unit_id": unit.pk,
        "record_id": unit.records.first().pk,
        "entry_id": register.log.first().pk,
    }
