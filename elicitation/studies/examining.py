"""What is worked out from a study's document, once for each content however many pages ask."""

import json
from functools import cached_property, lru_cache

from wearwise.phrases.neighbours import far_answers
from wearwise.phrases.stored_words import Saying, sayings_of
from wearwise.study import Finding
from wearwise.study.checks.validation import examine
from wearwise.study.forms import StudyDocument


class Examined:
    """A document's draft and findings. Requests share it, so the draft must not be changed."""

    def __init__(self, text: str) -> None:
        self.draft, findings = examine(json.loads(text))
        self.findings: tuple[Finding, ...] = (*findings, *far_answers(self.draft))

    @cached_property
    def parted(self) -> tuple[Saying, ...]:
        """The stored words that do not read as the number beside them."""
        return tuple(saying for saying in sayings_of(self.draft) if not saying.holds)


def examined(document: StudyDocument) -> Examined:
    return _examined(json.dumps(document))


_examined = lru_cache(maxsize=128)(Examined)
