"""The units in which readings are usually taken, and how one is turned into another."""

import unicodedata

from wearwise.numbers import same_unit

_LENGTHS = {
    "μm um micron microns": 1e-3,
    "mm millimetres millimeters": 1.0,
    "cm": 10.0,
    "m metres meters": 1000.0,
    'in inch inches "': 25.4,
    "mil mils thou": 0.0254,
    "ft feet": 304.8,
}
_PRESSURES = {"pa": 1e-5, "mbar": 1e-3, "kpa": 0.01, "bar": 1.0, "mpa": 10.0, "psi": 0.0689475729}
_SPEEDS = {"mm/s mm/sec": 1.0, "in/s in/sec ips": 25.4, "m/s": 1000.0, "μm/s um/s": 1e-3}
# For each spelling: its kind, and what to multiply by and then add to reach that kind's base.
_UNITS = {
    name: (kind, size, 0.0)
    for kind, sizes in enumerate(
        [
            _LENGTHS,
            _PRESSURES,
            _SPEEDS,
            {"m/s2": 1.0, "g": 9.80665},
            {"ppm mg/kg": 1.0, "ppb": 1e-3},
        ]
    )
    for names, size in sizes.items()
    for name in names.split()
}
_UNITS |= dict.fromkeys(["c", "°c", "degc", "celsius"], (-1, 1.0, 0.0))
_UNITS |= dict.fromkeys(["f", "°f", "degf", "fahrenheit"], (-1, 5 / 9, -160 / 9))
_UNITS |= dict.fromkeys(["k", "kelvin"], (-1, 1.0, -273.15))


def is_measure(text: str) -> bool:
    return _key(text) in _UNITS


def conversion(given: str, wanted: str) -> tuple[float, float] | None:
    """What to multiply a reading by, and then add. None if one is no multiple of the other."""
    if same_unit(given, wanted):
        return 1.0, 0.0
    one, other = _UNITS.get(_key(given)), _UNITS.get(_key(wanted))
    if not one or not other or one[0] != other[0]:
        return None
    return one[1] / other[1], (one[2] - other[2]) / other[1]


def _key(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().replace(" ", "").rstrip(".")
