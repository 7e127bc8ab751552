from tests.routes import ANALYST, ANYONE, LOGGED_IN, MEMBERS, Route

ROUTES = [
    Route("home", get=LOGGED_IN),
    Route("project", get=MEMBERS),
    Route("open_example", post=LOGGED_IN, data={"example": "circuit-breaker"}),
    Route("add_example", post=ANALYST, data={"example": "circuit-breaker"}),
    Route("health", get=ANYONE),
]
