"""One real `wearwise serve` and one Chromium for the session, and a fresh project for each test."""

import re
import shutil
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.conf import settings
from django.urls import reverse
from playwright.sync_api import Error, expect, sync_playwright

from tests.backstage import backstage
from tests.processes import environment, lacking, serving

BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
STAY_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
PATIENCE_MS = 30_000

NEW_PROJECT = """
from django.test import Client
from accounts.models import Project, Role, User

project = Project.objects.create(name="Substation")
result = {"project": project.pk}
for role in Role:
    user = User.objects.create(username=f"{role}{project.pk}", name=role.label)
    project.memberships.create(user=user, role=role)
    client = Client()
    client.force_login(user)
    globals()[role.value], result[role.value] = user, client.session.session_key
"""
ADD_EXAMPLE = """
import json
from importlib.resources import files
from elicitation.studies.edits import create_study

document = json.loads(files("wearwise").joinpath("examples/{key}.json").read_bytes())
result = create_study(project, analyst, document).pk
"""


class Visitors:
    """Opens pages, each with cookies of its own, and collects their console errors."""

    def __init__(self, browser):
        self.browser, self.pages, self.errors, self.allowed = browser, [], [], []

    def open(self, url, width=1280, height=900, **options):
        viewport = {"width": width, "height": height}
        page = self.browser.new_context(base_url=url, viewport=viewport, **options).new_page()
        page.context.set_default_timeout(PATIENCE_MS)
        page.context.on("console", self._note)
        page.context.on("weberror", lambda event: self.errors.append(str(event.error)))
        self.pages.append(page)
        return page

    def _note(self, message):
        if message.type == "error":
            self.errors.append(f"{message.text} ({message.location['url']})")

    def close(self):
        errors = [e for e in self.errors if not any(re.search(ok, e) for ok in self.allowed)]
        for page in self.pages:
            page.context.close()
        assert not errors, "Console errors:\n" + "\n".join(errors)


class Site:
    """A project of its own on the running server, with an analyst, an expert and a manager."""

    def __init__(self, server, visitors):
        self.url, self.run, self._visitors = server.url, server.run, visitors
        self._sessions = self.run(NEW_PROJECT)
        self.project_id = self._sessions["project"]

    def page(self, role="analyst", **options):
        page = self._visitors.open(self.url, **options)
        if role:
            name = settings.SESSION_COOKIE_NAME
            page.context.add_cookies(
                [{"name": name, "value": self._sessions[role], "url": self.url}]
            )
        return page

    def path(self, name, **kwargs):
        return reverse(name, kwargs=kwargs)

    def add_example(self, key="circuit-breaker"):
        return self.run(ADD_EXAMPLE.format(key=key))

    def allow_console(self, pattern):
        self._visitors.allowed.append(pattern)


@pytest.fixture(scope="session")
def browser():
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        candidates = [*map(shutil.which, BROWSERS), playwright.chromium.executable_path]
        for program in (path for path in candidates if path and Path(path).exists()):
            try:
                browser = playwright.chromium.launch(executable_path=program, args=STAY_OFFLINE)
            except Error:
                continue
            yield browser
            browser.close()
            return
        lacking("a browser that starts: install Chromium, or run `playwright install chromium`")


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    env = environment(tmp_path_factory.mktemp("data"))
    with serving(env) as server, backstage(env) as server.run:
        yield server


@pytest.fixture
def visitors(browser):
    visitors = Visitors(browser)
    yield visitors
    visitors.close()


@pytest.fixture
def site(server, visitors):
    seen = len(server.output)
    yield Site(server, visitors)
    print(server.output[seen:])  # pytest shows the server's log beside a failure


@pytest.fixture(scope="session")
def axe():
    """`axe(page)` fails if the page breaks WCAG AA or axe's best practices."""
    engine = Axe()

    def check(page):
        page.wait_for_load_state()
        results = engine.run(page)
        assert not results.violations_count, f"{page.url}\n{results.generate_report()}"

    return check
