from elicitation.studies.edits import create_example, create_study
from portal.listings.models import Notice
from tests.routes import ANALYST, ANYONE, LOGGED_IN, MANAGER, MEMBERS, Route

ROUTES = [
    Route("home", get=LOGGED_IN),
    Route("project", get=MEMBERS),
    Route("listings:projects", get=LOGGED_IN),
    Route("shared_links", get=ANALYST | MANAGER),
    Route("open_example", post=LOGGED_IN, data={"example": "circuit-breaker"}),
    Route("health", get=ANYONE),
]


def arguments(world):
    """A second example and an unfinished draft, for the pages to list."""
    create_example(world.project, world.analyst, "slurry-pump")
    draft = {
        "name": "Ταινία <b>x</b>",
        "indicators": [{"name": "Cover thickness", "method": "Ultrasonic gauge"}],
        "states": [{"name": "As new"}, {"name": "Worn", "symptoms": "Cords show"}],
    }
    create_study(world.project, world.analyst, draft)
    Notice.objects.get_or_create(user=world.expert, subject="Invented")
    return {}
