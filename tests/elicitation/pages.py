"""An interview page as the browser's script sees it, for tests that need no browser."""

import secrets
from html.parser import HTMLParser
from itertools import count


class Controls(HTMLParser):
    """Each answer's and button's attributes, by its title."""

    def __init__(self, html):
        super().__init__()
        self.by_title, self.locations = {}, set()
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if "data-title" in attributes:
            self.by_title[attributes["data-title"]] = attributes
        if "data-location" in attributes:
            self.locations.add(attributes["data-location"])

    def post_for(self, title, request_id, texts):
        control = self.by_title[title]
        seen = {"stamp": control["data-stamp"], "revision": control["data-revision"]}
        return {"id": request_id, "key": control["id"], **seen, **texts}


class Tab:
    """It sees the study as it was at the last `reload`."""

    def __init__(self, client, stored, interview, part="model"):
        self.client = client
        self.url = f"/studies/{stored.pk}/interviews/{interview}/?part={part}"
        self._id, self._count = secrets.token_hex(4), count()
        self.reload()

    def reload(self):
        self.html = self.client.get(self.url).text
        self.controls = Controls(self.html)
        return self

    def send(self, title, **texts):
        self.last = self.controls.post_for(title, f"{self._id}:{next(self._count)}", texts)
        return self.resend()

    def resend(self):
        return self.client.post(self.url, self.last).json()

    def answer(self, title, text):
        return self.send(title, text=text)

    def press(self, title, **inputs):
        return self.send(title, **{f"input-{name}": text for name, text in inputs.items()})

    def give(self, answers):
        """Each must be saved, and the page is refreshed after it."""
        for title, text in answers.items():
            reply = self.answer(title, text)
            assert reply["outcome"] == "saved", (title, reply)
            self.reload()
