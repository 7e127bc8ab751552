"""Comparing a study that was entered by hand with a file."""

from wearwise.study import parse_study


def meaning(document):
    """The valid study without its descriptions, and with its rules in no particular order."""
    study = parse_study(document).model_dump(
        exclude={
            **dict.fromkeys(("words", "component", "description", "indicators"), True),
            "states": {"__all__": {"symptoms"}},
            "factors": {"__all__": {"normal", "effects"}},
            "ageing": {"rules": {"__all__": {"words"}}},
        }
    )
    study["states"][-1]["spread"] = None  # The last state has no end.
    for base in ("ageing", "repair"):
        study[base]["rules"] = sorted(study[base]["rules"], key=repr)
    return _without_words(study)


def _without_words(part):
    if isinstance(part, list | tuple):
        return [_without_words(each) for each in part]
    if not isinstance(part, dict):
        return part
    return {key: _without_words(each) for key, each in part.items() if not key.endswith("_words")}
