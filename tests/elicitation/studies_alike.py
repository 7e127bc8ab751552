"""Comparing a study that was entered by hand with a file."""

from wearwise.study import parse_study


def meaning(document):
    """The valid study without its descriptions, and with its rules in no particular order."""
    study = parse_study(document).model_dump(
        exclude={
            **dict.fromkeys(("words", "component", "description", "indicators"), True),
            "states": {"__all__": {"failure_words", "symptoms"}},
            "ageing": {"rules": {"__all__": {"words"}}},
        }
    )
    for base in ("ageing", "repair"):
        study[base]["rules"] = sorted(study[base]["rules"], key=repr)
    return study
