"""Who may see whose answers, and when. Every route that can be opened is walked."""

import pytest
from django.test import Client
from django.urls import NoReverseMatch, reverse

from accounts import membership
from accounts.models import Project, Role, User
from assessments.lifedata.models import create_data_set
from elicitation.studies.edits import editing
from elicitation.studies.models import StoredStudy
from elicitation.studies.rows import document_of
from jobs.testing import finish
from simulation.panels import invitations, pooling
from simulation.panels.comparing import comparing_of
from simulation.reports.models import ShareLink
from simulation.runs.testing import finished_run
from tests import panels
from tests.conftest import client_of
from tests.world import arguments_by_route, visit
from wearwise.lifedata import LifeData

pytestmark = pytest.mark.filterwarnings("ignore:StreamingHttpResponse must consume")

FIRSTS, SECONDS, THIRDS = "Fitter’s own words", "Oiler’s own words", "Welder’s own words"
TRUTH = "98,765"
STEPS = ("start", "times", "repairs", "failures", "seeds", "finish")


def member(project, name, role=Role.EXPERT):
    user = User.objects.create(username=name.split()[0].lower(), name=name)
    project.memberships.create(user=user, role=role)
    return user


@pytest.fixture
def opened(stored, project, analyst, expert):
    """The project's expert gave the interviews. Oiler has an account, and Welder a link."""
    with editing(stored, analyst) as edit:
        edit.set(edit.rows.states[0], ["failure_source"], FIRSTS)
    opened = panels.ask(
        stored, analyst, member(project, "Oiler Second"), "Welder Third", first=expert
    )
    opened.questions.create(text="How many?", truth=98_765)
    for seat, words in zip(opened.experts[1:], (SECONDS, THIRDS), strict=True):
        answers = panels.hasty(document_of(stored))
        answers["states"][0]["failure_source"] = words
        answers["ageing"]["sets"][words] = answers["ageing"]["range"][1]
        answers["ageing"]["rules"][0]["then"] = words
        panels.answer(seat, answers)
    return opened


def paths(**arguments):
    """Every address that these arguments make."""
    for name, wanted in arguments_by_route().items():
        if wanted and wanted - {"step"} <= arguments.keys():
            for step in STEPS if "step" in wanted else [""]:
                given = arguments | {"step": step}
                try:
                    yield reverse(name, kwargs={key: given[key] for key in wanted})
                except NoReverseMatch:
                    continue


def telling_pages(stored, run):
    """Those that say anything of the experts, or give the whole study."""
    names = ("panels:page", "panels:record", "review:record", "studies:export", "studies:history")
    return [
        *(reverse(name, args=[stored.pk]) for name in names),
        reverse("reports:detail", args=[run.pk]),
    ]


def seen_by(client, addresses):
    bodies = (visit(client, "get", path).body.decode(errors="ignore") for path in addresses)
    return {mark for body in bodies for mark in (FIRSTS, SECONDS, THIRDS, TRUTH) if mark in body}


def test_until_the_round_is_closed_only_the_analyst_sees_anothers_answers(
    opened, stored, analyst, expert, manager
):
    run = finished_run(stored, analyst)
    link = ShareLink.objects.create(run=run, created_by=analyst)
    ids = {"project_id": stored.project_id, "study_id": stored.pk, "run_id": run.pk}
    everything = ["/", *paths(**ids, job_id=run.job_id, token=link.token)]
    sheets = [path for seat in opened.experts for path in paths(seat_id=seat.pk)]
    assert seen_by(client_of(opened.experts[1].user), everything + sheets) == {SECONDS}
    assert run.advice.headline not in client_of(opened.experts[1].user).get("/").text
    assert seen_by(client_of(expert), telling_pages(stored, run) + sheets) == {FIRSTS}
    assert seen_by(client_of(manager), sheets) == set()
    assert seen_by(client_of(analyst), sheets) == {SECONDS, THIRDS}
    assert seen_by(Client(), [*paths(token=opened.experts[2].token), *sheets]) == {THIRDS}


def test_life_data_does_not_show_a_withheld_study(opened, stored, project, analyst):
    lives = create_data_set(project, analyst, "Invented", LifeData([90, 150], [True, True]))
    address = f"{reverse('lifedata:use', args=[lives.pk])}?study={stored.pk}"
    assert client_of(opened.experts[1].user).get(address).status_code == 403
    assert client_of(analyst).get(address).status_code == 200


def test_no_ordinary_route_reaches_a_sheet_even_for_the_analyst(opened, analyst_client):
    sheet = opened.experts[1].sheet
    for path in paths(study_id=sheet.pk, project_id=sheet.project_id):
        assert analyst_client.get(path).status_code in (404, 405), path


def test_closing_shows_the_answers_to_members_and_a_link_still_shows_only_its_own(
    opened, stored, analyst, manager, outsider
):
    pooling.close_round(stored, analyst)
    pages = [reverse(name, args=[stored.pk]) for name in ("review:record", "panels:page")]
    for user in (opened.experts[1].user, manager):
        assert seen_by(client_of(user), pages) == {FIRSTS, TRUTH}
        assert "Welder Third (C)" in client_of(user).get(pages[1]).text
    assert seen_by(client_of(outsider), pages) == set()
    assert seen_by(Client(), paths(token=opened.experts[2].token)) == {THIRDS}


def test_an_anonymous_round_names_its_experts_nowhere(opened, stored, analyst, manager):
    opened.questions.update(source="The log of Welder Third")
    pooling.close_round(stored, analyst, anonymous=True)
    pooling.set_weights(
        stored, analyst, "set", [1, 2, 0], "WELDER is new, and oiler second is not."
    )
    pooling.adopt_pool(stored, analyst)
    run = finished_run(stored, analyst)
    finish(comparing_of(stored, run.document).job)
    client = client_of(manager)
    text = "".join(client.get(path).text for path in telling_pages(stored, run))
    assert "Expert C is new, and Expert B is not." in text
    assert not any(
        name in text for name in ("Oiler Second", "Welder Third", "WELDER", "private link")
    )


def test_the_study_opens_again_to_an_expert_who_is_excused(opened, stored):
    seat = opened.experts[1]
    client = client_of(seat.user)
    assert client.get(stored.get_absolute_url()).status_code == 403
    client.post(f"/answers/{seat.pk}/finish/", {"take_back": ""})
    invitations.excuse(seat)
    assert client.get(stored.get_absolute_url()).status_code == 200


def test_an_expert_who_leaves_loses_the_sheet_and_the_answers_stay(opened, stored, analyst):
    seat = opened.experts[1]
    membership.remove(stored.project.memberships.get(user=seat.user), analyst)
    assert client_of(seat.user).get(seat.get_absolute_url()).status_code == 404
    assert not invitations.seats_awaiting(seat.user).exists()
    seat.user.delete()
    pooling.close_round(stored, analyst)
    assert [each.name for each in stored.rounds.get().pooled[1:]] == [
        "Oiler Second",
        "Welder Third",
    ]


def test_a_link_ends_when_it_is_renewed_or_its_maker_stops_being_an_analyst(opened, analyst):
    seat, project = opened.experts[2], opened.study.project
    old = f"/answer/{seat.token}/start/"
    invitations.renew_link(seat, analyst)
    seat.refresh_from_db()
    new = f"/answer/{seat.token}/start/"
    assert [Client().get(path).status_code for path in (old, new)] == [404, 200]
    member(project, "Other Analyst", Role.ANALYST)
    membership.change_role(project.memberships.get(user=analyst), Role.MANAGER)
    assert Client().get(new).status_code == 404


@pytest.mark.parametrize("what", ["study", "project"])
def test_the_sheets_go_with_the_study_or_the_project(opened, stored, analyst, what):
    pooling.close_round(stored, analyst)
    (stored if what == "study" else stored.project).delete()
    assert not StoredStudy.objects.exists()
    assert not Project.objects.filter(pk=opened.vault_id).exists()
