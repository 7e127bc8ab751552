"""The headings under which worksheets, and FMEA sheets, keep each part of a row."""

from wearwise.fmsa.rows import GRADES, TEXTS
from wearwise.tables import Column

_SYNONYMS = {
    "component": "component name, item, item name, part, part name, equipment, asset, unit, "
    "subsystem, assembly, element, item function, process step, process function, process, step, "
    "system, module, device, machine, apparatus, instrument, object, plant item, LRU, "
    "Komponente, Bauteil, Gerät, Anlage, composant, équipement, componente, equipo, name",
    "function": "purpose, requirement, Funktion, fonction, función, função",
    "failure_mode": "fault mode, failure, fault, mode, problem, defect, functional failure, "
    "type of failure, failure mode or cause, "
    "failure description, failure type, FM, hazard, risk, Fehlerart, Fehler, Ausfallart, "
    "mode de défaillance, défaillance, modo de falla, modo de fallo, modo de falha",
    "effect": "failure effect, effect of failure, local effect, end effect, global effect, "
    "consequence, impact, Fehlerfolge, Auswirkung, effet, efecto, efeito",
    "root_cause": "cause, failure cause, cause of failure, cause mechanism of failure, "
    "failure mechanism, mechanism, Fehlerursache, Ursache, causa",
    "symptom": "failure symptom, indication, sign, symptôme, síntoma, sintoma",
    "detection_method": "primary technique, monitoring technique, monitoring method, "
    "method of detection, detection measure, failure detection, detection control, "
    "current control detection, current design control detection, "
    "current process control detection, "
    "detection means, detected by, detection, technique, method, current control, "
    "current process control, current design control, detective action, control, "
    "Entdeckungsmaßnahme",
    "location": "monitoring location, measurement location, measuring point, measurement point",
    "frequency": "frequency of monitoring, inspection frequency, interval",
    "det": "detection, detectability, likelihood of detection, D",
    "sev": "severity, S",
    "dgn": "diagnosis, diagnosability, diagnosis confidence, diagnostic, diag, DIA",
    "pgn": "PRG, prognosis, prognosis confidence, prognostic, prog, PRO",
}
# An FMEA scores severity and detection too, but the other way up. Only an FMSA has these two.
_ONLY_IN_FMSA = ("dgn", "pgn")

COLUMNS = (
    *(
        Column(
            key, label, (*_SYNONYMS[key].split(", "),), required=key == "failure_mode", holds="text"
        )
        for key, label in TEXTS.items()
    ),
    *(
        Column(
            grade.key,
            grade.label,
            (*_SYNONYMS[grade.key].split(", "), f"{grade.label} 1"),
            holds="numbers",
            needs=() if grade.key in _ONLY_IN_FMSA else _ONLY_IN_FMSA,
        )
        for grade in GRADES
    ),
)
