"""An invented second opinion."""

from copy import deepcopy

from wearwise.study.effects import stretched


def hasty(document, ratio=0.4):
    """The answers of an expert who thinks that every state lasts `ratio` times as long."""
    answers = deepcopy(document)
    ageing = answers["ageing"]
    ageing["sets"] = {name: stretched(shape, ratio) for name, shape in ageing["sets"].items()}
    ageing["range"] = stretched(ageing["range"], ratio)
    return answers
