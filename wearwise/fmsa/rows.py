"""A worksheet's row, and the four scales on which it is graded."""

from dataclasses import dataclass

from wearwise.errors import InputError

MAX_ROWS = 50_000
MAX_TEXT = 5_000

TEXTS = {
    "component": "Component",
    "function": "Function",
    "failure_mode": "Failure mode",
    "effect": "Effect",
    "root_cause": "Root cause",
    "symptom": "Symptom",
    "detection_method": "Detection method",
    "location": "Location",
    "frequency": "Monitoring frequency",
}


@dataclass(frozen=True)
class Grade:
    """A scale from 1, the worst, to as many steps as it has meanings."""

    key: str
    name: str
    question: str
    meanings: tuple[str, ...]

    @property
    def label(self) -> str:
        return self.key.upper()

    @property
    def best(self) -> int:
        return len(self.meanings)

    @property
    def steps(self) -> range:
        return range(1, self.best + 1)

    def check(self, value: float) -> float:
        if not 1 <= value <= self.best:
            raise InputError(f"{self.label} runs from 1 (worst) to {self.best}, not {value:g}.")
        return value


_CHANCES = ("Hardly ever", "Seldom", "About half the time", "Usually", "Almost always")
GRADES = (
    Grade("det", "Detection", "Would this method notice the failure mode?", _CHANCES),
    Grade(
        "sev",
        "Severity",
        "How bad is the failure?",
        (
            "Main function lost, heavy damage, or people at risk",
            "Main function lost, heavy damage, people safe",
            "Performance suffers, little damage",
            "Performance may suffer, next to no damage",
        ),
    ),
    Grade("dgn", "Diagnosis", "Would the symptom point to the right cause?", _CHANCES),
    Grade("pgn", "Prognosis", "Would it tell correctly how long is left?", _CHANCES),
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    """One way of monitoring one symptom of one cause of a failure mode."""

    component: str = ""
    function: str = ""
    failure_mode: str = ""
    effect: str = ""
    root_cause: str = ""
    symptom: str = ""
    detection_method: str = ""
    location: str = ""
    frequency: str = ""
    det: float | None = None
    sev: float | None = None
    dgn: float | None = None
    pgn: float | None = None

    def __post_init__(self) -> None:
        for grade in GRADES:
            if (value := getattr(self, grade.key)) is not None:
                grade.check(value)

    @property
    def grades(self) -> tuple[float, float, float, float] | None:
        """DET, SEV, DGN and PGN, once all four are given."""
        if self.det is None or self.sev is None or self.dgn is None or self.pgn is None:
            return None
        return self.det, self.sev, self.dgn, self.pgn

    @property
    def monitoring(self) -> str:
        return " · ".join(filter(None, [self.detection_method, self.location, self.frequency]))

    @property
    def title(self) -> str:
        return ": ".join(filter(None, [self.failure_mode, self.root_cause])) or self.component


FIELDS = (*TEXTS, *(grade.key for grade in GRADES))
