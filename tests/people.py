"""Someone who uses a real server over HTTP, as a browser would, for tests and benchmarks."""

import json
import re
import time

import httpx

NEW_ANALYST = """
from django.conf import settings
from django.test import Client
from accounts.models import Project, Role, User

project, _ = Project.objects.get_or_create(name="Substation")
analyst = User.objects.create(username=f"analyst{User.objects.count()}", name="Analyst")
project.memberships.create(user=analyst, role=Role.ANALYST)
client = Client()
client.force_login(analyst)
result = {settings.SESSION_COOKIE_NAME: client.session.session_key}
"""
NEW_STUDY = """
from elicitation.studies.edits import create_example
result = create_example(project, analyst, "circuit-breaker").pk
"""
# Django asks only that the cookie and the header agree.
CSRF_TOKEN = "0" * 32


class Analyst(httpx.Client):
    """A new analyst, logged in. `backstage` runs code on the server's database."""

    def __init__(self, url, backstage):
        self.session = backstage(NEW_ANALYST)
        super().__init__(
            base_url=url,
            cookies=self.session | {"csrftoken": CSRF_TOKEN},
            headers={"X-CSRFToken": CSRF_TOKEN},
            timeout=60,
            trust_env=False,
            verify=False,  # plain HTTP; loading certificates is most of a client's cost
        )

    def start_run(self, study_id, **settings):
        """The new run's id."""
        response = self.post(f"/studies/{study_id}/runs/start/", data=settings)
        assert response.status_code == 302, response.text
        return int(response.headers["Location"].split("/")[2])

    def answer(self, page, key, text, request_id="tests:1"):
        """Save an answer on an interview's `page`, a response, and give the server's reply."""
        control = rf'id="{key}"[^>]* data-stamp="(\w+)" data-revision="(\d+)"'
        stamp, revision = re.search(control, page.text).groups()
        form = {"key": key, "id": request_id, "stamp": stamp, "revision": revision, "text": text}
        return self.post(page.url, data=form).raise_for_status().json()

    def events(self, job_id):
        """The names and data of one connection's events."""
        with self.stream("GET", f"/jobs/{job_id}/events/") as response:
            response.raise_for_status()
            for line in response.iter_lines():
                if line.startswith("event: "):
                    name = line.removeprefix("event: ")
                elif line.startswith("data: "):
                    yield name, json.loads(line.removeprefix("data: "))


def wait_until(condition, seconds=60):
    """The condition's value, once it is true."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Still not so after {seconds} s"
        time.sleep(0.05)
    return value
