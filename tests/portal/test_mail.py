"""Invitations, notices and password resets, sent over SMTP to a server on this machine."""

import logging
import re
from datetime import timedelta

import pytest
from django.db.models import F, Value
from django.db.models.functions import Concat
from django.urls import reverse

from accounts.deactivation import deactivate
from accounts.models import User
from elicitation.studies.edits import create_example
from elicitation.studies.models import StoredStudy
from portal.listings import upkeep
from portal.listings.notices import send_notices
from portal.listings.refreshing import refresh
from portal.logs import RedactingFormatter
from portal.mail_server import from_environment
from tests.elicitation.reviewing import send, standing_of
from tests.mailbox import mail_server
from tests.people import wait_until
from wearwise.errors import InputError

SITE = "https://wearwise.example.com"
PASSWORD = "worn contacts arc"


@pytest.fixture
def mailbox(project, settings, monkeypatch):
    User.objects.update(email=Concat("username", Value("@example.com")))
    with mail_server() as mailbox:
        for name, value in mailbox.variables.items():
            monkeypatch.setenv(name, value)
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.PUBLIC_URL, settings.MAIL_SERVER = SITE, from_environment(SITE)
        yield mailbox


def link_in(text):
    return re.search(rf"{SITE}(/\S+)", text)[1]


def invite(client, project, email="new@example.com"):
    data = {"role": "expert", "days": 7, "email": email}
    return client.post(reverse("accounts:invite", args=[project.pk]), data, follow=True).text


def test_a_mailed_invitation_lets_its_reader_join(mailbox, project, analyst_client, client):
    project.name = "Мост <b>&\nBcc: x@example.com"
    project.save()
    assert "mailed to new@example.com" in invite(analyst_client, project)
    assert (mailbox[0]["Bcc"], mailbox[0]["From"]) == (None, "Wearwise <wearwise@example.com>")
    [(to, subject, text)] = mailbox.take()
    assert to == "new@example.com"
    assert subject == "Analyst invites you to Мост <b>& Bcc: x@example.com in Wearwise"
    assert "Мост <b>&" in text
    assert 'value="new@example.com"' in client.get(link_in(text)).text
    account = {"name": "New", "username": "new", "email": to}
    client.post(link_in(text), account | {"password1": PASSWORD, "password2": PASSWORD})
    assert project.memberships.get(user__email=to).role == "expert"


def test_an_invitation_that_cannot_be_mailed_is_kept(mailbox, project, analyst_client, settings):
    assert "valid email" in invite(analyst_client, project, "nobody")
    mailbox.refusing = True
    page = invite(analyst_client, project)
    assert "No mail went to new@example.com. The mail server refused the message." in page
    assert project.invitations.get().token in page
    mailbox.refusing = False
    settings.MAIL_SERVER.connection["use_tls"] = True  # which this server does not offer
    assert "lacks the encryption" in invite(analyst_client, project)
    assert not mailbox


def test_a_reset_link_works_once_and_stays_out_of_the_log(mailbox, client, manager):
    deactivate(User.objects.get(username="expert"))
    answers = {
        client.post("/password/", {"account": typed}, follow=True).text.count("on its way")
        for typed in ("stranger", "expert", "Manager@Example.com")
    }
    assert answers == {1}
    [(to, _, text)] = wait_until(mailbox.take)
    assert to == "manager@example.com"
    link = link_in(text)
    logged = RedactingFormatter().format(logging.makeLogRecord({"msg": f"GET {link}"}))
    assert link[-20:] not in logged

    client.post(client.get(link).url, {"new_password1": PASSWORD, "new_password2": PASSWORD})
    assert User.objects.get(pk=manager.pk).check_password(PASSWORD)
    assert "no longer works" in client.get(link, follow=True).text


def test_asking_for_links_is_limited(mailbox, client):
    pages = [client.post("/password/", {"account": "stranger"}) for _ in range(6)]
    assert [page.status_code for page in pages] == [302] * 5 + [200]
    assert "Too many requests" in pages[-1].text


def test_changing_the_address_takes_the_password(mailbox, expert, client):
    expert.set_password(PASSWORD)
    expert.save()
    client.force_login(expert)
    for password, address in (("a guess", expert.email), (PASSWORD, "other@example.com")):
        client.post("/account/", {"email": "other@example.com", "password": password})
        assert User.objects.get(pk=expert.pk).email == address


def test_each_thing_that_waits_is_mailed_once(mailbox, project, analyst, expert_client):
    study = create_example(project, analyst, "circuit-breaker")

    def notices():
        refresh(study)
        send_notices()
        return mailbox.take()

    assert notices() == []  # The interview may still be going on.
    StoredStudy.objects.update(changed_at=F("changed_at") - timedelta(hours=1))
    mailbox.refusing = True
    assert not send_notices()
    mailbox.refusing = False
    [(to, subject, text)] = notices()
    assert (to, subject) == ("expert@example.com", f"[Wearwise] Review waiting: {study.name}")
    assert link_in(text) == reverse("review:page", args=[study.pk])
    assert notices() == []

    send(expert_client, study, "comment", standing_of(study), comment="Too short")
    [(to, _, text)] = notices()
    assert (to, "1 change asked for by Expert" in text) == ("analyst@example.com", True)
    User.objects.update(wants_notices=False)
    send(expert_client, study, "comment", standing_of(study), comment="Much too short")
    assert notices() == []


@pytest.mark.django_db(transaction=True)
def test_the_server_s_thread_sends_them_unprompted(mailbox, project, analyst, expert_client):
    study = create_example(project, analyst, "circuit-breaker")
    send(expert_client, study, "comment", standing_of(study), comment="Too short")
    with upkeep.upkeep():
        [(to, subject, _)] = wait_until(mailbox.take)
    assert (to, "Change request" in subject) == ("analyst@example.com", True)


def test_without_a_mail_server_nothing_asks_for_an_address(project, analyst_client, client):
    for path in ("/account/", reverse("accounts:members", args=[project.pk])):
        assert "Email address" not in analyst_client.get(path).text
    assert "reset-password" in client.post("/password/", {"account": "analyst"}).text


@pytest.mark.parametrize(
    ("url", "sender", "site", "complaint"),
    [
        ("localhost:25", "a@example.com", SITE, "must look like"),
        ("smtp://a:sec/ret@localhost", "a@example.com", SITE, "%2F"),
        ("smtp://localhost", "", SITE, "WEARWISE_MAIL_FROM"),
        ("smtp://localhost", "a@example.com", "", "needs WEARWISE_URL"),
    ],
)
def test_a_wrong_setting_is_named(url, sender, site, complaint, monkeypatch):
    monkeypatch.setenv("WEARWISE_SMTP_URL", url)
    monkeypatch.setenv("WEARWISE_MAIL_FROM", sender)
    with pytest.raises(InputError, match=complaint) as refusal:
        from_environment(site)
    assert "sec/ret" not in str(refusal.value)


def test_the_address_gives_the_login_and_the_encryption(monkeypatch):
    monkeypatch.setenv("WEARWISE_SMTP_URL", "smtps://me%40example.com:a%2Fb@localhost")
    monkeypatch.setenv("WEARWISE_MAIL_FROM", "a@example.com")
    found = from_environment(SITE).connection
    wanted = {"username": "me@example.com", "password": "a/b", "port": 465, "use_ssl": True}
    assert wanted.items() <= found.items()
