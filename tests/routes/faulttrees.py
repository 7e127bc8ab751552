from assessments.faulttrees.analyses import start_analysis
from assessments.faulttrees.models import StoredTree
from tests.routes import ANALYST, MEMBERS, Route
from wearwise.faulttree import motor_example

ROUTES = [
    Route("faulttrees:list", get=MEMBERS),
    Route("faulttrees:create", post=ANALYST),
    Route("faulttrees:import", get=ANALYST, post=ANALYST),
    Route("faulttrees:detail", get=MEMBERS),
    Route("faulttrees:analyse", post=ANALYST),
    Route("faulttrees:rename", post=ANALYST),
    Route("faulttrees:delete", get=ANALYST, post=ANALYST),
    Route("faulttrees:download", get=MEMBERS, kwargs={"extension": "xml"}),
    Route("faulttrees:edit", get=ANALYST, post=ANALYST, kwargs={"panel": "settings"}),
    Route("faulttrees:inputs", post=ANALYST),
    Route("faulttrees:remove", get=ANALYST, post=ANALYST, query={"name": "Overheating"}),
]


def arguments(world):
    stored = StoredTree(project=world.project, name="Motor", created_by=world.analyst)
    stored.store(motor_example())
    start_analysis(stored)
    return {"tree_id": stored.pk}
