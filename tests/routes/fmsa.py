from assessments.fmsa.models import create_worksheet
from tests.routes import ANALYST, MEMBERS, Route
from wearwise.fmsa.examples import EXAMPLES

ROUTES = [
    Route("fmsa:list", get=MEMBERS),
    Route("fmsa:create", post=ANALYST),
    Route("fmsa:import", get=ANALYST, post=ANALYST),
    Route("fmsa:worksheet", get=MEMBERS),
    Route("fmsa:ranking", get=MEMBERS),
    Route("fmsa:sets", get=MEMBERS, post=ANALYST),
    Route("fmsa:shapes", get=MEMBERS),
    Route("fmsa:compare", get=MEMBERS),
    Route("fmsa:rename", post=ANALYST),
    Route("fmsa:delete", get=ANALYST, post=ANALYST),
    Route("fmsa:download", get=MEMBERS, kwargs={"extension": "csv"}),
    Route("fmsa:add_row", post=ANALYST),
    Route("fmsa:save_cell", post=ANALYST),
    Route("fmsa:delete_row", get=ANALYST, post=ANALYST),
    Route("fmsa:start_study", post=ANALYST),
]


def arguments(world):
    example = EXAMPLES["hydro-150"]
    sheet = create_worksheet(world.project, world.analyst, example.name, example.rows[:3])
    return {"worksheet_id": sheet.pk, "row_id": sheet.rows.first().pk}
