import pytest

from wearwise.clock import Clock
from wearwise.errors import InputError
from wearwise.phrases import Unclear
from wearwise.phrases.policies import (
    read_failures_a_year,
    read_interest,
    read_pace,
    read_unavailability,
)

CLOCK = Clock(hours_per_day=24, days_per_month=30, months_per_year=12)
READERS = {
    "pace": lambda text: read_pace(text, CLOCK, today=CLOCK.year),
    "interest": read_interest,
    "unavailability": lambda text: read_unavailability(text, CLOCK),
    "failures": lambda text: read_failures_a_year(text, CLOCK),
}
CLEAR = [
    ("pace", "0.5", 0.5),
    ("pace", "half as long", 0.5),
    ("pace", "twice as often", 0.5),
    ("pace", "half as often", 2),
    ("pace", "half the usual interval", 0.5),
    ("pace", "25 % sooner", 0.75),
    ("pace", "as usual", 1),
    ("interest", "7", 0.07),
    ("interest", "0.5 % a year", 0.005),
    ("unavailability", "at most 2 %", 0.02),
    ("unavailability", "3.6 days a year", 0.01),
    ("unavailability", "at least 99.5 % available", 0.005),
    ("failures", "0.1", 0.1),
    ("failures", "at most once in 20 years", 0.05),
]


@pytest.mark.parametrize(("kind", "text", "value"), CLEAR)
def test_a_clear_answer_is_read_and_a_further_word_is_never_skipped(kind, text, value):
    assert READERS[kind](text) == pytest.approx(value)
    for changed in (f"not {text}", f"{text} in winter", f"{text} or 3 weeks", f"blorp {text}"):
        with pytest.raises(InputError):
            READERS[kind](changed)


@pytest.mark.parametrize(
    ("kind", "text", "values"),
    [
        ("pace", "3 months", [0.25]),
        ("pace", "3 months sooner", [0.75]),
        ("pace", "a quarter of the time", [0.25]),
        ("pace", "50 %", [0.5]),
        ("pace", "same as before", []),
        ("interest", "0.07", [0.07, 0.0007]),
        ("interest", "4 to 6 %", [0.04, 0.05, 0.06]),
        ("unavailability", "98", [0.02, 0.98]),
        ("unavailability", "36 a year", [36 / 8640, 0.1]),
        ("unavailability", "98 to 99 % available", [0.02, 0.01]),
        ("failures", "1 to 2 a year", [1, 2]),
    ],
)
def test_a_doubtful_answer_offers_its_readings(kind, text, values):
    with pytest.raises(Unclear) as caught:
        READERS[kind](text)
    offered = [READERS[kind](offer.text) for offer in caught.value.offers]
    assert offered == pytest.approx(values, rel=1e-5)


def test_a_least_number_of_failures_is_no_limit():
    with pytest.raises(InputError, match="sets no limit"):
        READERS["failures"]("at least once a year")
