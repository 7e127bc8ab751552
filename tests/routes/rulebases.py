from tests.routes import ANALYST, MEMBERS, Route

ROUTES = [
    Route("rulebases:page", get=MEMBERS),
    Route("rulebases:download", get=MEMBERS),
    Route("rulebases:preview", post=ANALYST),
    Route("rulebases:import", post=ANALYST),
]
