"""The two hydrogenerators of the paper that introduced fuzzy FMSA: its facts and grades."""

from dataclasses import dataclass

from wearwise.fmsa.rows import Row

CREDIT = (
    "Facts and grades from Murad, Melani, Michalski, Caminada Netto, de Souza and Nabeta (2020), "
    "“Fuzzy-FMSA”, ASCE-ASME Journal of Risk and Uncertainty in Engineering Systems B 6(3), 031001."
)

_CAUSES = {
    "fatigue": "Fatigue or overload crack",
    "oil": "Poor bearing lubrication",
    "mass": "Mechanical unbalance",
    "field": "Electromagnetic unbalance",
    "shaft": "Misaligned shaft",
    "bearings": "Misaligned bearings",
    "bow": "Bowed shaft",
    "crack": "Growing crack in the shaft",
}
_BREAKS = "Noise, strong vibration, unit drops out of step"
_ROUGH = "Bearings run rough, hot and loud"
_ORDERS = "Vibration at one, two and three times running speed"
_ONCE = "Vibration at running speed"
_LISTENING = ("Listening", "At the machine", "Each inspection round")
_PROBES = ("Vibration probes", "Shaft", "Continuous")


@dataclass(frozen=True)
class Example:
    name: str
    rows: tuple[Row, ...]


def _row(cause: str, symptom: str, monitoring: tuple[str, str, str], grades: str) -> Row:
    det, sev, dgn, pgn = map(float, grades)
    return Row(
        component="Turbine and generator shafts",
        failure_mode="Fracture" if cause == "fatigue" else "Excessive vibration",
        root_cause=_CAUSES[cause],
        symptom=symptom,
        detection_method=monitoring[0],
        location=monitoring[1],
        frequency=monitoring[2],
        det=det,
        sev=sev,
        dgn=dgn,
        pgn=pgn,
    )


EXAMPLES = {
    "hydro-150": Example(
        "150 MW hydrogenerator, no condition monitoring",
        (
            _row("fatigue", _BREAKS, ("Active power", "Phase bus", "Continuous"), "2145"),
            _row("fatigue", _BREAKS, _LISTENING, "1145"),
            _row("oil", _ROUGH, _LISTENING, "1231"),
            _row("mass", _ROUGH, _LISTENING, "1322"),
            _row("field", _ROUGH, _LISTENING, "1322"),
            _row("shaft", _ROUGH, _LISTENING, "1311"),
            _row("bearings", _ROUGH, _LISTENING, "1311"),
            _row("bow", _ROUGH, _LISTENING, "1311"),
            _row("crack", _ROUGH, _LISTENING, "1111"),
        ),
    ),
    "hydro-200": Example(
        "200 MW hydrogenerator, with condition monitoring",
        (
            _row(
                "fatigue",
                _BREAKS,
                ("Active power and vibration probes", "Phase bus, shaft", "Continuous"),
                "3145",
            ),
            _row(
                "oil",
                "Bearings run rough and hot",
                ("Vibration probes and oil temperature", "Shaft, bearings", "Continuous"),
                "3232",
            ),
            _row("mass", _ONCE, _PROBES, "4343"),
            _row("field", "Vibration at running speed and at 120 Hz", _PROBES, "4343"),
            _row("shaft", _ORDERS, _PROBES, "3333"),
            _row("bearings", _ORDERS, _PROBES, "2333"),
            _row("bow", _ONCE, _PROBES, "3333"),
            _row("crack", "Vibration at many frequencies", _PROBES, "2124"),
            _row("crack", "Cracks found", ("Non-destructive tests", "Shaft", "Planned"), "3153"),
        ),
    ),
}
