from datetime import timedelta

import pytest
from django.db.models import F
from django.test import Client

from accounts import throttle
from accounts.models import LoginAttempt


@pytest.fixture
def log_in(client, account):
    def attempt(password, username="engineer", address="192.0.2.1", **more):
        form = {"username": username, "password": password, **more}
        return client.post("/login/", form, REMOTE_ADDR=address)

    return attempt


def test_capitals_in_the_username_do_not_matter(log_in, password):
    assert log_in(password, "Engineer").url == "/"


def test_logging_in_returns_to_our_own_pages_only(log_in, password):
    assert log_in(password, next="/account/").url == "/account/"
    assert log_in(password, next="https://example.com/").url == "/"


def test_five_failures_shut_out_even_the_right_password_for_a_while(log_in, password):
    spellings = ["engineer", "Engineer", "ENGINEER", "ｅngineer", " engineer"]
    assert [log_in("wrong", name).status_code for name in spellings] == [200] * 5
    refusal = log_in(password)
    assert refusal.status_code == 429
    assert "Try again in 15 min." in refusal.text

    LoginAttempt.objects.update(made_at=F("made_at") - timedelta(minutes=14))
    assert "Try again in 1 min." in log_in(password).text  # refusals do not prolong the wait
    LoginAttempt.objects.update(made_at=F("made_at") - timedelta(minutes=1))
    assert log_in(password).status_code == 302


def test_a_stranger_s_guesses_do_not_lock_the_owner_out(log_in, password):
    for _ in range(6):
        log_in("wrong")
    assert log_in(password, address="192.0.2.2").status_code == 302


@pytest.mark.parametrize("username, address", [("engineer", "192.0.2.{}"), ("u{}", "192.0.2.1")])
def test_guesses_spread_over_addresses_or_names_are_limited_too(db, username, address):
    waits = [throttle.admit(username.format(n), address.format(n)) for n in range(51)]
    assert [bool(wait) for wait in waits] == [False] * 50 + [True]


def test_a_new_password_logs_out_other_devices_only(client, account, password):
    other_device = Client()
    for device in (client, other_device):
        device.force_login(account)
    change = {"new_password1": "slurry wears liners", "new_password2": "slurry wears liners"}
    assert "incorrectly" in client.post("/account/", change | {"old_password": "wrong"}).text

    client.post("/account/", change | {"old_password": password})

    account.refresh_from_db()
    assert account.check_password("slurry wears liners")
    assert [d.get("/account/").status_code for d in (client, other_device)] == [200, 302]


def test_a_name_can_be_changed_and_stays_text(client, account):
    client.force_login(account)
    page = client.post("/account/", {"name": "<b>x</b> Ω"}, follow=True).text
    assert "&lt;b&gt;x&lt;/b&gt; Ω" in page
    assert "<b>x</b>" not in page


def test_the_reset_command_lets_a_locked_out_person_in(cli, log_in, password):
    for _ in range(5):
        log_in("wrong")
    new_password = cli("reset-password", "Engineer").out.splitlines()[0].split()[-1]
    assert log_in(password).status_code == 200
    assert log_in(new_password).status_code == 302


def test_the_reset_command_lists_the_usernames_after_a_wrong_one(cli, account):
    done = cli("reset-password", "enginer")
    assert done.code == 1
    assert "The usernames are: engineer." in done.err
