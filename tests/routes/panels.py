"""While a round is open. tests/simulation/panels/test_secrecy.py covers other times."""

from simulation.panels.pooling import adopt_pool
from tests import panels
from tests.routes import ANALYST, ANYONE, MEMBERS, Route

STEP = {"step": "start"}

ROUTES = [
    Route("panels:page", get=MEMBERS),
    Route("panels:record", get=MEMBERS),
    *(
        Route(f"panels:{name}", get=ANALYST, post=ANALYST)
        for name in ("ask", "add_seed", "seed", "close", "abandon", "adopt", "leave", "excuse")
    ),
    *(
        Route(f"panels:{name}", post=ANALYST)
        for name in ("ask_more", "names", "compare", "weights", "consensus", "link")
    ),
    Route("panels:sheet", get=ANALYST, post=ANALYST, kwargs=STEP),
    Route("panels:linked", get=ANYONE, post=ANYONE, kwargs=STEP),
]


def arguments(world):
    panels.closed_round(world.study, world.analyst)
    adopt_pool(world.study, world.analyst)
    second = panels.ask(world.study, world.analyst, "Oiler Second", first=world.expert)
    question = second.questions.create(text="How many breakers tripped last year?", truth=12)
    seat = second.experts[1]
    seat.seed_answers.create(question=question, low=5, middle=10, high=30)
    return {"seat_id": seat.pk, "token": seat.token, "question_id": question.pk}
