from urllib.parse import urlsplit

from elicitation.studies import edits
from elicitation.studies.places import interview_of, url_of
from elicitation.studies.progress import progress_of
from tests.elicitation.grids import grid_study
from tests.elicitation.pages import Controls
from wearwise.examples import example_document
from wearwise.study import schema


def test_every_field_of_the_study_file_has_a_place_where_its_link_leads(analyst_client, project):
    document = example_document("slurry-pump")
    document |= {"indicators": [{"name": "Vane"}], "clock": {"kind": "operations"}}
    document["first_interval_factor"] = 2
    document["factors"][0]["normal"] = "Light"
    document["states"][2] |= {"interval_factor": 0.5, "repair_cost": 10}
    stored = edits.create_study(project, None, document)
    records = {
        (): schema.Study,
        ("clock",): schema.Clock,
        ("indicators", 0): schema.Indicator,
        ("states", 2): schema.State,
        ("factors", 0): schema.Factor,
        ("ageing",): schema.Ageing,
        ("ageing", "operators"): schema.Operators,
        ("repair",): schema.Repair,
        ("repair", "operators"): schema.Operators,
        ("repair", "factors", 1): schema.RepairFactor,
        **{("actions", cause): schema.Outage for cause in schema.CAUSES},
    }
    locations = [(*at, key) for at, record in records.items() for key in record.model_fields]
    # A length's words are typed in its own box, and the calendar's question is the clock's.
    locations = [at for at in locations if (*at[:-1], at[-1][: -len("_words")]) not in locations]
    unasked = {("format",), ("calendar_unanswered",)}
    # These are adopted from records or from a panel.
    unasked |= {("pool",), ("stay_correlation",), ("states", 2, "learnt")}
    # Whether a factor has categories is settled by the form that adds it.
    unasked |= {(*at, "categorical") for at in (("factors", 0), ("repair", "factors", 1))}
    pages, homeless = {}, []
    for location in set(locations) - unasked:
        link = urlsplit(url_of(stored.pk, location))
        url = f"{link.path}?{link.query}"
        if url not in pages:
            pages[url] = Controls(analyst_client.get(url).text).locations
        if not any(f"{place}.".startswith(f"{link.fragment}.") for place in pages[url]):
            homeless.append((interview_of(location).key, location))
    assert not homeless


def test_an_uncovered_condition_links_to_its_states_grid(analyst_client, project):
    document = grid_study(6, 4)
    del document["ageing"]["rules"][3 * 81]
    stored = edits.create_study(project, None, document)
    [problem] = progress_of(stored).steps[3].errors
    link = urlsplit(problem.url)
    page = Controls(analyst_client.get(f"{link.path}?{link.query}").text)
    assert link.fragment in page.locations
    assert any(title.startswith("Lasts (State 4, if") for title in page.by_title)
