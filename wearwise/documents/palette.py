"""Colours that people with colour blindness can tell apart: Okabe and Ito's six, and two darker."""

BLUE, AMBER, RED, VIOLET = "#0072b2", "#e69f00", "#d55e00", "#5b4a9e"
GREEN, PINK, SKY, OLIVE = "#009e73", "#cc79a7", "#56b4e9", "#8c7a2b"
# States and levels run from mild to severe, so green, which reads as "good", comes late.
SERIES = (BLUE, AMBER, RED, VIOLET, GREEN, PINK, SKY, OLIVE)
INK = "#16242e"
GREY = "#5a6a75"
AXIS = "#c3cdd4"
GRID = "#e9eef1"
# Light to dark in one hue, so that the order survives grey-scale printing.
HEAT = ("#f0f6fb", "#a6cee8", "#3f97cc", "#0b6299", "#0a2f4a")


def colour(position: int) -> str:
    """The colour of the state, set or series at this position, on every page and chart."""
    return SERIES[position % len(SERIES)]


def translucent(hex_colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(hex_colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"
