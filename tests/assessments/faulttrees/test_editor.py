import pytest
from django.urls import reverse

from assessments.faulttrees.diagrams import panel_url
from assessments.faulttrees.models import StoredTree
from elicitation.studies.edits import create_example, create_study
from simulation.runs.testing import finished_run
from wearwise.examples import example_document

WINDINGS, COOLING = "Electromagnetic system", "Ventilation system"


class OpenPanel:
    """A panel as a browser tab holds it."""

    def __init__(self, client, stored, panel, **query):
        self.client, self.url = client, panel_url(stored, panel, **query)
        self._hold(client.get(self.url))

    def _hold(self, response):
        self.form = response.context["form"]
        self.values = {f.name: f.value() for f in self.form if f.value() is not None}

    def save(self, **typed):
        response = self.client.post(self.url, self.values | typed)
        if response.status_code != 302:
            self._hold(response)
        return response


@pytest.fixture
def panel(analyst_client, motor):
    return lambda panel, **query: OpenPanel(analyst_client, motor, panel, **query)


def latest(stored):
    return StoredTree.objects.get(pk=stored.pk).tree


def test_a_rename_carries_through_gates_dependencies_and_the_top(panel, motor):
    panel("event", name=WINDINGS).save(name="Windings")
    panel("gate", name="Motor failure").save(name="Stop")
    tree = latest(motor)
    assert tree.by_name()["Overheating"].inputs == (COOLING, "Windings")
    assert (tree.top, tree.dependencies[0].effect) == ("Stop", "Windings")
    assert tree.by_name()["Windings"].source == motor.tree.events[0].source


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"probability": "1,5"}, "probability"),
        ({"probability": "0,1", "low": "0,2"}, "low"),
        ({"probability": "0,1", "high": "0,05"}, "high"),
        ({"low": "0,2"}, "probability"),
        ({"standard_probability": "1"}, "standard_probability"),
        ({"name": "Overheating"}, "name"),
    ],
)
def test_a_mistake_stands_by_its_field_and_keeps_what_was_typed(panel, motor, typed, field):
    form = panel("event", under="Motor failure")
    assert form.save(**{"name": "Fire", "label": "Typed", **typed}).status_code == 422
    assert (list(form.form.errors), form.values["label"]) == ([field], "Typed")
    assert latest(motor) == motor.tree


def test_two_tabs_on_one_event_do_not_overwrite_each_other_silently(panel, motor):
    first, second = panel("event", name=WINDINGS), panel("event", name=WINDINGS)
    elsewhere = panel("event", name=COOLING)
    first.save(probability="0.05")
    assert elsewhere.save(label="Fan").status_code == 302
    response = second.save(probability="0.06")
    assert response.status_code == 409
    assert "It now has Probability: 0.05" in response.text
    assert latest(motor).events[0].probability == 0.05
    second.save()
    assert latest(motor).events[0].probability == 0.06
    assert latest(motor).events[0].source.startswith("Changed by hand")
    assert latest(motor).by_name()[COOLING].label == "Fan"


def test_an_event_renamed_meanwhile_keeps_what_was_typed(panel, motor):
    late = panel("event", name=WINDINGS)
    panel("event", name=WINDINGS).save(name="Windings")
    assert "renamed or deleted" in late.save(label="Typed").text
    late.save()
    assert latest(motor).by_name()[WINDINGS].label == "Typed"


def test_a_basic_event_is_broken_down_where_it_stands(panel, motor):
    panel("break-down", name=COOLING).save(kind="and")
    tree = latest(motor)
    assert tree.by_name()[COOLING].kind == "and"
    assert tree.by_name()[COOLING].label == motor.tree.by_name()[COOLING].label
    assert COOLING in tree.by_name()["Overheating"].inputs
    assert len(tree.events) == 3


def test_a_cycle_is_refused_whether_by_input_or_by_dependency(panel, motor):
    assert "make a cycle" in panel("reuse", under="Overheating").save(existing="Motor failure").text
    backwards = panel("dependency").save(cause=WINDINGS, effect=COOLING, strength="slightly")
    assert "make a cycle" in backwards.text
    assert latest(motor) == motor.tree


def test_a_dependency_changes_type_and_numbers(panel, motor):
    panel("dependency", cause=COOLING, effect=WINDINGS).save(strength="always")
    assert latest(motor).dependencies[0].type == 1
    panel("dependency", cause=COOLING, effect=WINDINGS).save(strength="numbers", r0="0,8", m="1")
    link = latest(motor).dependencies[0]
    assert (link.type, link.r0, link.m) == (2, 0.8, 1)


def test_inputs_are_reordered_and_taken_off_without_being_lost(analyst_client, motor):
    url = reverse("faulttrees:inputs", args=[motor.pk], query={"name": "Overheating"})
    analyst_client.post(url, {"raise": WINDINGS})
    assert latest(motor).by_name()["Overheating"].inputs == (WINDINGS, COOLING)
    analyst_client.post(url, {"detach": COOLING})
    assert latest(motor).by_name()["Overheating"].inputs == (WINDINGS,)
    assert COOLING in latest(motor).by_name()


def test_a_deletion_says_what_it_takes_and_asks_again_after_a_change(analyst_client, motor, panel):
    url = reverse("faulttrees:remove", args=[motor.pk], query={"name": COOLING})
    asked = analyst_client.get(url, follow=True)
    assert "taken off “Overheating”" in asked.text
    assert "This goes too" in asked.text
    panel("event", name=COOLING).save(label="Fan")
    again = analyst_client.post(asked.redirect_chain[-1][0])
    assert COOLING in latest(motor).by_name()
    analyst_client.post(again.url)
    tree = latest(motor)
    assert tree.by_name()["Overheating"].inputs == (WINDINGS,)
    assert len(tree.dependencies) == 1


def test_an_event_takes_its_probability_from_a_run(panel, motor, project, analyst):
    run = finished_run(create_example(project, analyst, "circuit-breaker"), trials=100)
    panel("run", name=COOLING).save(run=run.pk)
    event, best = latest(motor).by_name()[COOLING], run.result.at(run.result.optimum.interval)
    reach = 2 * best.unavailability_se
    expected = [best.unavailability + sign * reach for sign in (-1, 0, 1)]
    assert event.triple == pytest.approx(expected, rel=1e-3)
    assert f"run 1: unavailability, inspected every {best.interval:,.0f} h" in event.source

    panel("run", name=COOLING).save(run=run.pk, policy="advised")
    hours_a_year = run.snapshot.clock.year
    assert latest(motor).by_name()[COOLING].probability == pytest.approx(
        run.advice.downtime_a_year.expected / hours_a_year, rel=1e-3
    )

    panel("run", name=COOLING).save(run=run.pk, policy="never", causes="failure")
    never = run.result.run_to_failure.unavailability
    assert latest(motor).by_name()[COOLING].probability == pytest.approx(never, rel=1e-3)


def test_time_spent_failed_unnoticed_counts_as_after_a_failure(panel, motor, analyst, project):
    document = example_document("circuit-breaker") | {"hidden_failures": True, "mission": 8000}
    run = finished_run(create_study(project, analyst, document), trials=100)
    panel("run", name=COOLING).save(run=run.pk, policy="never", causes="failure")
    never = run.result.run_to_failure.unavailability
    assert never > 0.1
    assert latest(motor).by_name()[COOLING].probability == pytest.approx(never, rel=1e-3)


def test_another_projects_run_is_not_on_offer(panel, analyst, project):
    other = type(project).objects.create(name="Other")
    run = finished_run(create_example(other, analyst, "circuit-breaker"), trials=100)
    assert panel("run", name=COOLING).save(run=run.pk).status_code == 422
