"""The headings under which people keep life data."""

from wearwise.tables import Column

_TIMES = (
    "time to failure, failure time, ttf, state end time, time to f or s, time to event, "
    "hours to failure, cycles to failure, days to failure, operating time, operating hours, "
    "running hours, survival time, duration, runtime, life, lifetime, age, hours, cycles, "
    "distance, mileage, miles, km, kilometres, kilometers, days, weeks, months, operations, years, "
    "kilocycles, survival, Zeit, Laufzeit, Lebensdauer, temps, durée, tiempo, tempo, horas, t, x"
)
_STATUSES = (
    "status, failure, event, state, state f or s, f/s, failure indicator, event observed, "
    "observed, delta, outcome, fail, broken, number failed, number of failures, "
    "Ausfall, falla, falha, e"
)
_SUSPENSIONS = (
    "censored, suspension, right censored, censoring, censor, censoring indicator, "
    "number suspended, number of suspensions, number censored, survived, cens"
)
_COUNTS = (
    "quantity, qty, number in state, frequency, freq, number of units, no of units, unit count, "
    "number of events, n events, number of observations, number of items, n units, Anzahl, n"
)
COLUMNS = (
    Column("time", "Time", tuple(_TIMES.split(", ")), required=True, position=0, holds="numbers"),
    Column("failed", "Failed", tuple(_STATUSES.split(", ")), position=1),
    Column("suspended", "Suspended", tuple(_SUSPENSIONS.split(", "))),
    Column("count", "Count", tuple(_COUNTS.split(", ")), position=2, holds="numbers"),
)
