import logging
import secrets

import pytest

from portal.logs import RedactingFormatter


def logged(*message):
    return RedactingFormatter().format(logging.LogRecord("x", 20, "", 0, *message, None))


@pytest.mark.parametrize(
    "path", ["/join/{}/", "/join/{}", "/join/{}.", "/login/?next=%2Fjoin%2F{}%2F", "/join/{:.35}"]
)
def test_a_secret_link_is_hidden(path):
    token = secrets.token_urlsafe(32)
    line = logged("GET %s", (path.format(token),))
    assert "[hidden]" in line
    assert token[:10] not in line


def test_other_paths_stay_readable():
    path = "/studies/3/interviews/parameters/a_long_name_that_is_no_secret_at_all.py"
    assert logged(path, ()).endswith(path)
