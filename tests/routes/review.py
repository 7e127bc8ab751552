from elicitation.review import reviews
from tests.routes import ANALYST, EXPERT, MEMBERS, Route

REVIEWERS = ANALYST | EXPERT

ROUTES = [
    Route("review:page", get=MEMBERS),
    Route("review:sheet", get=MEMBERS, query={"interview": "ageing"}),
    Route("review:requests", get=MEMBERS),
    Route("review:agree", post=REVIEWERS),
    Route("review:comment", post=REVIEWERS),
    Route("review:withdraw", post=REVIEWERS),
    Route("review:record", get=MEMBERS),
]


def arguments(world):
    first = reviews.Review(world.study).standings[0]
    reviews.agree(world.study, world.expert, {first.item.digest}, None)
    return {}
