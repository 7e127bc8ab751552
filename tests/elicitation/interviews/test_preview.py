from django.core.cache import cache

from elicitation.interviews import preview
from elicitation.studies import edits


def test_a_study_is_simulated_once_however_many_pages_ask(analyst_client, project, monkeypatch):
    url = f"/studies/{edits.create_example(project, None, 'circuit-breaker').pk}/preview/"
    meanwhile = []

    def simulate(study):
        meanwhile.append(analyst_client.get(url).text)
        return "Too large."

    monkeypatch.setattr(preview, "_simulate", simulate)
    cache.clear()
    answers = [analyst_client.get(url).text for _ in range(2)]
    cache.clear()
    assert all("Too large." in answer for answer in answers)
    assert len(meanwhile) == 1 and f'hx-get="{url}"' in meanwhile[0]
