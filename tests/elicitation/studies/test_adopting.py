import pytest

from elicitation.studies import edits, offers
from elicitation.studies.rows import document_of
from elicitation.studies.versions import adopt_version, restore_version
from wearwise.errors import InputError


@pytest.fixture
def stored(project):
    return edits.create_example(project, None, "circuit-breaker")


def adopt(stored, user, mission):
    def change(document):
        return document | {"mission": mission}

    return adopt_version(stored, user, change, name="Learnt", source="<b>12</b> records")


def test_an_adopted_version_names_its_source_and_can_be_undone(stored, analyst, analyst_client):
    before = document_of(stored)
    version = adopt(stored, analyst, 9000)
    assert (version.revision, version.document) == (stored.revision, document_of(stored))
    assert version.document["mission"] == 9000
    assert stored.changes.first().text == "Adopted “Learnt” from <b>12</b> records"
    page = analyst_client.get(f"/studies/{stored.pk}/versions/").text
    assert "From &lt;b&gt;12&lt;/b&gt; records" in page

    adopt(stored, analyst, 8000)
    names = list(stored.versions.values_list("name", flat=True))
    assert names == ["Learnt (2)", "Learnt", "Before “Learnt”"]
    restore_version(stored.versions.last(), analyst)
    assert document_of(stored) == before


def test_adopting_what_the_study_has_already_keeps_no_version(stored, analyst):
    with pytest.raises(InputError, match="already"):
        adopt(stored, analyst, document_of(stored)["mission"])
    assert not stored.versions.exists()


def test_the_overview_has_a_place_for_offers_only_while_there_are_any(
    stored, analyst_client, monkeypatch
):
    monkeypatch.setattr(offers, "OFFER_SOURCES", [])
    assert "Going further" not in analyst_client.get(stored.get_absolute_url()).text
    offers.OFFER_SOURCES.append(lambda study, progress: [offers.Offer("List the units", "/u/")])
    assert '<a href="/u/">List the units</a>' in analyst_client.get(stored.get_absolute_url()).text
