"""The two forms of a study as plain values. They have opposite rules for a missing answer."""

from typing import Any, NewType

StudyDocument = NewType("StudyDocument", dict[str, Any])
"""A study or a part of one, as its file has it. A missing answer has no key, and one at its
default need not have one."""

Draft = NewType("Draft", dict[str, Any])
"""A study or a part of one, read against the schema. Every key can be read: a default is filled
in, and a missing or unusable answer is None."""
