from assessments.lifedata.models import create_data_set
from elicitation.studies.edits import create_example
from tests.routes import ANALYST, MEMBERS, Route
from wearwise.lifedata import LifeData

ROUTES = [
    Route("lifedata:list", get=MEMBERS),
    Route("lifedata:create", post=ANALYST),
    Route("lifedata:import", get=ANALYST, post=ANALYST),
    Route("lifedata:fits", get=MEMBERS),
    Route("lifedata:fuzzy", get=MEMBERS, post=ANALYST),
    Route("lifedata:use", get=MEMBERS, post=ANALYST),
    Route("lifedata:rows", get=MEMBERS),
    Route("lifedata:rename", post=ANALYST),
    Route("lifedata:delete", get=ANALYST, post=ANALYST),
    Route("lifedata:download", get=MEMBERS, kwargs={"extension": "csv"}),
]


def arguments(world):
    data = LifeData([120, 340, 500, 800], [True, True, False, True], unit="h")
    stored = create_data_set(world.project, world.analyst, "Invented", data, hours=(3, 5, 8))
    study = create_example(world.project, world.analyst, "contactor")
    settings = {"study": study, "conversion": 1, "clock_unit": "operations"}
    stored.checks.create(**settings, disagreement="Invented.").withdraw(world.analyst)
    stored.checks.create(**settings)
    return {"data_set_id": stored.pk}
