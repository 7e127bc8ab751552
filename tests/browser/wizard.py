"""Drives the interview pages as an analyst would, by the words on them.

A control's title is its label, then in brackets what it is of: "Unit (Interrupted current)".
"""

import json
import re
from collections import Counter

from playwright.sync_api import expect


class Wizard:
    def __init__(self, page, study_id):
        self.page, self.study_id = page, study_id
        self.entries = Counter()  # by interview: each answer, choice or button that is sent

    @classmethod
    def start(cls, site, page, name):
        """Create a blank study from the project's page for that."""
        page.goto(site.path("studies:create", project_id=site.project_id))
        page.get_by_label("Name of the study").fill(name)
        page.get_by_role("button", name="Start the interviews").click()
        page.wait_for_url("**/interviews/primer/")
        return cls(page, int(re.search(r"/studies/(\d+)/", page.url)[1]))

    def open(self, interview, part="model"):
        self.page.goto(f"/studies/{self.study_id}/interviews/{interview}/?part={part}")
        return self

    def _count(self):
        self.entries[re.search(r"/interviews/(\w+)/", self.page.url)[1]] += 1

    def control(self, title):
        return self.page.locator(f"[data-title={json.dumps(title, ensure_ascii=False)}]")

    def box(self, title):
        return self.control(title).locator("input, textarea, select").first

    def expect_state(self, state="saved"):
        expect(self.page.locator("#save-state")).to_have_attribute("data-state", state)

    def type(self, title, *texts):
        """Fill the answer's boxes and leave it, without waiting for the server."""
        boxes = self.control(title).locator("input, textarea")
        self._count()
        for index, text in enumerate(texts):
            boxes.nth(index).fill(str(text))
        boxes.nth(len(texts) - 1).blur()

    def answer(self, title, *texts):
        self.type(title, *texts)
        self.expect_state()

    def choose(self, title, label):
        """From a drop-down list or from cards."""
        self._count()
        if self.box(title).evaluate("box => box.matches('select')"):
            self.box(title).select_option(label=label)
        else:
            self.control(title).get_by_text(label, exact=True).click()
        self.expect_state()

    def tick(self, title, checked=True):
        self._count()
        self.box(title).set_checked(checked)
        self.expect_state()

    def press(self, title, **inputs):
        """Press a button, with its boxes filled by their names."""
        form = self.control(title)
        self._count()
        for name, text in inputs.items():
            box = form.locator(f"[name=input-{name}]")
            if box.evaluate("box => box.matches('select')"):
                box.select_option(label=text)
            else:
                box.fill(str(text))
        form.get_by_role("button").first.click()
        self.expect_state()

    def confirm(self):
        """Go ahead with what the dialog asks, and give its text."""
        dialog = self.page.get_by_role("dialog")
        text = dialog.inner_text()
        with self.page.expect_response(lambda response: response.request.method == "POST"):
            dialog.locator("[value=yes]").click()
        self.expect_state()
        return text

    def shape(self, title, form, *numbers):
        """Such as shape("Shape (Solids: Light)", "Trapezoid", 5, 5, 12, 28)."""
        self.choose(title, form)
        self.answer(title, *numbers)

    def add_states(self, *names):
        for name in names:
            self.press("Add state", name=name)

    def add_factor(self, name, unit, low, high, levels):
        self.press("Add factor", name=name, unit=unit, low=low, high=high, levels=levels)

    def outage(self, title, duration, cost):
        """`title` is Inspection, Repair, Preventive replacement or Replacement after failure."""
        self.type(f"Out of service for ({title})", duration)
        self.answer(f"Cost ({title})", cost)

    def document(self):
        """The study as the server has it."""
        return self.page.request.get(f"/studies/{self.study_id}/export/").json()
