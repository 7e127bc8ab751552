from tests.routes import MEMBERS, Route

ROUTES = [
    Route(f"interviews:{name}", get=MEMBERS)
    for name in ("ageing_plots", "repair_plots", "try_a_case")
]
