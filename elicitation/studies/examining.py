"""What is worked out from a study's document, once for each content however many pages ask."""

import json
from functools import cached_property, lru_cache

from wearwise.phrases.neighbours import far_answers
from wearwise.phrases.stored_words import Saying, sayings_of
from wearwise.study import Finding
from wearwise.study.checks.validation import examine
from wearwise.study.forms import Draft, StudyDocument


class Examined:
    """A document's draft and findings. Requests share it, so the draft must not be changed."""

    def __init__(self, text: str) -> None:
        self._text = text

    @property
    def draft(self) -> Draft:
        return _checked(self._text)[0]

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        draft, findings = _checked(self._text)
        return (*findings, *far_answers(draft))

    @cached_property
    def parted(self) -> tuple[Saying, ...]:
        """The stored words that do not read as the number beside them."""
        return tuple(saying for saying in sayings_of(self.draft) if not saying.holds)


def examined(document: StudyDocument) -> Examined:
    return _examined(json.dumps(document))


_examined = lru_cache(maxsize=128)(Examined)


# Drafts are large, and each one kept lengthens the garbage collector's pauses.
@lru_cache(maxsize=4)
def _checked(text: str) -> tuple[Draft, list[Finding]]:
    return examine(json.loads(text))
