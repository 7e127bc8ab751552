from pathlib import Path

from django.urls import reverse

from elicitation.studies import edits
from elicitation.studies.rows import document_of

LOG = "Date;Current (A)\n" + "\n".join(
    f"{day}.03.2024;{20_000 + 40_000 * (day % 2)}" for day in range(1, 21)
)


def test_a_log_is_previewed_and_then_becomes_the_factors_process(project, analyst, analyst_client):
    study = edits.create_example(project, analyst, "circuit-breaker")
    before = document_of(study)
    address = reverse("factorlogs:upload", args=[study.pk, study.factors.get(base="ageing").pk])
    preview = analyst_client.post(address, {"text": LOG}).url
    page = analyst_client.get(preview).text
    for expected in "20 readings over 19 days", "beyond the factor’s range", "from A to kA":
        assert expected in page
    assert document_of(study) == before

    assert analyst_client.post(preview, {"save": ""}).url.endswith("#factors.0.process")
    assert document_of(study)["factors"][0]["process"] == {
        "kind": "random",
        "mean_time_between_changes": 4.38,
        "distribution": {"kind": "discrete", "values": [20, 60], "weights": [0.5, 0.5]},
    }


def test_one_tag_of_a_log_is_chosen_in_the_preview(project, analyst, analyst_client):
    study = edits.create_example(project, analyst, "circuit-breaker")
    address = reverse("factorlogs:upload", args=[study.pk, study.factors.first().pk])
    text = (Path(__file__).parents[2] / "data" / "tables" / "log-two-tags.csv").read_text()
    preview = analyst_client.post(address, {"text": text}).url
    assert 'value="=Speed"' in analyst_client.get(preview).text
    chosen = {"mapped_for": "None/None", "column-date": "0", "column-reading": "2"}
    page = analyst_client.post(preview, chosen | {"where-1": "=Temperature"}).text
    assert "12 readings over 11 days" in page.replace("\N{NO-BREAK SPACE}", " ")
