from elicitation.review import reviews
from tests.routes import ANALYST, EXPERT, MANAGER, MEMBERS, Route

REVIEWERS = ANALYST | EXPERT

ROUTES = [
    Route("review:page", get=MEMBERS),
    Route("review:sheet", get=MEMBERS, query={"interview": "ageing"}),
    Route("review:requests", get=MEMBERS),
    Route("review:events", get=MEMBERS),
    Route("review:agree", post=REVIEWERS),
    Route("review:comment", post=REVIEWERS),
    Route("review:withdraw", post=REVIEWERS),
    Route("review:overrule", get=ANALYST | MANAGER, post=ANALYST | MANAGER, data={"reason": "No"}),
    Route("review:record", get=MEMBERS),
]


def arguments(world):
    first, second, *_ = reviews.Review(world.study).standings
    reviews.agree(world.study, world.expert, {first.item.digest}, None)
    item = second.item
    seen = {"key": item.key, "anchor": second.anchor, "digest": item.digest, "title": item.title}
    reviews.comment(world.study, world.expert, "requested", "Too long", **seen)
    return {"request_id": world.study.verdicts.last().pk}
