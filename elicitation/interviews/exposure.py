"""Failures counted in a fleet whose units were in the state for only part of the time."""

import re

from wearwise.errors import InputError
from wearwise.phrases import read
from wearwise.phrases.proposals import one_value

_PART = re.compile(r"(.+?)[,;] in this state (?:for )?(.+) of the time\.?", re.IGNORECASE)


def with_share(words: str, share: str) -> str:
    """The statement, followed by the part of the time for which the units were in the state."""
    return (
        f"{split_share(words)[0]}; in this state {share.removesuffix(' of the time')} of the time"
    )


def split_share(words: str) -> tuple[str, float]:
    """The statement itself, and the share of the time that it adds, or 1 if it adds none."""
    if not (found := _PART.fullmatch(words)):
        return words, 1
    share = one_value(read("chance", found[2]), found[2], "")
    if share <= 0:
        raise InputError("Units that are never in this state cannot fail in it.")
    return found[1], share
