import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wearwise.errors import InputError
from wearwise.numbers import parse_number, parse_whole


@pytest.mark.parametrize(
    ("text", "value"),
    {
        " 12 ": 12,
        "1,5": 1.5,
        ",5": 0.5,
        "0,125": 0.125,
        "1.125": 1.125,
        "40,000": 40000,
        "1234,567": 1234.567,
        "1,234.5": 1234.5,
        "1.234,5": 1234.5,
        "1\u202f234,5": 1234.5,
        "1’234.5": 1234.5,
        "1.234.567": 1234567,
        "12,34,567": 1234567,
        "−3E−4": -3e-4,
        "1,500e3": 1500,
        "2 × 10⁻³": 0.002,
        "１２": 12,
    }.items(),
)
def test_usual_spellings_are_read(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1e999", "1,2,3", "1 2", "3-4", "1_000", "--1", "5 h", "<5", "1e"]
)
def test_anything_else_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize("text", ["1,500", "1.500"])
def test_an_ambiguous_number_is_refused_with_the_fix(text):
    with pytest.raises(InputError, match=r"Write 1500 or 1\.5\."):
        parse_number(text)
    assert parse_number(text, decimal=text[1]) == 1.5
    assert parse_whole(text) == 1500


def test_only_the_expected_unit_may_be_typed():
    assert parse_number("€ 40 000", unit="EUR") == 40000
    assert parse_number("12 hours", unit="h") == 12
    assert parse_number("3 m³/h", unit="m3/h") == 3
    assert (parse_number("110 amps", unit="A"), parse_number("45 degrees", unit="°C")) == (110, 45)
    for text, unit in [
        ("12 days", "h"),
        ("110 amps", "kA"),
        ("45 °F", "°C"),
        ("5 mW", "MW"),
        ("$5", "EUR"),
    ]:
        with pytest.raises(InputError, match=f"not a number in {unit}"):
            parse_number(text, unit=unit)


def test_a_fraction_is_not_a_whole_number():
    with pytest.raises(InputError, match="whole"):
        parse_whole("2.5")


@settings(derandomize=True, max_examples=100)
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_what_python_writes_reads_back(value):
    assert parse_number(repr(value)) == value
