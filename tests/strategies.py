"""Random valid studies, for property-based tests."""

import itertools

from hypothesis import strategies as st

from wearwise.study.schema import DEFAULT_LIKELIHOODS, Study

TIMES = {
    "Brief": (100, 300, 700),
    "Fair": (400, 900, 1300, 2200),
    "Long": (1500, 3000, 4000, 4000),
    "Bell": {"kind": "gaussian", "mean": 2000, "sd": 300},
    "Exact": 750,
}
LEVELS = [
    {"Low": (0, 0, 10), "High": (0, 10, 10)},
    {"Low": (0, 0, 2, 5), "Middle": (2, 5, 8), "High": (5, 8, 10, 10)},
    {"Low": (0, 0, 4, 4), "High": (4, 4, 10, 10)},
]
values = st.integers(0, 20).map(lambda n: n / 2)
words = st.sampled_from(["", "about so", "<b>x</b> =1+1 $5_ #a", "Φθορά, износ"])


def kind(name, **fields):
    return st.fixed_dictionaries({"kind": st.just(name), **fields})


distributions = st.one_of(
    kind("uniform", low=st.integers(0, 4), high=st.integers(5, 10)),
    kind("triangular", low=st.integers(0, 3), mode=st.integers(3, 7), high=st.integers(8, 10)),
    kind("discrete", values=st.just([1, 4, 9]), weights=st.tuples(*[st.integers(1, 5)] * 3)),
    kind("normal", mean=values, sd=st.integers(1, 4)),
    kind("lognormal", mean=st.integers(1, 8), sd=st.integers(1, 4)),
)
steps = st.fixed_dictionaries({"duration": st.integers(100, 2000), "value": values})
processes = st.one_of(
    kind("random", mean_time_between_changes=st.integers(200, 3000), distribution=distributions),
    kind("cycle", steps=st.lists(steps, min_size=1, max_size=3)),
    kind("constant", value=values),
)
sources = st.one_of(kind("repair_count"), kind("drawn", distribution=distributions))
outages = st.fixed_dictionaries({"duration": st.integers(0, 100), "cost": st.integers(0, 5000)})
operators = st.fixed_dictionaries(
    {
        "conjunction": st.sampled_from(["min", "product"]),
        "implication": st.sampled_from(["min", "product"]),
        "aggregation": st.sampled_from(["max", "max", "bounded_sum"]),
        "defuzzifier": st.sampled_from(["centroid", "centroid", "centre_average"]),
    }
)


def variable(draw, name):
    sets = draw(st.sampled_from(LEVELS))
    return {"name": name, "unit": "u", "range": (0, 10), "sets": sets, "words": draw(words)}


def conditions(draw, variables):
    """Every combination of levels of some of the variables."""
    chosen = [each for each in variables if draw(st.booleans())]
    for levels in itertools.product(*(each["sets"] for each in chosen)):
        yield {each["name"]: level for each, level in zip(chosen, levels, strict=True)}


@st.composite
def studies(draw):
    names = [f"State {n}" for n in range(draw(st.integers(1, 4)))]
    states = [
        {
            "name": name,
            "failure_rate": draw(st.sampled_from([0, 1e-5, 2e-4, 3e-3])),
            "action": draw(st.sampled_from(["none", "repair", "replace"])),
            "symptoms": draw(words),
        }
        for name in names
    ]
    factors = [
        variable(draw, f"Factor {n}") | {"nominal": draw(values), "process": draw(processes)}
        for n in range(draw(st.integers(0, 2)))
    ]
    repair_factors = [
        variable(draw, f"Repair factor {n}") | {"source": draw(sources)}
        for n in range(draw(st.integers(0, 2)))
    ]
    ageing_rules = [
        {"state": name, "if": each, "then": draw(st.sampled_from(list(TIMES)))}
        for name in names[:-1]
        for each in conditions(draw, factors)
    ]
    likelihoods = st.sampled_from(list(DEFAULT_LIKELIHOODS))
    outcomes = st.lists(st.sampled_from([*names, None]), min_size=1, max_size=3, unique=True)
    repair_rules = [
        {"state": state["name"], "if": each, "outcome": outcome, "then": draw(likelihoods)}
        for state in states
        if state["action"] == "repair"
        for outcome in draw(outcomes)
        for each in conditions(draw, repair_factors)
    ]
    causes = "inspection", "repair", "preventive_replacement", "corrective_replacement"
    return Study.model_validate(
        {
            "name": "Random study (invented)",
            "clock": {"kind": draw(st.sampled_from(["time", "time", "operations"]))},
            "mission": draw(st.integers(2000, 12_000)),
            "currency": "EUR",
            "states": states,
            "factors": factors,
            "ageing": {
                "range": (0, 4000),
                "sets": TIMES,
                "rules": ageing_rules,
                "operators": draw(operators),
                "scatter": draw(st.booleans()),
            },
            "repair": {"factors": repair_factors, "rules": repair_rules},
            "actions": {cause: draw(outages) for cause in causes},
            "schedule": draw(st.sampled_from(["restart", "calendar"])),
            "objective": draw(st.sampled_from(["unavailability", "cost"])),
            "downtime_cost": draw(st.sampled_from([0, 25])),
            "current_interval": draw(st.sampled_from([None, 800])),
            "replace_after_repairs": draw(st.sampled_from([None, 0, 2])),
            "miss_probability": draw(st.sampled_from([0, 0.3])),
        }
    )
