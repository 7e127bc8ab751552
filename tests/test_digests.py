"""A field that is added to a study lapses no agreement and outdates no run at its default."""

import gzip
import json
import sqlite3
import subprocess
import sys

import pytest

from tests.processes import ROOT
from tests.write_stored_data import STORED
from wearwise.examples import example_document
from wearwise.readback.sentences import review_items

RELEASE = STORED / "1.0.0"

# In a process of its own, where every record of a study has fields that no release has.
WITH_MORE_FIELDS = """
import json, sys
from pydantic import Field
from wearwise import records

class Grown(records.Record):
    number_added: float = 1
    option_added: float | None = None
    list_added: tuple[float, ...] = ()
    names_added: dict[str, float] = Field(default_factory=dict)

if sys.argv[1] == "grown":
    records.Record = Grown
from wearwise.readback.sentences import review_items
from wearwise.study import InvalidStudy, fingerprint, parse_study

found = []
for document in json.load(sys.stdin):
    found += [item.digest for item in review_items(document)]
    try:
        found.append(fingerprint(parse_study(document)))
    except InvalidStudy:
        pass
print(json.dumps(found))
"""


def digests(documents, schema):
    command = [sys.executable, "-c", WITH_MORE_FIELDS, schema]
    done = subprocess.run(
        command, input=json.dumps(documents), cwd=ROOT, capture_output=True, text=True
    )
    assert not done.stderr
    return set(json.loads(done.stdout))


@pytest.mark.parametrize("schema", ["present", "grown"])
def test_what_1_0_0_digested_has_the_same_digest(schema, tmp_path):
    (tmp_path / "db").write_bytes(gzip.decompress((RELEASE / "wearwise.sqlite3.gz").read_bytes()))
    database = sqlite3.connect(tmp_path / "db")
    agreed = {row[0] for row in database.execute("SELECT digest FROM review_verdict")}
    database.close()
    files = sorted((RELEASE / "studies").glob("*.json"))
    fingerprints = {path.with_suffix(".fingerprint").read_text().strip() for path in files}
    expected = json.loads(gzip.decompress((RELEASE / "expected.json.gz").read_bytes()))
    documents = [*expected["documents"].values(), *(json.loads(path.read_text()) for path in files)]
    released = set((STORED.parent / "review-digests-1.0.0.txt").read_text().split())
    assert agreed
    assert agreed | fingerprints | released <= digests(documents, schema)


def test_a_later_field_off_its_default_does_lapse_an_agreement():
    document = example_document("circuit-breaker")
    before = {item.digest for item in review_items(document)}
    document["states"][0]["spread"] = 0.2
    assert {item.digest for item in review_items(document)} != before
