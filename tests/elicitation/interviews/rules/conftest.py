import re

import pytest

from elicitation.studies import edits
from elicitation.studies.rows import document_of
from tests.elicitation.pages import Tab


class Page(Tab):
    """A tab that insists on each step being saved, and knows the choices by their labels."""

    def __init__(self, client, stored, interview):
        self.stored = stored
        super().__init__(client, stored, interview)

    def at(self, query):
        self.url = f"{self.url.partition('&')[0]}&{query}"
        return self.reload()

    def option(self, title, label, box="box"):
        select = f'id="{self.controls.by_title[title]["id"]}-{box}"'
        options = self.html.partition(select)[2].partition("</select>")[0]
        return re.search(rf'value="([^"]*)"[^>]*>{re.escape(label)}<', options)[1]

    def choose(self, title, label):
        self.give({title: self.option(title, label)})

    def do(self, title, **inputs):
        reply = self.press(title, **inputs)
        assert reply["outcome"] == "saved", (title, reply)
        self.reload()

    def confirm(self, title):
        question = self.press(title)
        assert self.send(title, consent=question["consent"])["outcome"] == "saved"
        self.reload()
        return " ".join(question["consequences"])

    def part(self, key):
        return document_of(self.stored)[key]


@pytest.fixture
def interview(analyst_client, project):
    def open_interview(key, document):
        return Page(analyst_client, edits.create_study(project, None, document), key)

    return open_interview


@pytest.fixture
def turn_to(analyst_client):
    return lambda page, key: Page(analyst_client, page.stored, key)
