from tests.routes import ANALYST, Route

ROUTES = [Route("factorlogs:upload", get=ANALYST, post=ANALYST)]


def arguments(world):
    return {"factor_id": world.study.factors.get(base="ageing").pk}
